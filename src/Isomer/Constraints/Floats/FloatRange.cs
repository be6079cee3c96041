using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>
/// An interval of floats, and the interval extension of each operation. It is empty if Min exceeds Max.
/// </summary>
internal readonly record struct FloatRange(double Min, double Max)
{
    private static FloatRange Empty => new(double.PositiveInfinity, double.NegativeInfinity);

    private double LeastMagnitude => Math.Max(0, Math.Max(Min, -Max));

    private double Magnitude => Math.Max(-Min, Max);

    public static FloatRange operator -(FloatRange x) => new(-x.Max, -x.Min);

    public static FloatRange Of(FloatOperation operation, FloatRange x, FloatRange y) => operation switch
    {
        FloatOperation.Times => Hull(x.Min * y.Min, x.Min * y.Max, x.Max * y.Min, x.Max * y.Max),
        FloatOperation.Power => Power(x, y),
        FloatOperation.Sin => Wave(x, Math.Sin(x.Min), Math.Sin(x.Max), crest: Math.PI / 2),
        FloatOperation.Cos => Wave(x, Math.Cos(x.Min), Math.Cos(x.Max), crest: 0),
        FloatOperation.Atan => new(Math.Atan(x.Min), Math.Atan(x.Max)),
        FloatOperation.Sinh => new(Math.Sinh(x.Min), Math.Sinh(x.Max)),
        FloatOperation.Cosh => new(Math.Cosh(x.LeastMagnitude), Math.Cosh(x.Magnitude)),
        FloatOperation.Tanh => new(Math.Tanh(x.Min), Math.Tanh(x.Max)),
    };

    public FloatRange Squared() => new(LeastMagnitude * LeastMagnitude, Magnitude * Magnitude);

    /// <summary>Rounded outward by the slack. Finite ends stay finite.</summary>
    public FloatRange Widened() => new(-Raised(-Min), Raised(Max));

    /// <summary>An exponent that is one whole number keeps its parity, however large it is.</summary>
    public FloatRange WidenedExponent() => Min == Max && double.IsInteger(Min) ? this : Widened();

    private static double Raised(double end) => double.IsFinite(end)
        ? Math.Min(end + (Tolerances.Slack * Math.Abs(end)), double.MaxValue)
        : end;

    private static FloatRange Hull(double a, double b, double c, double d) =>
        new(Math.Min(Math.Min(a, b), Math.Min(c, d)), Math.Max(Math.Max(a, b), Math.Max(c, d)));

    private static FloatRange Wave(FloatRange x, double first, double last, double crest) => new(
        x.Meets(crest + Math.PI) ? -1 : Math.Min(first, last),
        x.Meets(crest) ? 1 : Math.Max(first, last));

    /// <summary>A negative base has powers only at whole exponents.</summary>
    private static FloatRange Power(FloatRange x, FloatRange y)
    {
        var powers = x.Max >= 0 ? PowerOfMagnitudes(new(Math.Max(0, x.Min), Math.Abs(x.Max)), y) : Empty;
        var whole = new FloatRange(Math.Ceiling(y.Min), Math.Floor(y.Max));
        if (x.Min >= 0 || whole.Min > whole.Max) return powers;
        var sizes = PowerOfMagnitudes(new(Math.Max(0, -x.Max), -x.Min), whole);
        if (whole.Min < whole.Max || double.IsEvenInteger(whole.Min)) powers = powers.Union(sizes);
        return whole.Min < whole.Max || double.IsOddInteger(whole.Min) ? powers.Union(-sizes) : powers;
    }

    private static FloatRange PowerOfMagnitudes(FloatRange x, FloatRange y) =>
        Hull(Math.Pow(x.Min, y.Min), Math.Pow(x.Min, y.Max), Math.Pow(x.Max, y.Min), Math.Pow(x.Max, y.Max));

    private FloatRange Union(FloatRange other) => new(Math.Min(Min, other.Min), Math.Max(Max, other.Max));

    /// <summary>Whether it holds a point plus some multiple of 2π.</summary>
    private bool Meets(double point) => Math.Ceiling((Min - point) / Math.Tau) <= (Max - point) / Math.Tau;
}
