using Isomer.Lp;

namespace Isomer.Constraints;

/// <summary>McCormick's inequalities for x · y = z at the corners of the present bounds.</summary>
internal sealed class ProductEstimator(ColumnOperand x, ColumnOperand y, ColumnOperand z) : IEstimator
{
    public int[] Arguments { get; } = Array.FindAll([x.Column, y.Column], column => column >= 0);

    public double ErrorAt(ReadOnlySpan<double> point) => Math.Abs(Shortfall(point));

    public Row? Separate(RelaxedProgram program) => Shortfall(program.Values) > 0
        ? FromBelow(program, x, y, z)
        : FromBelow(program, x, y.Negated(), z.Negated());

    /// <summary>(a - a₀)(b - b₀) ≥ 0 for the lower bounds, or for the upper ones if that says more.</summary>
    private static Row? FromBelow(RelaxedProgram program, ColumnOperand a, ColumnOperand b, ColumnOperand product)
    {
        if (LossAtCorner(program, a.Negated(), b.Negated()) < LossAtCorner(program, a, b))
        {
            a = a.Negated();
            b = b.Negated();
        }
        double aMin = FloorOf(program, a);
        double bMin = FloorOf(program, b);
        double corner = aMin * bMin;
        return Estimates.IfViolated(program, [(bMin, a), (aMin, b), (-1, product)], corner, Math.Abs(corner), a, b);
    }

    private static double LossAtCorner(RelaxedProgram program, ColumnOperand a, ColumnOperand b)
    {
        double loss = (a.ValueIn(program.Values) - a.Min(program)) * (b.ValueIn(program.Values) - b.Min(program));
        return double.IsNaN(loss) ? double.PositiveInfinity : loss;
    }

    /// <summary>The lower bound, weakened if it is too tiny for a coefficient.</summary>
    private static double FloorOf(RelaxedProgram program, ColumnOperand a)
    {
        const double Tiny = 1 / Estimates.LargestSlope;
        double min = a.Min(program);
        if (Math.Abs(min) >= Tiny) return min;
        return min >= 0 ? 0 : -Tiny;
    }

    private double Shortfall(ReadOnlySpan<double> point) => (x.ValueIn(point) * y.ValueIn(point)) - z.ValueIn(point);
}
