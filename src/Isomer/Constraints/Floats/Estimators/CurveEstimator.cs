using Isomer.Lp;

namespace Isomer.Constraints;

/// <summary>
/// Tangents and secants for z = f(x). Where the curve bends the wrong way for one of them, the line is moved by as much
/// as the curvature can amount to within the bounds, so the error falls with the square of their distance.
/// </summary>
internal sealed class CurveEstimator(Curve curve, ColumnOperand x, ColumnOperand z) : IEstimator
{
    // A tangent that is too steep is moved by this share of the way to the middle of the bounds.
    private const double StepInward = 1e-3;

    public int[] Arguments { get; } = [x.Column];

    public double ErrorAt(ReadOnlySpan<double> point) =>
        Math.Abs(curve.Value(Math.Max(curve.Start, x.ValueIn(point))) - z.ValueIn(point));

    public Row? Separate(RelaxedProgram program)
    {
        // Adding zero turns a negative zero, whose negative powers have the other sign, into a positive one.
        var box = new FloatRange(Math.Max(curve.Start, x.Min(program)) + 0.0, x.Max(program));
        if (box.Min > box.Max) return null;
        double at = Math.Clamp(x.ValueIn(program.Values), box.Min, box.Max) + 0.0;
        // What follows bounds sign · f from below.
        int sign = curve.Value(at) > z.ValueIn(program.Values) ? 1 : -1;
        var curvature = CurvatureOf(box, sign);
        double reach = Math.Max(at - box.Min, box.Max - at);
        double width = box.Max - box.Min;
        double tangentDrop = curvature.Min >= 0 ? 0 : -curvature.Min * reach * reach / 2;
        double secantDrop = curvature.Max <= 0 ? 0 : curvature.Max * width * width / 8;
        return tangentDrop == 0
            ? Tangent(program, box, at, sign, drop: 0)
            : Secant(program, box, sign, secantDrop) ?? Tangent(program, box, at, sign, tangentDrop);
    }

    private FloatRange CurvatureOf(FloatRange box, int sign) => sign > 0 ? curve.Curvature(box) : -curve.Curvature(box);

    private Row? Tangent(RelaxedProgram program, FloatRange box, double at, int sign, double drop)
    {
        bool isSteep = !(Math.Abs(curve.Slope(at)) <= Estimates.LargestSlope);
        if (isSteep && drop == 0) at += StepInward * (Math.Clamp((box.Min / 2) + (box.Max / 2), at - 1, at + 1) - at);
        double slope = sign * curve.Slope(at);
        double value = sign * curve.Value(at);
        double limit = (slope * at) - value + drop;
        double magnitude = Math.Abs(slope * at) + Math.Abs(value) + drop;
        var atRoot = new FloatRange(Math.Max(curve.Start, x.RootMin(program)) + 0.0, -x.Negated().RootMin(program));
        return CurvatureOf(atRoot, sign).Min >= 0
            ? Estimates.IfViolated(program, [(slope, x), (-sign, z)], limit, magnitude)
            : Estimates.IfViolated(program, [(slope, x), (-sign, z)], limit, magnitude, x, x.Negated());
    }

    private Row? Secant(RelaxedProgram program, FloatRange box, int sign, double drop)
    {
        double first = sign * curve.Value(box.Min);
        double last = sign * curve.Value(box.Max);
        double slope = (last - first) / (box.Max - box.Min);
        // Taken at both ends, the limit is right however the slope was rounded.
        double limit = Math.Max((slope * box.Min) - first, (slope * box.Max) - last) + drop;
        double magnitude = (Math.Abs(slope) * Math.Max(-box.Min, box.Max)) + Math.Abs(first) + Math.Abs(last) + drop;
        return Estimates.IfViolated(program, [(slope, x), (-sign, z)], limit, magnitude, x, x.Negated());
    }
}
