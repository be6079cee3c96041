namespace Isomer.Modeling;

/// <summary>The range of the solver's integers.</summary>
internal static class Limits
{
    /// <summary>The largest magnitude of a variable's value. Two values, each a few steps beyond it, still add up in 64 bits.</summary>
    public const long Value = (1L << 62) - 8;

    /// <summary>The end of a domain that has none.</summary>
    public const long Infinity = long.MaxValue;

    /// <summary>The most elements that a set variable can choose from.</summary>
    public const int SetUniverse = 1_000_000;

    public static bool Fits(long value) => value is >= -Value and <= Value;

    public static bool Fits(Int128 value) => value >= -Value && value <= Value;
}
