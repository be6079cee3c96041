using Isomer.Collections;
using Isomer.Evaluation;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>The violation of all_different: how many operands repeat the value of an earlier one.</summary>
internal sealed class RepeatedValues : Measure
{
    private const int MostSlotsPerOperand = 256;

    private readonly long least;
    private readonly int[]? dense;
    private readonly Dictionary<long, int> sparse = [];
    private int repeats;

    public RepeatedValues(Affine[] operands, GateBuilder gates) : base(operands)
    {
        least = operands.Min(gates.Min);
        long span = operands.Max(gates.Max) - least;
        if (span < (long)MostSlotsPerOperand * operands.Length) dense = new int[span + 1];
    }

    public override int Effort => 0;

    public override long Violation() => repeats;

    public override int Blame(SplitMix random)
    {
        int position = random.Below(Values.Length);
        for (int left = Values.Length; left > 0 && CountOf(Values[position]) < 2; left--)
            position = position == 0 ? Values.Length - 1 : position - 1;
        return position;
    }

    protected override void Enter(int position)
    {
        if (Add(Values[position], 1) > 1) repeats++;
    }

    protected override void Leave(int position)
    {
        if (Add(Values[position], -1) > 0) repeats--;
    }

    private int CountOf(long value) => dense?[value - least] ?? sparse.GetValueOrDefault(value);

    private int Add(long value, int change)
    {
        int count = CountOf(value) + change;
        if (dense is not null) dense[value - least] = count;
        else if (count == 0) sparse.Remove(value);
        else sparse[value] = count;
        return count;
    }
}
