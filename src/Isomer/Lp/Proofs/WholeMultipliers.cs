using Isomer.Lp.Simplex;

namespace Isomer.Lp;

/// <summary>Finds a factor that makes floating-point multipliers whole, or nearly so.</summary>
internal static class WholeMultipliers
{
    private const double Noise = 1e-9, LargestDenominator = 1e6;

    /// <summary>The largest power of two that keeps a total weight below a limit.</summary>
    public static double PowerOfTwo(double weight, double limit) => Math.ScaleB(1, Math.ILogB(limit / weight));

    /// <summary>
    /// The least common denominator of the fractions that the multipliers seem to be, each divided by a unit; null if
    /// it exceeds a limit. With it, a column that the multipliers cancel is cancelled exactly.
    /// </summary>
    public static double? CommonDenominator(ReadOnlySpan<Entry> multipliers, double unit, double limit)
    {
        double common = 1;
        foreach (var (_, multiplier) in multipliers)
        {
            double value = Math.Abs(multiplier / unit);
            common *= DenominatorOf(value * common, Noise * common * Math.Max(value, 0.001));
            if (!(common <= limit)) return null;
        }
        return common;
    }

    /// <summary>That of the first convergent of a continued fraction which lies within a tolerance.</summary>
    private static double DenominatorOf(double value, double tolerance)
    {
        double previous = 0, denominator = 1, rest = value - Math.Floor(value);
        while (Math.Abs((value * denominator) - Math.Round(value * denominator)) > tolerance * denominator)
        {
            if (denominator > LargestDenominator || rest == 0) return double.PositiveInfinity;
            double whole = Math.Floor(1 / rest);
            rest = (1 / rest) - whole;
            (previous, denominator) = (denominator, (whole * denominator) + previous);
        }
        return denominator;
    }
}
