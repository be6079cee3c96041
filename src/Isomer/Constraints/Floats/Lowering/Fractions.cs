using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Recognises floats as the fractions that they were meant to be, such as 2.45 or 0.333333333333333.</summary>
internal static class Fractions
{
    // Any number is close to some fraction with a large denominator, so beyond its twos and fives that has to be small.
    private const double LargestDenominator = 1e9;
    private const double LargestOtherFactor = 1e4;

    /// <summary>The least whole number that makes them all whole, or null if that would be too large.</summary>
    public static double? CommonDenominator(IEnumerable<double> values)
    {
        double common = 1;
        foreach (double value in values)
        {
            common *= Denominator(Math.Abs(value) * common);
            if (common > LargestDenominator) return null;
        }
        return common;
    }

    /// <summary>That of the first convergent of the continued fraction that is close enough.</summary>
    private static double Denominator(double value)
    {
        double earlier = 0;
        double denominator = 1;
        double rest = value - Math.Floor(value);
        while (denominator <= LargestDenominator && !IsWhole(value * denominator))
        {
            rest = 1 / rest;
            double next = (Math.Floor(rest) * denominator) + earlier;
            earlier = denominator;
            denominator = next;
            rest -= Math.Floor(rest);
        }
        double otherFactor = denominator;
        while (otherFactor % 2 == 0) otherFactor /= 2;
        while (otherFactor % 5 == 0) otherFactor /= 5;
        return otherFactor <= LargestOtherFactor ? denominator : double.PositiveInfinity;
    }

    private static bool IsWhole(double value) => Math.Abs(value - Math.Round(value)) <= Tolerances.Data * value;
}
