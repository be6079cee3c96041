using Isomer.Evaluation;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// Operands that moves keep distinct: those of an all_different or the successors of a circuit. Each is a member with
/// an input that holds its value. Spare members hold the values that are left, so that all make a permutation.
/// </summary>
internal sealed class Arrangement
{
    private readonly IntSet[] permitted;
    private readonly long[] labels;
    private readonly bool hasNoGaps;

    /// <param name="operands">Each on a variable of its own with a scale of 1 or -1, or a constant.</param>
    /// <param name="values">All their values, in ascending order.</param>
    /// <param name="permitted">The values that moves may give each operand.</param>
    /// <param name="gates">Takes the inputs, and the definitions of the operands' variables by them.</param>
    public Arrangement(Affine[] operands, long[] values, IntSet[] permitted, EvaluatorBuilder gates)
    {
        Operands = operands;
        Values = values;
        this.permitted = [.. permitted, .. Enumerable.Repeat(IntSet.Of(values), values.Length - operands.Length)];
        labels = [.. Enumerable.Range(0, values.Length).Select(member => (long)member)];
        hasNoGaps = values[^1] - values[0] == values.Length - 1;
        var inputs = Array.ConvertAll(this.permitted, gates.Input);
        FirstInput = inputs[0].Variable;
        foreach (var (operand, input) in operands.Zip(inputs))
        {
            if (operand.IsConstant) continue;
            gates.Bind(operand.Variable, operand.Scale > 0 ? input + -operand.Offset : -input + operand.Offset);
        }
    }

    /// <summary>The same inputs, with the holders as members.</summary>
    private Arrangement(Arrangement original)
    {
        Operands = new Affine[original.Count];
        Values = original.labels;
        labels = original.Values;
        permitted = Array.ConvertAll(
            labels, value => IntSet.Of(Values.Where(member => original.permitted[member].Contains(value))));
        hasNoGaps = true;
        FirstInput = original.FirstHolder;
        FirstHolder = original.FirstInput;
    }

    public Affine[] Operands { get; }

    public long[] Values { get; }

    /// <summary>The number of members, with the spare ones, and so of values.</summary>
    public int Count => Values.Length;

    /// <summary>Whether the members are nodes, their values successors, and all must lie on one cycle.</summary>
    public bool IsCircuit { get; init; }

    /// <summary>The inputs of the members follow each other from here.</summary>
    public int FirstInput { get; }

    /// <summary>So do those that tell which member holds each value, if this is not 0.</summary>
    public int FirstHolder { get; private set; }

    /// <summary>The inverse permutation, if it has inputs.</summary>
    public Arrangement? Inverse => FirstHolder == 0 ? null : new Arrangement(this);

    /// <summary>The member that holds the value of some rank.</summary>
    public Affine Holder(int rank, GateBuilder gates)
    {
        if (FirstHolder == 0)
        {
            var members = IntSet.Range(0, Count - 1);
            FirstHolder = gates.Gates.Count;
            for (int i = 0; i < Count; i++) gates.Input(IsCircuit ? members.Without(i) : members);
        }
        return Affine.Of(FirstHolder + rank);
    }

    /// <summary>The place of a value among all, or a negative number.</summary>
    public int RankOf(long value)
    {
        if (!hasNoGaps) return Array.BinarySearch(Values, value);
        return value >= Values[0] && value <= Values[^1] ? (int)(value - Values[0]) : -1;
    }

    /// <summary>The member whose input a gate is, or -1.</summary>
    public int MemberOf(int gate) => gate >= FirstInput && gate < FirstInput + Count ? gate - FirstInput : -1;

    /// <summary>The rank of the value whose holder a gate is, or -1.</summary>
    public int RankHeldBy(int gate) =>
        FirstHolder != 0 && gate >= FirstHolder && gate < FirstHolder + Count ? gate - FirstHolder : -1;

    public bool Permits(int member, int rank) => permitted[member].Contains(Values[rank]);

    public int RankAt(int member, Evaluator evaluator) => RankOf(evaluator.ValueOf(FirstInput + member));

    public void Assign(int member, int rank, Evaluator evaluator)
    {
        evaluator.Set(FirstInput + member, Values[rank]);
        if (FirstHolder != 0) evaluator.Set(FirstHolder + rank, labels[member]);
    }

    /// <summary>Gives the operands these ranks, and the spare members the others.</summary>
    public void AssignAll(int[] ranks, Evaluator evaluator)
    {
        var spare = Enumerable.Range(0, Count).Except(ranks);
        foreach (var (member, rank) in ranks.Concat(spare).Index()) Assign(member, rank, evaluator);
    }
}
