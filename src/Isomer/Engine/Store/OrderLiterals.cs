using Isomer.Collections;
using Isomer.Modeling;

namespace Isomer.Engine;

/// <summary>
/// The order and equality literals of one side of a variable, sorted by the lower bound that decides them. A rising
/// bound passes them upward and backtracking downward, so a literal made in mid-search is kept right like any other.
/// </summary>
internal sealed class OrderLiterals
{
    public Vec<OrderEntry> Entries = new();

    /// <summary>How many entries the lower bound has reached.</summary>
    public int ReachedCount;

    /// <summary>The values that the variable was declared with, if they have gaps.</summary>
    public IntSet? Domain;

    /// <summary>If not zero, the id announced when the variable is fixed; the next id announces a new hole.</summary>
    public int EventId;

    /// <summary>Whether each remaining value has its literal.</summary>
    public bool IsEncoded;

    public long FirstValueFrom(long bound) => Domain?.FirstFrom(bound) ?? bound;

    /// <summary>The index of the first entry at or above a bound.</summary>
    public int IndexOf(long bound)
    {
        if (Entries.Count == 0) return 0;
        // The entries of a fully encoded range are consecutive.
        ulong guess = unchecked((ulong)(bound - Entries[0].Bound));
        if (guess < (ulong)Entries.Count && Entries[(int)guess].Bound == bound) return (int)guess;
        int low = 0, high = Entries.Count;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            if (Entries[middle].Bound < bound) low = middle + 1;
            else high = middle;
        }
        return low;
    }

    public OrderEntry Find(long bound)
    {
        int index = IndexOf(bound);
        return index < Entries.Count && Entries[index].Bound == bound ? Entries[index] : new OrderEntry(bound);
    }

    public ref OrderEntry FindOrAdd(long bound, long currentMin)
    {
        int index = IndexOf(bound);
        if (index == Entries.Count || Entries[index].Bound != bound)
        {
            Entries.Insert(index, new OrderEntry(bound));
            if (bound <= currentMin) ReachedCount++;
        }
        return ref Entries[index];
    }

    public void RemoveEmptyEntries(long currentMin)
    {
        int kept = 0;
        ReachedCount = 0;
        foreach (var entry in Entries.Span)
        {
            if (entry.Reached == OrderEntry.None && entry.ValueBelow == OrderEntry.None) continue;
            Entries[kept++] = entry;
            if (entry.Bound <= currentMin) ReachedCount++;
        }
        Entries.Truncate(kept);
    }
}

/// <summary>What becomes known when the lower bound of x reaches <see cref="Bound"/>.</summary>
internal struct OrderEntry(long bound)
{
    public readonly long Bound = bound;

    /// <summary>[x ≥ Bound], which turns true.</summary>
    public Lit Reached = None;

    /// <summary>[x = Bound - 1], which turns false.</summary>
    public Lit ValueBelow = None;

    /// <summary>A missing literal. Being neither open nor false, it needs no test of its own in most loops.</summary>
    public static Lit None => Lit.True;
}
