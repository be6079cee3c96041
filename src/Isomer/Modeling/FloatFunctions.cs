namespace Isomer.Modeling;

/// <summary>States MiniZinc's functions on floats in terms of the few <see cref="FloatOperation"/>s.</summary>
internal static class FloatFunctions
{
    // Products with a smaller divisor, and powers with a smaller result, would pass for anything by underflow.
    private const double SmallestDivisor = 1e-100;
    private const double SmallestPower = 1e-280;

    /// <summary>For each function of one argument x, by name, the constraints that make y its result.</summary>
    public static IEnumerable<(string Name, Func<Real, Real, Constraint[]> State)> Unary =>
    [
        ("abs", (x, y) => [new FloatMaximum([x, -x], y)]),
        ("sqrt", SquareRoot),
        ("exp", (x, y) => [new FloatFunction(FloatOperation.Power, Real.Constant(Math.E), x, y)]),
        ("ln", (x, y) => Logarithm(Math.E, x, y)),
        ("log2", (x, y) => Logarithm(2, x, y)),
        ("log10", (x, y) => Logarithm(10, x, y)),
        ("sin", (x, y) => [Apply(FloatOperation.Sin, x, y)]),
        ("cos", (x, y) => [Apply(FloatOperation.Cos, x, y)]),
        ("sinh", (x, y) => [Apply(FloatOperation.Sinh, x, y)]),
        ("cosh", (x, y) => [Apply(FloatOperation.Cosh, x, y)]),
        ("tanh", (x, y) => [Apply(FloatOperation.Tanh, x, y)]),
        ("asin", (x, y) => [Within(x, -1, 1), Within(y, -Math.PI / 2, Math.PI / 2), Apply(FloatOperation.Sin, y, x)]),
        ("acos", (x, y) => [Within(x, -1, 1), Within(y, 0, Math.PI), Apply(FloatOperation.Cos, y, x)]),
        ("atan", (x, y) => [Apply(FloatOperation.Atan, x, y)]),
        ("asinh", (x, y) => [Apply(FloatOperation.Sinh, y, x)]),
        ("acosh", (x, y) => [Within(x, 1), Within(y, 0), Apply(FloatOperation.Cosh, y, x)]),
        ("atanh", (x, y) =>
            [Within(x, -1 + Tolerances.Margin, 1 - Tolerances.Margin), Apply(FloatOperation.Tanh, y, x)]),
    ];

    public static Constraint[] Quotient(Real x, Real y, Real result) =>
    [
        new FloatMembership(y, Ordinals.All.Except(Ordinals.Range(-SmallestDivisor, SmallestDivisor))),
        new FloatFunction(FloatOperation.Times, result, y, x),
    ];

    /// <summary>As a quotient, since an interval around a pole would admit any result.</summary>
    public static Constraint[] Tangent(ModelBuilder model, Real x, Real result)
    {
        var sine = model.NewFloat(Ordinals.Range(-1, 1));
        var cosine = model.NewFloat(Ordinals.Range(-1, 1));
        var quotient = new FloatFunction(FloatOperation.Times, result, cosine, sine);
        return [Apply(FloatOperation.Sin, x, sine), Apply(FloatOperation.Cos, x, cosine), quotient];
    }

    private static Constraint[] SquareRoot(Real x, Real y) =>
        [Within(y, 0), new FloatFunction(FloatOperation.Times, y, y, x)];

    private static Constraint[] Logarithm(double radix, Real x, Real y) =>
        [Within(x, SmallestPower), new FloatFunction(FloatOperation.Power, Real.Constant(radix), y, x)];

    private static FloatFunction Apply(FloatOperation operation, Real x, Real result) =>
        new(operation, x, Real.Constant(0), result);

    private static FloatMembership Within(Real x, double min, double max = double.MaxValue) =>
        new(x, Ordinals.Range(min, max));
}
