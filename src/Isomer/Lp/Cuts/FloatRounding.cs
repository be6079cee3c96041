using Isomer.Lp.Simplex;

namespace Isomer.Lp;

/// <summary>Rounding on rows with floats. Each cut is relaxed by far more than its rounding errors.</summary>
internal sealed class FloatRounding(RelaxedProgram program) : MixedIntegerRounding<double>(program)
{
    // Shares of the largest magnitude that went into a cut.
    private const double Noise = 1e-15, Safety = 1e-12;

    // Shares of a cut's largest coefficient.
    private const double SmallestCoefficient = 1e-6, LeastSafety = 1e-9;

    protected override double FactorFor(ReadOnlySpan<Entry> multipliers) => 1;

    protected override double From(double value) => value;

    protected override double ToDouble(double value) => value;

    protected override double FloorDiv(double dividend, double divisor) => Math.Floor(dividend / divisor);

    protected override bool IsNoise(double coefficient) => Math.Abs(coefficient) <= Noise * Magnitude;

    protected override Row? Finish(ReadOnlySpan<int> columns, double[] sum, double limit, RowKind kind)
    {
        double largest = 0;
        foreach (int column in columns) largest = Math.Max(largest, Math.Abs(sum[column]));
        if (IsNoise(largest)) return null;

        List<int> kept = [];
        List<double> coefficients = [];
        double reach = 1;
        foreach (int column in columns)
        {
            double coefficient = sum[column];
            double bound = coefficient > 0 ? Program.RootLower[column] : Program.RootUpper[column];
            reach = Math.Max(reach, Math.Abs(Program.Values[column]));
            if (Math.Abs(coefficient) >= SmallestCoefficient * largest)
            {
                kept.Add(column);
                coefficients.Add(coefficient / largest);
            }
            else if (double.IsFinite(bound))
            {
                limit -= coefficient * bound;
            }
            else if (!IsNoise(coefficient))
            {
                return null;
            }
        }
        Program.Charge(2 * columns.Length);
        limit += (Safety * Magnitude) + (LeastSafety * largest * reach);
        if (!double.IsFinite(limit)) return null;
        return new Row([.. kept], [.. coefficients], double.NegativeInfinity, limit / largest) { Kind = kind };
    }
}
