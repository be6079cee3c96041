using System.Numerics;
using Isomer.Modeling;

namespace Isomer;

/// <summary>
/// Functions of expressions. One that is no sum, conjunction or disjunction adds a variable to the problem of its
/// arguments, and requires them to lie where it is defined.
/// </summary>
public static class Expr
{
    /// <summary>The sum.</summary>
    public static IntExpr Sum(this IEnumerable<IntExpr> terms) => IntExpr.Sum([.. terms]);

    /// <summary>The sum.</summary>
    public static FloatExpr Sum(this IEnumerable<FloatExpr> terms) => FloatExpr.Sum([.. terms]);

    /// <summary>How many of the conditions hold.</summary>
    public static IntExpr Sum(this IEnumerable<BoolExpr> conditions) =>
        conditions.Select(condition => (IntExpr)condition).Sum();

    /// <summary>The condition that all hold.</summary>
    public static BoolExpr All(params IEnumerable<BoolExpr> conditions) => BoolExpr.All([.. conditions]);

    /// <summary>The condition that at least one holds.</summary>
    public static BoolExpr Any(params IEnumerable<BoolExpr> conditions) => BoolExpr.Any([.. conditions]);

    /// <summary>The largest.</summary>
    public static IntExpr Max(params IEnumerable<IntExpr> operands)
    {
        IntExpr[] all = [.. operands];
        return IntExpr.Defined(
            all, result => new Maximum(Array.ConvertAll(all, x => x.Operand), result), values => values.Max());
    }

    /// <summary>The largest.</summary>
    public static FloatExpr Max(params IEnumerable<FloatExpr> operands)
    {
        FloatExpr[] all = [.. operands];
        return FloatExpr.Defined(
            all, result => [new FloatMaximum(Array.ConvertAll(all, x => x.Operand), result)], values => values.Max());
    }

    /// <summary>The smallest.</summary>
    public static IntExpr Min(params IEnumerable<IntExpr> operands) => -Max(operands.Select(x => -x));

    /// <summary>The smallest.</summary>
    public static FloatExpr Min(params IEnumerable<FloatExpr> operands) => -Max(operands.Select(x => -x));

    /// <summary>The magnitude.</summary>
    public static IntExpr Abs(IntExpr x) =>
        IntExpr.Defined([x], result => new Maximum([x.Operand, -x.Operand], result), values => Math.Abs(values[0]));

    /// <summary>The magnitude.</summary>
    public static FloatExpr Abs(FloatExpr x) => Apply("abs", x, Math.Abs);

    /// <summary>The entry at an index, counting from 0.</summary>
    public static IntExpr Element(IReadOnlyList<IntExpr> entries, IntExpr index) => IntExpr.Defined(
        [.. entries, index],
        result => new Element((index + 1).Operand, [.. entries.Select(x => x.Operand)], result),
        LookUp);

    /// <summary>The entry at an index, counting from 0.</summary>
    public static FloatExpr Element(IReadOnlyList<FloatExpr> entries, IntExpr index) => FloatExpr.Defined(
        [.. entries, index],
        result => [new FloatElement((index + 1).Operand, [.. entries.Select(x => x.Operand)], result)],
        LookUp);

    /// <summary>The power.</summary>
    public static FloatExpr Pow(FloatExpr x, FloatExpr exponent) => FloatExpr.Defined(
        [x, exponent],
        result => [new FloatFunction(FloatOperation.Power, x.Operand, exponent.Operand, result)],
        values => Math.Pow(values[0], values[1]));

    /// <summary>The square root.</summary>
    public static FloatExpr Sqrt(FloatExpr x) => Apply("sqrt", x, Math.Sqrt);

    /// <summary>e to a power.</summary>
    public static FloatExpr Exp(FloatExpr x) => Apply("exp", x, Math.Exp);

    /// <summary>The natural logarithm.</summary>
    public static FloatExpr Log(FloatExpr x) => Apply("ln", x, Math.Log);

    /// <summary>The sine of an angle in radians.</summary>
    public static FloatExpr Sin(FloatExpr x) => Apply("sin", x, Math.Sin);

    /// <summary>The cosine of an angle in radians.</summary>
    public static FloatExpr Cos(FloatExpr x) => Apply("cos", x, Math.Cos);

    /// <summary>The entry that the last value points at.</summary>
    private static T LookUp<T>(T[] values) where T : INumber<T> =>
        values[..^1].ElementAt(int.CreateSaturating(values[^1]));

    private static FloatExpr Apply(string name, FloatExpr x, Func<double, double> evaluate) => FloatExpr.Defined(
        [x],
        result => FloatFunctions.Unary.First(function => function.Name == name).State(x.Operand, result),
        values => evaluate(values[0]));
}
