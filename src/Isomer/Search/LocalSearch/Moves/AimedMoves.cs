using Isomer.Collections;
using Isomer.Evaluation;

namespace Isomer.Search;

/// <summary>
/// Moves on an input that the tracer blames for a violation or for the cost, made by the owner of that input.
/// </summary>
internal sealed class AimedMoves : MoveSet
{
    public const int AtViolation = 0, AtCost = 1;

    private const int LongestChain = 12, RepairsTried = 3;

    private readonly Evaluator evaluator;
    private readonly Tracer tracer;
    private readonly SplitMix random;
    private readonly OwningMoveSet?[] owners;
    private OwningMoveSet? mover;

    public AimedMoves(Evaluator evaluator, OwningMoveSet[] sets, Tracer tracer, SplitMix random)
    {
        this.evaluator = evaluator;
        this.tracer = tracer;
        this.random = random;
        owners = new OwningMoveSet?[evaluator.Gates.Length];
        foreach (var set in sets)
            foreach (int input in set.Inputs) owners[input] = set;
    }

    public override int Kinds => 2;

    public override Proposal Propose(int kind, double allowance)
    {
        var violated = evaluator.Violated;
        bool isMade = kind == AtCost || violated.Count == 0
            ? ProposeCheaper()
            : ProposeRepair(violated[random.Below(violated.Count)]);
        return isMade ? Proposal.Made : Proposal.None;
    }

    public bool ProposeRepair(int penalty) => Aim(evaluator.Penalties[penalty], 0);

    public override void Accept() => mover!.Accept();

    /// <summary>
    /// Makes a compound move (Davies, Didier and Perron 2024) of the one so far: while its change is not acceptable, a
    /// further input repairs a constraint that it has broken. Swaps and ejection chains arise so in any model.
    /// </summary>
    /// <param name="costWeight">What a unit of cost counts beside the weighted violations.</param>
    /// <param name="acceptable">
    /// The highest acceptable value of the weighted cost plus the change in violations.
    /// </param>
    public void Extend(double costWeight, double acceptable)
    {
        for (int length = 1; length < LongestChain && Score(costWeight) > acceptable; length++)
        {
            // Each further step is less likely to save the move.
            if (length > 2 && random.Below(4) == 0) return;
            int broken = evaluator.DrawWorsened(random);
            if (broken == 0 || !Repair(broken, costWeight)) return;
        }
    }

    private double Score(double costWeight) => (costWeight * evaluator.Cost) + evaluator.PenaltyChange;

    /// <summary>Takes the first repair that is a gain in all, or else the last that lessens this violation.</summary>
    private bool Repair(int broken, double costWeight)
    {
        var mark = evaluator.Mark;
        double score = Score(costWeight);
        long violation = evaluator.ValueOf(broken);
        for (int left = RepairsTried; left > 0; left--)
        {
            // A tour can hold only one move at a time.
            var (input, value) = tracer.Trace(broken, 0);
            if (owners[input] is null or TourMoves) continue;
            bool helps = owners[input]!.ProposeFor(input, value) && evaluator.Propagate()
                && evaluator.ValueOf(broken) < violation;
            if (helps && (left == 1 || Score(costWeight) < score)) return true;
            evaluator.Undo(mark);
        }
        return false;
    }

    private bool ProposeCheaper()
    {
        var cost = evaluator.CostOperand;
        return Aim(cost.Variable, evaluator.ValueOf(cost.Variable) - Math.Sign(cost.Scale));
    }

    private bool Aim(int gate, long wanted)
    {
        var (input, value) = tracer.Trace(gate, wanted);
        mover = owners[input];
        return mover is not null && mover.ProposeFor(input, value);
    }
}
