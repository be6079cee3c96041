using System.Numerics;

namespace Isomer.Modeling;

/// <summary>Integer arithmetic that rounds and saturates as bounds reasoning needs.</summary>
internal static class IntMath
{
    /// <summary>Where saturating results stop: just beyond any variable's value.</summary>
    public const long Saturated = Limits.Value + 1;

    public static T FloorDiv<T>(T dividend, T divisor) where T : IBinaryInteger<T>
    {
        var (quotient, remainder) = T.DivRem(dividend, divisor);
        return !T.IsZero(remainder) && T.IsNegative(remainder) != T.IsNegative(divisor) ? quotient - T.One : quotient;
    }

    public static T CeilDiv<T>(T dividend, T divisor) where T : IBinaryInteger<T> => -FloorDiv(-dividend, divisor);

    public static long Gcd(long a, long b)
    {
        while (b != 0) (a, b) = (b, a % b);
        return Math.Abs(a);
    }

    public static long Saturate(Int128 value) => (long)Int128.Clamp(value, -Saturated, Saturated);

    public static long SaturatingProduct(long a, long b)
    {
        long high = Math.BigMul(a, b, out long low);
        if (high == low >> 63) return Math.Clamp(low, -Saturated, Saturated);
        return high < 0 ? -Saturated : Saturated;
    }

    /// <summary>
    /// MiniZinc's power, where a negative exponent means 1 div x^|y|; null where that divides by zero.
    /// </summary>
    public static long? SaturatingPower(long x, long y)
    {
        if (y == 0 || x == 1) return 1;
        if (x == -1) return (y & 1) == 0 ? 1 : -1;
        if (x == 0) return y < 0 ? null : 0;
        if (y < 0) return 0;
        long magnitude = 1;
        for (long i = 0; i < y && magnitude < Saturated; i++) magnitude = SaturatingProduct(magnitude, Math.Abs(x));
        return x < 0 && (y & 1) == 1 ? -magnitude : magnitude;
    }
}
