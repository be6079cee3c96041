using Isomer.Modeling;

namespace Isomer.Structures.Symmetry;

/// <summary>Hashes that a constraint shares with its images under most symmetries. They only guide guesses.</summary>
internal static class Forms
{
    /// <summary>Its kind and its numbers.</summary>
    public static long Of(Constraint constraint) => constraint switch
    {
        Linear linear =>
            Mix(KindOf(linear) + Mix(long.CreateTruncating(Int128.Abs(linear.Constant))))
            + linear.Terms.Sum(term => Mix(Math.Abs(term.Coefficient))),
        Table table => Mix(KindOf(table) + Mix(table.Cells.Length)),
        _ => KindOf(constraint),
    };

    public static long KindOf(Constraint constraint) => constraint switch
    {
        Linear linear => Mix(linear.Terms.Length) + (2 * (int)linear.Relation) + (linear.IsUnconditional ? 0 : 1),
        Clause clause => Mix(-clause.Conditions.Length) + (clause.IsUnconditional ? 0 : 1),
        _ => Mix(int.MinValue + (long)constraint.Kind),
    };

    /// <summary>The result is small enough that sums of them cannot overflow.</summary>
    public static long Mix(long value)
    {
        ulong bits = unchecked(((ulong)value + 1) * 0x9E3779B97F4A7C15);
        return (long)(unchecked((bits ^ (bits >> 29)) * 0xBF58476D1CE4E5B9) >> 32);
    }
}
