using Isomer.Lp.Simplex;
using Isomer.Modeling;

namespace Isomer.Lp;

/// <summary>A proof in integers: the multipliers are scaled and rounded, and from there on nothing is.</summary>
internal sealed class WholeProof(RelaxedProgram program) : DualProof(program)
{
    // The weights' magnitudes add up to about this at most. Bounds and sides are below 2⁵³, so totals fit 128 bits.
    private const double TotalWeight = 1L << 61;

    private readonly long[] weights = new long[program.Values.Length];
    private long scale;
    private Int128 least;

    public override double Scale => scale;

    public override double CostBound =>
        (double)Int128.Clamp(IntMath.CeilDiv(least, scale), long.MinValue, (long)(Column.ExactLimit / 2));

    public override double WeightOf(int column) => weights[column];

    public override double SlackUnder(double cost)
    {
        if (scale > 0 && !(Math.Abs(cost) < Column.ExactLimit)) return double.PositiveInfinity;
        return (double)((scale > 0 ? Math.BigMul(scale, (long)cost) : 0) - least);
    }

    public override bool TryForm(ReadOnlySpan<Entry> multipliers, bool withCost)
    {
        double total = withCost ? Math.Max(1, Program.Cost.AbsoluteSum) : 0, largest = 0;
        foreach (var (row, multiplier) in multipliers)
        {
            total += Math.Abs(multiplier) * Math.Max(1, Program.Rows[row].AbsoluteSum);
            largest = Math.Max(largest, Math.Abs(multiplier));
        }
        if (!(total > 0 && double.IsFinite(total))) return false;
        double factor = WholeMultipliers.PowerOfTwo(total, TotalWeight);
        if (withCost && factor < 1) return false;
        if (TryForm(multipliers, factor, withCost)) return true;

        // Rounding has left a weight on a column without a bound, which only the true fractions can cancel.
        double unit = withCost ? 1 : largest;
        return WholeMultipliers.CommonDenominator(multipliers, unit, factor * unit) is { } denominator
            && TryForm(multipliers, denominator / unit, withCost);
    }

    private bool TryForm(ReadOnlySpan<Entry> multipliers, double factor, bool withCost)
    {
        foreach (int column in Columns) weights[column] = 0;
        ClearList();
        scale = withCost ? (long)factor : 0;
        least = withCost ? Math.BigMul(scale, (long)Program.CostConstant) : 0;
        if (withCost) Add(Program.Cost, scale);
        foreach (var (number, proposed) in multipliers)
        {
            var row = Program.Rows[number];
            long multiplier = (long)Math.Round(proposed * factor);
            double side = multiplier == 0 ? double.PositiveInfinity : SideFor(row, multiplier);
            if (double.IsInfinity(side)) continue;
            least += Math.BigMul(multiplier, (long)side);
            Add(row, -multiplier);
        }

        Program.Charge(Columns.Length / 3);
        foreach (int column in Columns)
        {
            long weight = weights[column];
            double bound = weight > 0 ? Program.Lower[column] : Program.Upper[column];
            if (weight == 0 || bound == 0) continue;
            if (double.IsInfinity(bound)) return false;
            least += Math.BigMul(weight, (long)bound);
        }
        return true;
    }

    private void Add(Row row, long multiplier)
    {
        int[] columns = row.Columns;
        double[] coefficients = row.Coefficients;
        for (int i = 0; i < columns.Length; i++)
        {
            List(columns[i]);
            weights[columns[i]] += multiplier * double.ConvertToIntegerNative<long>(coefficients[i]);
        }
        Program.Charge(1 + (columns.Length / 4));
    }
}
