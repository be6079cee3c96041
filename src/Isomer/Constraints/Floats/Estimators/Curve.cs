using System.Diagnostics;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>A smooth function of one argument.</summary>
/// <param name="Value">The function.</param>
/// <param name="Slope">Its derivative.</param>
/// <param name="Curvature">
/// Encloses its second derivative on an interval. The ends are infinite, or no numbers, where that has no bound.
/// </param>
internal sealed record Curve(
    Func<double, double> Value, Func<double, double> Slope, Func<FloatRange, FloatRange> Curvature)
{
    private static readonly FloatRange Anything = new(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>The least argument for which it is defined.</summary>
    public double Start { get; private init; } = double.NegativeInfinity;

    /// <summary>Factor · x^exponent.</summary>
    public static Curve Power(double exponent, double factor = 1)
    {
        return new(x => factor * Math.Pow(x, exponent), x => factor * exponent * Math.Pow(x, exponent - 1), Bend)
        {
            Start = double.IsInteger(exponent) ? double.NegativeInfinity : 0,
        };

        FloatRange Bend(FloatRange x)
        {
            if (exponent < 0 && x.Min < 0 && x.Max >= 0) return Anything;
            var powers = FloatRange.Of(FloatOperation.Power, x, new(exponent - 2, exponent - 2));
            return Scaled(powers, factor * exponent * (exponent - 1));
        }
    }

    public static Curve Exponential(double radix)
    {
        double rate = Math.Log(radix);
        var constant = new FloatRange(radix, radix);
        return new(
            x => Math.Pow(radix, x),
            x => rate * Math.Pow(radix, x),
            x => Scaled(FloatRange.Of(FloatOperation.Power, constant, x), rate * rate));
    }

    public static Curve Of(FloatOperation operation) => operation switch
    {
        FloatOperation.Sin => new(Math.Sin, Math.Cos, x => -FloatRange.Of(operation, x, x)),
        FloatOperation.Cos => new(Math.Cos, x => -Math.Sin(x), x => -FloatRange.Of(operation, x, x)),
        FloatOperation.Sinh => new(Math.Sinh, Math.Cosh, x => FloatRange.Of(operation, x, x)),
        FloatOperation.Cosh => new(Math.Cosh, Math.Sinh, x => FloatRange.Of(operation, x, x)),
        FloatOperation.Atan => new(Math.Atan, x => 1 / (1 + (x * x)), CurvatureOfSigmoid),
        FloatOperation.Tanh => new(Math.Tanh, x => Math.Pow(Math.Cosh(x), -2), CurvatureOfSigmoid),
        _ => throw new UnreachableException(),
    };

    /// <summary>Both sigmoids are convex below zero and concave above it, by less than 1.</summary>
    private static FloatRange CurvatureOfSigmoid(FloatRange x) => new(x.Max > 0 ? -1 : 0, x.Min < 0 ? 1 : 0);

    private static FloatRange Scaled(FloatRange x, double factor) =>
        factor >= 0 ? new(factor * x.Min, factor * x.Max) : new(factor * x.Max, factor * x.Min);
}
