namespace Isomer.Modeling;

/// <summary>The range of the solver's integers.</summary>
internal static class Limits
{
    /// <summary>
    /// The largest magnitude of a variable's value. Two values, each a few steps beyond it, still add up in 64 bits.
    /// </summary>
    public const long Value = (1L << 62) - 8;

    /// <summary>The most elements that a set variable can choose from.</summary>
    public const int SetUniverse = 1_000_000;

    /// <summary>The most variables in a model, where a set counts as one for each element of its universe.</summary>
    public const int Variables = 20_000_000;

    /// <summary>
    /// The largest constant factor of a float, and the inverse of the smallest: beyond them tolerances underflow.
    /// </summary>
    public const double FloatFactor = 1e100;

    /// <summary>The most items in an array.</summary>
    public const int ArrayLength = 10_000_000;

    /// <summary>
    /// How deep expressions may nest: far above what MiniZinc writes, and far below what the call stack holds.
    /// </summary>
    public const int Nesting = 200;

    public static bool Fits(long value) => value is >= -Value and <= Value;

    public static bool Fits(Int128 value) => value >= -Value && value <= Value;

    public static long Require(long value) => Fits(value) ? value : throw TooLarge(value);

    public static long Require(Bound value) => value.Fits ? value.Value : throw TooLarge(value);

    private static ModelException TooLarge(object value) =>
        new($"the number {value} is too large: values must lie within ±{Value}");

    public static void RequireSum(long[] coefficients, string subject)
    {
        Int128 total = 0;
        foreach (long coefficient in coefficients) total += Int128.Abs(coefficient);
        if (total > long.MaxValue)
        {
            throw new ModelException(
                $"the coefficients of {subject} are too large: their magnitudes must add up within 64 bits");
        }
    }
}
