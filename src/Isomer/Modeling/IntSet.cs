using System.Diagnostics;
using System.Globalization;

namespace Isomer.Modeling;

/// <summary>The integers from <paramref name="Min"/> to <paramref name="Max"/>.</summary>
internal readonly record struct Interval(Bound Min, Bound Max);

/// <summary>An immutable set of integers, held as ascending intervals with gaps between them.</summary>
internal sealed class IntSet
{
    // Beyond this many intervals, values are counted by prefix sums.
    private const int MostIntervalsScanned = 16;

    private readonly Interval[] intervals;

    // Made on first use. Threads that race for it compute the same.
    private long[]? prefixCounts;

    private IntSet(Interval[] intervals)
    {
        this.intervals = intervals;
        Min = intervals.Length == 0 ? 1 : intervals[0].Min;
        Max = intervals.Length == 0 ? 0 : intervals[^1].Max;
    }

    public static IntSet Empty { get; } = new([]);

    public static IntSet Boolean { get; } = new([new(0, 1)]);

    public static IntSet All { get; } = new([new(Bound.MinusInfinity, Bound.PlusInfinity)]);

    public Bound Min { get; }

    public Bound Max { get; }

    public ReadOnlySpan<Interval> Intervals => intervals;

    public bool IsEmpty => intervals.Length == 0;

    public bool IsRange => intervals.Length == 1;

    public bool IsSingleton => Min == Max;

    public bool IsBoolean => Min == 0 && Max == 1;

    public bool IsBounded => Min.Fits && Max.Fits;

    /// <summary>The distance between the ends of a bounded set.</summary>
    public long Span => Max.Value - Min.Value;

    /// <summary>The largest absolute value of a member.</summary>
    public Bound Magnitude => Bound.Max(-Min, Max);

    /// <summary>The number of values, or more than any bounded set has if this one is not bounded.</summary>
    public long Count => IsBounded ? CountBetween(Min.Value, Max.Value) : long.MaxValue;

    /// <summary>The members of a bounded set, in ascending order.</summary>
    public IEnumerable<long> Values
    {
        get
        {
            foreach (var (min, max) in intervals)
                for (long value = min.Value; value <= max; value++) yield return value;
        }
    }

    public static IntSet Range(Bound min, Bound max)
    {
        if (min > max) return Empty;
        return min == 0 && max == 1 ? Boolean : new([new(min, max)]);
    }

    public static IntSet From(Bound min) => Range(min, Bound.PlusInfinity);

    public static IntSet UpTo(Bound max) => Range(Bound.MinusInfinity, max);

    public static IntSet Of(params IEnumerable<long> values) => Of(values.Select(value => new Interval(value, value)));

    /// <summary>The union of intervals in any order; empty ones are passed over.</summary>
    public static IntSet Of(IEnumerable<Interval> parts)
    {
        Interval[] sorted = [.. parts];
        Array.Sort(Array.ConvertAll(sorted, part => part.Min.IsAbsent ? long.MinValue : part.Min.Value), sorted);
        int count = 0;
        foreach (var part in sorted)
        {
            if (part.Min > part.Max) continue;
            if (count == 0 || part.Min.Shift(-1) > sorted[count - 1].Max) sorted[count++] = part;
            else if (part.Max > sorted[count - 1].Max) sorted[count - 1] = new(sorted[count - 1].Min, part.Max);
        }
        return new(sorted[..count]);
    }

    public bool Contains(long value) => value >= Min && value <= Max && intervals[IndexReaching(value)].Min <= value;

    /// <summary>The least member from a value on.</summary>
    public long FirstFrom(long value)
    {
        Debug.Assert(value <= Max);
        var start = intervals[IndexReaching(value)].Min;
        return start > value ? start.Value : value;
    }

    /// <summary>The greatest member up to a value.</summary>
    public long LastUpTo(long value)
    {
        Debug.Assert(value >= Min);
        if (value >= Max) return Max.Value;
        int index = IndexReaching(value);
        return intervals[index].Min <= value ? value : intervals[index - 1].Max.Value;
    }

    public long CountBetween(long min, long max)
    {
        long count = 0;
        int first = IndexReaching(min);
        if (intervals.Length - first > MostIntervalsScanned && intervals[first + 1].Max < max)
        {
            int last = Math.Min(IndexReaching(max), intervals.Length - 1);
            prefixCounts ??= CountPrefixes();
            count = intervals[first].Max.Value - Bound.Max(min, intervals[first].Min).Value + 1;
            count += unchecked(prefixCounts[last] - prefixCounts[first + 1]);
            first = last;
        }
        for (int i = first; i < intervals.Length && intervals[i].Min <= max; i++)
            count += Bound.Min(max, intervals[i].Max).Value - Bound.Max(min, intervals[i].Min).Value + 1;
        return count;
    }

    /// <summary>The intersection; this very object if that is all of it.</summary>
    public IntSet Intersect(Bound min, Bound max)
    {
        if (min <= Min && max >= Max) return this;
        return IsRange ? Range(Bound.Max(min, Min), Bound.Min(max, Max)) : Intersect(Range(min, max));
    }

    /// <inheritdoc cref="Intersect(Bound, Bound)"/>
    public IntSet Intersect(IntSet other)
    {
        if (other.IsRange && other.Min <= Min && other.Max >= Max) return this;
        List<Interval> common = [];
        int i = other.Min.IsAbsent ? 0 : IndexReaching(other.Min.Value);
        int j = Min.IsAbsent ? 0 : other.IndexReaching(Min.Value);
        while (i < intervals.Length && j < other.intervals.Length)
        {
            var mine = intervals[i];
            var theirs = other.intervals[j];
            var overlap = new Interval(Bound.Max(mine.Min, theirs.Min), Bound.Min(mine.Max, theirs.Max));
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
        var next = Bound.MinusInfinity;
        foreach (var (min, max) in intervals)
        {
            if (min > next) gaps.Add(new(next, min.Shift(-1)));
            next = max.Shift(1);
        }
        if (next < Bound.PlusInfinity) gaps.Add(new(next, Bound.PlusInfinity));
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
                low.IsAbsent ? Bound.MinusInfinity : IntMath.CeilDiv(low.Value - offset, scale),
                high.IsAbsent ? Bound.PlusInfinity : IntMath.FloorDiv(high.Value - offset, scale));
        }));
    }

    public bool IsSubsetOf(IntSet other) => Intersect(other) == this;

    public bool SetEquals(IntSet other) => Intervals.SequenceEqual(other.intervals);

    /// <summary>The set in MiniZinc's notation.</summary>
    public override string ToString()
    {
        if (IsRange && !IsSingleton) return $"{Min}..{Max}";
        if (Count > Limits.SetUniverse)
            return string.Join(" union ", intervals.Select(part => Range(part.Min, part.Max)));
        return "{" + string.Join(',', Values.Select(value => value.ToString(CultureInfo.InvariantCulture))) + "}";
    }

    /// <summary>The values before each interval, but for those of the first, which may have no end.</summary>
    private long[] CountPrefixes()
    {
        long[] counts = new long[intervals.Length];
        for (int i = 2; i < counts.Length; i++)
            counts[i] = unchecked(counts[i - 1] + intervals[i - 1].Max.Value - intervals[i - 1].Min.Value + 1);
        return counts;
    }

    /// <summary>The index of the first interval that ends at or after a value.</summary>
    private int IndexReaching(long value)
    {
        int low = 0;
        int high = intervals.Length;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            if (intervals[middle].Max < value) low = middle + 1;
            else high = middle;
        }
        return low;
    }
}
