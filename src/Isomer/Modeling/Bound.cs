using System.Globalization;

namespace Isomer.Modeling;

/// <summary>
/// One end of a range of integers, which may be absent. It can be compared and negated, but it has no sums or products,
/// so an absent end cannot wrap: whoever computes with it has to take its <see cref="Value"/> first.
/// </summary>
internal readonly record struct Bound : IComparable<Bound>
{
    private const long Infinity = long.MaxValue;

    private readonly long value;

    private Bound(long value) => this.value = Math.Max(value, -Infinity);

    /// <summary>The lower end of a range that has none.</summary>
    public static Bound MinusInfinity => new(-Infinity);

    /// <summary>The upper end of a range that has none.</summary>
    public static Bound PlusInfinity => new(Infinity);

    public bool IsAbsent => value is Infinity or (-Infinity);

    /// <summary>Whether it is a number that a variable can take.</summary>
    public bool Fits => Limits.Fits(value);

    /// <exception cref="InvalidOperationException">It is absent.</exception>
    public long Value => IsAbsent ? ThrowAbsent() : value;

    /// <summary>
    /// The value, or one just beyond any variable's, for the saturating operations of <see cref="IntMath"/>.
    /// </summary>
    public long Saturated => Math.Clamp(value, -IntMath.Saturated, IntMath.Saturated);

    /// <summary>The nearest float, which is infinite for an absent bound.</summary>
    public double AsFloat => IsAbsent ? value * double.PositiveInfinity : value;

    public static implicit operator Bound(long value) => new(value);

    public static Bound operator -(Bound bound) => new(-bound.value);

    public static bool operator <(Bound a, Bound b) => a.value < b.value;

    public static bool operator <=(Bound a, Bound b) => a.value <= b.value;

    public static bool operator >(Bound a, Bound b) => a.value > b.value;

    public static bool operator >=(Bound a, Bound b) => a.value >= b.value;

    public static Bound Min(Bound a, Bound b) => a <= b ? a : b;

    public static Bound Max(Bound a, Bound b) => a >= b ? a : b;

    /// <summary>The bound moved by an offset. An absent one stays absent.</summary>
    public Bound Shift(long offset) => IsAbsent ? this : checked(value + offset);

    public int CompareTo(Bound other) => value.CompareTo(other.value);

    public override string ToString() =>
        IsAbsent ? (value < 0 ? "-infinity" : "infinity") : value.ToString(CultureInfo.InvariantCulture);

    private static long ThrowAbsent() => throw new InvalidOperationException("an absent bound was used as a number");
}
