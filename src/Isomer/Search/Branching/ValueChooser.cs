using System.Diagnostics;
using Isomer.Collections;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>Turns a value choice into a decision on a variable that is not fixed.</summary>
internal sealed class ValueChooser(Store store, SplitMix random)
{
    // An equality literal lasts for good, and random values of a wide domain would call for new ones without end.
    private const int MostRandomEqualities = 10_000;

    private int randomEqualities;

    public SplitMix Random => random;

    public Atom Choose(View view, ValueChoice choice)
    {
        // A view's scale is positive, so its variable has the same order of values.
        var x = view.Var;
        Debug.Assert(!store.IsFixed(x));
        long mean = store.Min(x) + ((store.Max(x) - store.Min(x)) >> 1);
        var lowerHalf = ((View)x).AtMost(mean);
        return choice switch
        {
            ValueChoice.Min => Equal(x, store.Min(x)),
            ValueChoice.Max => Equal(x, store.Max(x)),
            ValueChoice.Median => Equal(x, Median(x)),
            ValueChoice.Middle => Equal(x, Middle(x, mean)),
            ValueChoice.Random => AtRandomValue(x),
            ValueChoice.Split => lowerHalf,
            ValueChoice.ReverseSplit => !lowerHalf,
            ValueChoice.SplitRandom => random.NextBool() ? lowerHalf : !lowerHalf,
            ValueChoice.Interval => FirstInterval(x) ?? lowerHalf,
            ValueChoice.ExcludeMin => !Equal(x, store.Min(x)),
            ValueChoice.ExcludeMax => !Equal(x, store.Max(x)),
            ValueChoice.ExcludeMedian => !Equal(x, Median(x)),
            _ => !AtRandomValue(x),
        };
    }

    /// <summary>The atom that fixes x to a remaining value.</summary>
    private Atom Equal(IntVar x, long value)
    {
        if (store.TryFindEquality(x, value, out var equality)) return store.AtomOf(equality);
        if (value == store.Min(x)) return ((View)x).AtMost(value);
        return value == store.Max(x) ? new Atom(x, value) : store.AtomOf(store.Equality(x, value));
    }

    /// <summary>The atom that fixes x to a random value or, once there are too many such, splits it there.</summary>
    private Atom AtRandomValue(IntVar x)
    {
        long value = ValueAt(x, random.Below(store.Size(x)));
        bool needsLiteral = value > store.Min(x) && value < store.Max(x) && !store.TryFindEquality(x, value, out _);
        if (!needsLiteral) return Equal(x, value);
        if (randomEqualities == MostRandomEqualities) return random.NextBool() ? new(x, value) : !new Atom(x, value);
        randomEqualities++;
        return Equal(x, value);
    }

    private long Median(IntVar x) => ValueAt(x, (store.Size(x) - 1) / 2);

    /// <summary>The value nearest to the mean of the bounds, the lower of two that are as near.</summary>
    private long Middle(IntVar x, long mean)
    {
        long rank = store.CountUpTo(x, mean);
        long below = ValueAt(x, rank - 1);
        long above = ValueAt(x, rank);
        return below - store.Min(x) >= store.Max(x) - above ? below : above;
    }

    /// <summary>The remaining value with a given number of smaller ones.</summary>
    private long ValueAt(IntVar x, long rank)
    {
        long low = store.Min(x) + rank, high = store.Max(x);
        if (store.CountUpTo(x, low) > rank) return low;
        while (high - low > 1)
        {
            long middle = low + ((high - low) >> 1);
            if (store.CountUpTo(x, middle) > rank) high = middle;
            else low = middle;
        }
        return high;
    }

    /// <summary>The atom that keeps x below its first hole, if it has one.</summary>
    private Atom? FirstInterval(IntVar x)
    {
        long low = store.Min(x), high = store.Max(x) + 1;
        while (high - low > 1)
        {
            long middle = low + ((high - low) >> 1);
            if (store.CountUpTo(x, middle) == middle - store.Min(x) + 1) low = middle;
            else high = middle;
        }
        return low < store.Max(x) ? ((View)x).AtMost(low) : null;
    }
}
