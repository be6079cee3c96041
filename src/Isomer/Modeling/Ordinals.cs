using System.Globalization;
using System.Runtime.CompilerServices;

namespace Isomer.Modeling;

/// <summary>
/// Numbers the floats in ascending order, so that a float variable is an integer one to the kernel. Negation and order
/// carry over. Two neighbouring doubles share an ordinal, which brings them all within <see cref="Limits.Value"/>.
/// </summary>
internal static class Ordinals
{
    private const int MostDigits = 17;

    public static IntSet All { get; } = Range(double.MinValue, double.MaxValue);

    /// <summary>An infinite number gets the ordinal of the largest finite one.</summary>
    public static long Of(double value)
    {
        long magnitude = BitConverter.DoubleToInt64Bits(Math.Min(Math.Abs(value), double.MaxValue)) >> 1;
        return value < 0 ? -magnitude : magnitude;
    }

    public static IntSet Range(double min, double max) => IntSet.Range(Of(min), Of(max));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double ValueOf(long ordinal)
    {
        double magnitude = BitConverter.Int64BitsToDouble(Math.Abs(ordinal) << 1);
        return ordinal < 0 ? -magnitude : magnitude;
    }

    /// <summary>
    /// Of the two doubles with this ordinal, the one that is shorter to write: 0.1 and not 0.09999999999999999.
    /// </summary>
    public static double PlainValueOf(long ordinal)
    {
        double inner = ValueOf(ordinal);
        double outer = ordinal < 0 ? Math.BitDecrement(inner) : Math.BitIncrement(inner);
        return Format(outer).Length < Format(inner).Length ? outer : inner;
    }

    /// <summary>The number between two others that has the fewest digits.</summary>
    public static double Simplest(double min, double max)
    {
        if (min <= 0 && max >= 0) return 0;
        double middle = (min / 2) + (max / 2);
        for (int decimals = 0; decimals < MostDigits - 1; decimals++)
        {
            string text = middle.ToString($"E{decimals}", CultureInfo.InvariantCulture);
            double rounded = double.Parse(text, CultureInfo.InvariantCulture);
            if (rounded >= min && rounded <= max) return rounded;
        }
        return middle;
    }

    /// <summary>A float in MiniZinc's notation, which needs a point or an exponent.</summary>
    public static string Format(double value)
    {
        string text = value.ToString("R", CultureInfo.InvariantCulture).Replace('E', 'e');
        return text.AsSpan().ContainsAny('.', 'e') ? text : text + ".0";
    }
}
