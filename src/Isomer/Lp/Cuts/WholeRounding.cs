using Isomer.Lp.Simplex;
using Isomer.Modeling;

namespace Isomer.Lp;

/// <summary>Rounding on whole rows, in exact arithmetic.</summary>
internal sealed class WholeRounding(RelaxedProgram program) : MixedIntegerRounding<Int128>(program)
{
    // With bounds, sides and coefficients below 2⁵³, no product or sum of the derivation then leaves 128 bits.
    private const double TotalWeight = 1L << 46;

    // A cut with larger coefficients is scaled down, and weakened by what that rounds away.
    private const long LargestCoefficient = 1 << 20;

    // Up to this width, rounding a coefficient to the nearest costs less than the noise that one direction would leave.
    private const double NarrowWidth = 100;

    protected override double FactorFor(ReadOnlySpan<Entry> multipliers)
    {
        double total = 0;
        foreach (var (row, multiplier) in multipliers)
            total += Math.Abs(multiplier) * Math.Max(1, Program.Rows[row].AbsoluteSum);
        if (!(total > 0 && double.IsFinite(total))) return 0;
        double power = WholeMultipliers.PowerOfTwo(total, TotalWeight);
        return WholeMultipliers.CommonDenominator(multipliers, unit: 1, power) ?? power;
    }

    protected override Int128 From(double value) => double.ConvertToIntegerNative<long>(Math.Round(value));

    protected override double ToDouble(Int128 value) => FitsLong(value) ? (long)value : (double)value;

    protected override Int128 FloorDiv(Int128 dividend, Int128 divisor) => FitsLong(dividend) && FitsLong(divisor)
        ? IntMath.FloorDiv((long)dividend, (long)divisor)
        : IntMath.FloorDiv(dividend, divisor);

    protected override bool IsNoise(Int128 coefficient) => coefficient == 0;

    protected override Row? Finish(ReadOnlySpan<int> columns, Int128[] sum, Int128 limit, RowKind kind)
    {
        Int128 largest = 0;
        foreach (int column in columns) largest = Int128.Max(largest, Int128.Abs(sum[column]));
        if (largest == 0 || !FitsLong(largest)) return null;
        long divisor = 0;
        for (int i = 0; i < columns.Length && divisor != 1; i++) divisor = IntMath.Gcd((long)sum[columns[i]], divisor);
        if ((long)largest / divisor > LargestCoefficient) divisor = (long)largest / LargestCoefficient;

        List<int> kept = [];
        List<double> coefficients = [];
        foreach (int column in columns)
        {
            long exact = (long)sum[column];
            long scaled = Scale(column, exact, divisor);
            long residue = exact - (scaled * divisor);
            double bound = residue > 0 ? Program.RootLower[column] : Program.RootUpper[column];
            if (residue != 0 && double.IsInfinity(bound)) return null;
            if (residue != 0) limit -= Math.BigMul(residue, (long)bound);
            if (scaled == 0) continue;
            kept.Add(column);
            coefficients.Add(scaled);
        }
        Program.Charge(3 * columns.Length);
        var side = FloorDiv(limit, divisor);
        if (Int128.Abs(side) >= (long)Column.ExactLimit) return null;
        return new Row([.. kept], [.. coefficients], double.NegativeInfinity, (long)side)
        {
            Kind = kind,
            IsWhole = true,
        };
    }

    private static bool FitsLong(Int128 value) => Limits.Fits(value);

    private long Scale(int column, long coefficient, long divisor)
    {
        double lower = Program.RootLower[column], upper = Program.RootUpper[column], value = Program.Values[column];
        if (upper - lower <= NarrowWidth) return IntMath.FloorDiv(coefficient + (divisor / 2), divisor);
        return upper - value < value - lower
            ? IntMath.CeilDiv(coefficient, divisor)
            : IntMath.FloorDiv(coefficient, divisor);
    }
}
