using System.Globalization;

namespace Isomer.Modeling;

/// <summary>The integers from <paramref name="Min"/> to <paramref name="Max"/>.</summary>
internal readonly record struct Interval(long Min, long Max);

/// <summary>An immutable set of integers, held as ascending intervals with gaps between them.</summary>
internal sealed class IntSet
{
    private readonly Interval[] intervals;

    private IntSet(Interval[] intervals)
    {
        this.intervals = intervals;
        (Min, Max) = intervals.Length == 0 ? (1, 0) : (intervals[0].Min, intervals[^1].Max);
    }

    public static IntSet Empty { get; } = new([]);

    public static IntSet Boolean { get; } = new([new(0, 1)]);

    public static IntSet All { get; } = new([new(-Limits.Infinity, Limits.Infinity)]);

    public long Min { get; }

    public long Max { get; }

    public ReadOnlySpan<Interval> Intervals => intervals;

    public bool IsEmpty => intervals.Length == 0;

    public bool IsRange => intervals.Length == 1;

    public bool IsSingleton => Min == Max;

    public bool IsBoolean => Min == 0 && Max == 1;

    public bool IsBounded => Limits.Fits(Min) && Limits.Fits(Max);

    /// <summary>The number of values, or <see cref="Limits.Infinity"/> if the set is not bounded.</summary>
    public long Count => IsBounded ? CountBetween(Min, Max) : Limits.Infinity;

    public IEnumerable<long> Values
    {
        get
        {
            foreach (var (min, max) in intervals)
                for (long value = min; value <= max; value++) yield return value;
        }
    }

    public static IntSet Range(long min, long max) => min > max ? Empty : min == 0 && max == 1 ? Boolean : new([new(min, max)]);

    public static IntSet Of(params IEnumerable<long> values) => Of(values.Select(value => new Interval(value, value)));

    /// <summary>The union of intervals in any order; empty ones are passed over.</summary>
    public static IntSet Of(IEnumerable<Interval> parts)
    {
        Interval[] sorted = [.. parts];
        Array.Sort(Array.ConvertAll(sorted, part => part.Min), sorted);
        int count = 0;
        foreach (var part in sorted)
        {
            if (part.Min > part.Max) continue;
            if (count == 0 || part.Min - 1 > sorted[count - 1].Max) sorted[count++] = part;
            else if (part.Max > sorted[count - 1].Max) sorted[count - 1] = new(sorted[count - 1].Min, part.Max);
        }
        return new(sorted[..count]);
    }

    public bool Contains(long value) => value >= Min && value <= Max && FirstFrom(value) == value;

    /// <summary>The least member from a value on, which must not exceed <see cref="Max"/>.</summary>
    public long FirstFrom(long value) => Math.Max(value, intervals[IndexReaching(value)].Min);

    /// <summary>The greatest member up to a value, which must not be below <see cref="Min"/>.</summary>
    public long LastUpTo(long value)
    {
        if (value >= Max) return Max;
        int index = IndexReaching(value);
        return intervals[index].Min <= value ? value : intervals[index - 1].Max;
    }

    public long CountBetween(long min, long max)
    {
        long count = 0;
        for (int i = IndexReaching(min); i < intervals.Length && intervals[i].Min <= max; i++)
            count += Math.Min(max, intervals[i].Max) - Math.Max(min, intervals[i].Min) + 1;
        return count;
    }

    /// <summary>The intersection; this very object if that is all of it.</summary>
    public IntSet Intersect(long min, long max)
    {
        if (min <= Min && max >= Max) return this;
        return IsRange ? Range(Math.Max(min, Min), Math.Min(max, Max)) : Intersect(Range(min, max));
    }

    /// <inheritdoc cref="Intersect(long, long)"/>
    public IntSet Intersect(IntSet other)
    {
        if (other.IsRange && other.Min <= Min && other.Max >= Max) return this;
        List<Interval> common = [];
        for (int i = 0, j = 0; i < intervals.Length && j < other.intervals.Length;)
        {
            var (mine, theirs) = (intervals[i], other.intervals[j]);
            var overlap = new Interval(Math.Max(mine.Min, theirs.Min), Math.Min(mine.Max, theirs.Max));
            if (overlap.Min <= overlap.Max) common.Add(overlap);
            if (mine.Max < theirs.Max) i++;
            else j++;
        }
        Interval[] result = [.. common];
        return Intervals.SequenceEqual(result) ? this : new(result);
    }

    public IntSet Union(IntSet other) => Of(intervals.Concat(other.intervals));

    public IntSet Except(IntSet other) => Intersect(other.Complement());

    public IntSet Without(long value) => Contains(value) ? Except(Range(value, value)) : this;

    public IntSet Complement()
    {
        List<Interval> gaps = [];
        long next = -Limits.Infinity;
        foreach (var (min, max) in intervals)
        {
            if (min > next) gaps.Add(new(next, min - 1));
            next = max == Limits.Infinity ? max : max + 1;
        }
        if (next < Limits.Infinity) gaps.Add(new(next, Limits.Infinity));
        return new([.. gaps]);
    }

    public IntSet Negate() => Preimage(-1, 0);

    /// <summary>The values x for which scale · x + offset is a member.</summary>
    public IntSet Preimage(long scale, long offset)
    {
        if (scale == 1 && offset == 0) return this;
        return Of(Array.ConvertAll(intervals, part =>
        {
            var (low, high) = scale > 0 ? (part.Min, part.Max) : (part.Max, part.Min);
            return new Interval(
                Math.Abs(low) == Limits.Infinity ? -Limits.Infinity : IntMath.CeilDiv(low - offset, scale),
                Math.Abs(high) == Limits.Infinity ? Limits.Infinity : IntMath.FloorDiv(high - offset, scale));
        }));
    }

    public bool IsSubsetOf(IntSet other) => Intersect(other) == this;

    public bool SetEquals(IntSet other) => Intervals.SequenceEqual(other.intervals);

    /// <summary>The set in MiniZinc's notation.</summary>
    public override string ToString()
    {
        if (IsRange && !IsSingleton) return string.Create(CultureInfo.InvariantCulture, $"{Min}..{Max}");
        if (Count > Limits.SetUniverse) return string.Join(" union ", intervals.Select(part => Range(part.Min, part.Max)));
        return "{" + string.Join(',', Values.Select(value => value.ToString(CultureInfo.InvariantCulture))) + "}";
    }

    /// <summary>The index of the first interval that ends at or after a value.</summary>
    private int IndexReaching(long value)
    {
        int low = 0, high = intervals.Length;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            if (intervals[middle].Max < value) low = middle + 1;
            else high = middle;
        }
        return low;
    }
}
