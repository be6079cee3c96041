using Isomer.Collections;
using Isomer.Evaluation;

namespace Isomer.Search;

/// <summary>
/// Moves to an image under a symmetry of the constraints. It may change many decisions, and yet keeps a solution one.
/// </summary>
/// <param name="formulation">The model.</param>
/// <param name="moves">The symmetries.</param>
/// <param name="random">Draws them.</param>
/// <param name="onAccepted">Tells the other moves that their inputs have changed.</param>
internal sealed class OrbitMoves(Formulation formulation, IOrbitMove[] moves, SplitMix random, Action onAccepted)
    : MoveSet
{
    private const int WorkPerMove = 4;
    private const int Free = -1, Holder = -2;

    private readonly Evaluator evaluator = formulation.Evaluator;
    private readonly long[] values = new long[formulation.Evaluator.Variables.Length];
    private readonly long[] image = new long[formulation.Evaluator.Variables.Length];
    private readonly bool[] isTaken =
        new bool[formulation.Arrangements.Select(all => all.Count).DefaultIfEmpty().Max()];
    private readonly int[] ownerOf = OwnersOfInputs(formulation);
    private readonly HashSet<int> touched = [];

    public override int Kinds => 1;

    public long Accepted { get; private set; }

    public override Proposal Propose(int kind, double allowance)
    {
        var move = moves[random.Below(moves.Length)];
        Work += WorkPerMove + (2 * move.Variables.Length);
        foreach (int variable in move.Variables)
            image[variable] = values[variable] = evaluator.ValueOf(evaluator.Variables[variable]);
        move.Apply(values, image);

        touched.Clear();
        bool hasChanged = false;
        foreach (int variable in move.Variables)
        {
            var (input, scale, offset) = evaluator.Variables[variable];
            var gate = evaluator.Gates[input];
            if (image[variable] == values[variable] || gate.Kind != GateKind.Input) continue;
            if (ownerOf[input] == Holder) continue;
            long value = (image[variable] - offset) / scale;
            if (!gate.Set!.Contains(value)) return Proposal.None;
            evaluator.Set(input, value);
            hasChanged = true;
            if (ownerOf[input] != Free) touched.Add(ownerOf[input]);
        }
        foreach (int arrangement in touched)
            if (!TryComplete(formulation.Arrangements[arrangement])) return Proposal.None;
        return hasChanged ? Proposal.Made : Proposal.None;
    }

    public override void Accept()
    {
        Accepted++;
        onAccepted();
    }

    /// <summary>For each gate, the arrangement whose member it is, or else what kind of input it would be.</summary>
    private static int[] OwnersOfInputs(Formulation formulation)
    {
        int[] owners = new int[formulation.Evaluator.Gates.Length];
        Array.Fill(owners, Free);
        foreach (var (number, arrangement) in formulation.Arrangements.Index())
        {
            Array.Fill(owners, number, arrangement.FirstInput, arrangement.Count);
            if (arrangement.FirstHolder != 0) Array.Fill(owners, Holder, arrangement.FirstHolder, arrangement.Count);
        }
        return owners;
    }

    /// <summary>
    /// Brings the spare members and the holders into line with the operands. False if those make no permutation, or no
    /// single cycle where they must, as may happen to an assignment that is no solution.
    /// </summary>
    private bool TryComplete(Arrangement arrangement)
    {
        Work += arrangement.Count;
        Array.Clear(isTaken, 0, arrangement.Count);
        for (int member = 0; member < arrangement.Operands.Length; member++)
        {
            int rank = arrangement.RankAt(member, evaluator);
            if (isTaken[rank]) return false;
            isTaken[rank] = true;
            arrangement.Assign(member, rank, evaluator);
        }
        int spare = arrangement.Operands.Length;
        for (int rank = 0; rank < arrangement.Count; rank++)
        {
            if (isTaken[rank]) continue;
            arrangement.Assign(spare, rank, evaluator);
            spare++;
        }
        return !arrangement.IsCircuit || LengthOfFirstCycle(arrangement) == arrangement.Count;
    }

    private int LengthOfFirstCycle(Arrangement circuit)
    {
        int length = 1;
        for (int node = circuit.RankAt(0, evaluator); node != 0; node = circuit.RankAt(node, evaluator)) length++;
        return length;
    }
}
