namespace Isomer.Modeling;

/// <summary>
/// The part of the <see cref="SolutionChecker"/> that says what a float constraint means, within the tolerance.
/// </summary>
internal static class FloatChecker
{
    private const double Tolerance = Tolerances.Feasibility;

    /// <summary>A strict comparison gets no tolerance.</summary>
    public static bool Holds(FloatSum sum, long[] values)
    {
        double excess = -sum.Constant;
        double magnitude = 1;
        foreach (var (operand, coefficient) in sum.Terms)
        {
            double term = coefficient * operand.ValueIn(values);
            excess += term;
            magnitude += Math.Abs(term);
        }
        double allowed = Tolerance * magnitude;
        return sum.Relation switch
        {
            FloatRelation.AtMost => excess <= allowed,
            FloatRelation.Less => excess < 0,
            FloatRelation.Equal => Math.Abs(excess) <= allowed,
            FloatRelation.NotEqual => excess != 0,
        };
    }

    public static bool Holds(FloatMembership membership, long[] values)
    {
        double value = membership.Operand.ValueIn(values);
        double allowed = Tolerances.Of(Tolerance, value);
        return !membership.Ordinals.Intersect(Ordinals.Range(value - allowed, value + allowed)).IsEmpty;
    }

    /// <summary>Whether the opposite holds. Within the tolerance, both may.</summary>
    public static bool Fails(Constraint constraint, long[] values) => constraint is FloatMembership membership
        ? !membership.Ordinals.Contains(Ordinals.Of(membership.Operand.ValueIn(values)))
        : Holds(((FloatSum)constraint).Negate(), values);

    public static bool Holds(FloatMaximum maximum, long[] values) =>
        maximum.Operands.Length > 0
        && AreClose(maximum.Operands.Max(operand => operand.ValueIn(values)), maximum.Result.ValueIn(values));

    public static bool Holds(FloatElement element, long[] values)
    {
        long index = element.Index.ValueIn(values);
        if (index < 1 || index > element.Entries.Length) return false;
        return AreClose(element.Entries[index - 1].ValueIn(values), element.Result.ValueIn(values));
    }

    /// <summary>The result must be close to one that arguments close to the given ones have.</summary>
    public static bool Holds(FloatFunction function, long[] values)
    {
        double x = function.Left.ValueIn(values);
        double y = function.Right.ValueIn(values);
        double result = function.Result.ValueIn(values);
        double angle = Tolerance * (1 + Math.Abs(x));
        return function.Operation switch
        {
            FloatOperation.Times => IsAmong([x * y], result),
            FloatOperation.Power => IsAmong(PowersAround(x, y), result),
            FloatOperation.Sin => Math.Abs(Math.Sin(x) - result) <= angle,
            FloatOperation.Cos => Math.Abs(Math.Cos(x) - result) <= angle,
            FloatOperation.Atan => IsAmong([Math.Atan(x)], result),
            FloatOperation.Sinh => IsAmong(Around(x).Select(Math.Sinh), result),
            FloatOperation.Cosh => IsAmong(Around(x).Select(Math.Cosh), result),
            FloatOperation.Tanh => IsAmong(Around(x).Select(Math.Tanh), result),
        };
    }

    private static bool AreClose(double a, double b) => Math.Abs(a - b) <= Tolerances.Of(Tolerance, a);

    private static double[] Around(double value) => [value * (1 - Tolerance), value, value * (1 + Tolerance)];

    private static IEnumerable<double> PowersAround(double x, double y) =>
        Around(x).SelectMany(_ => x < 0 ? NearestInteger(y) : Around(y), Math.Pow);

    private static double[] NearestInteger(double value) =>
        AreClose(value, Math.Round(value)) ? [Math.Round(value)] : [];

    private static bool IsAmong(IEnumerable<double> candidates, double result)
    {
        double allowed = Tolerances.Of(Tolerance, result);
        return candidates.Any(low => low - allowed <= result) && candidates.Any(high => high + allowed >= result);
    }
}
