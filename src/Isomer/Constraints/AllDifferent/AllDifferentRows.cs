using Isomer.Lp;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>
/// An at-most-one for each value or, for variables that nothing else tells the values of, cuts on their sums.
/// </summary>
internal static class AllDifferentRows
{
    private const int MostIndicatorsOfItsOwn = 400;

    public static void Add(AllDifferent distinct, RelaxationBuilder lp) => lp.Defer(() =>
    {
        var operands = distinct.Operands;
        if (lp.IsFull || operands.Any(x => lp.IsFloat(x.Variable))) return;
        bool isEncodable = Array.TrueForAll(operands, lp.IsEncodable);
        bool IsSmall() => operands.Sum(x => lp.Model.Domains[x.Variable].Count) <= MostIndicatorsOfItsOwn;
        bool IsEncoded(Affine x) => lp.ValuesOf(x).Any(value => lp.HasIndicator(x.EqualTo(value)));
        if (isEncodable && (IsSmall() || 2 * operands.Count(IsEncoded) >= operands.Length))
        {
            AddValueRows(operands, lp);
            return;
        }
        lp.AddSeparator(new SumCuts(operands, lp));
        lp.AddSeparator(new SumCuts(Array.ConvertAll(operands, x => -x), lp));
    });

    private static void AddValueRows(Affine[] operands, RelaxationBuilder lp)
    {
        Dictionary<long, Expression> takers = [];
        foreach (var x in operands)
        {
            foreach (long value in lp.ValuesOf(x))
            {
                if (!takers.TryGetValue(value, out var count)) takers[value] = count = lp.Sum();
                count.Plus(x.EqualTo(value));
            }
        }
        foreach (var count in takers.Values)
        {
            if (takers.Count == operands.Length) lp.Equal(count, 1);
            else lp.AtMost(count, 1, RowKind.Lazy);
        }
    }

    /// <summary>
    /// Distinct integers add up to at least as many consecutive ones from the least that any can take.
    /// </summary>
    private sealed class SumCuts(Affine[] operands, RelaxationBuilder lp) : ISeparator
    {
        private readonly ColumnOperand[] columns = Array.ConvertAll(operands, lp.Read);
        private readonly int[] order = [.. Enumerable.Range(0, operands.Length)];
        private readonly double[] values = new double[operands.Length];

        public long Separate(ReadOnlySpan<double> point, List<Row> cuts)
        {
            for (int i = 0; i < order.Length; i++) values[i] = columns[order[i]].ValueIn(point);
            Array.Sort(values, order);
            double total = 0, floor = double.PositiveInfinity;
            var best = (Count: 0, Floor: 0.0, Violation: ISeparator.LeastViolation);
            for (int count = 1; count <= order.Length; count++)
            {
                total += values[count - 1];
                floor = Math.Min(floor, lp.Model.Min(operands[order[count - 1]]).AsFloat);
                double violation = ((count * (floor + ((count - 1) / 2.0))) - total) / Math.Sqrt(count);
                if (violation > best.Violation) best = (count, floor, violation);
            }
            if (best.Count == 0) return 3 * order.Length;
            var excess = lp.Sum();
            for (int i = 0; i < best.Count; i++) excess.Plus(operands[order[i]]).Plus(-best.Floor).Plus(-i);
            if (excess.ToRow(0, double.PositiveInfinity, RowKind.Global) is { } cut) cuts.Add(cut);
            return 10 * order.Length;
        }
    }
}
