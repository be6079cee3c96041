using Isomer.Collections;
using Isomer.Modeling;

namespace Isomer.Engine;

/// <summary>
/// The literals of one side of a variable, sorted by the lower bound that decides them. A rising bound walks up the
/// rungs and backtracking walks down, so a literal made in mid-search is kept right like any other.
/// </summary>
internal sealed class OrderLiterals
{
    public Vec<Rung> Rungs = new();

    /// <summary>How many rungs the lower bound has reached.</summary>
    public int Climbed;

    /// <summary>The values that the variable was declared with, if they have gaps.</summary>
    public IntSet? Domain;

    /// <summary>If not zero, the id announced when the variable is fixed; the next id announces a removed inner value.</summary>
    public int EventId;

    /// <summary>Whether each remaining value has its literal.</summary>
    public bool IsEncoded;

    public long FirstValueFrom(long bound) => Domain?.FirstFrom(bound) ?? bound;

    /// <summary>The index of the first rung at or above a bound.</summary>
    public int IndexOf(long bound)
    {
        if (Rungs.Count == 0) return 0;
        // Rungs of a fully encoded range are consecutive.
        ulong guess = unchecked((ulong)(bound - Rungs[0].Bound));
        if (guess < (ulong)Rungs.Count && Rungs[(int)guess].Bound == bound) return (int)guess;
        int low = 0, high = Rungs.Count;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            if (Rungs[middle].Bound < bound) low = middle + 1;
            else high = middle;
        }
        return low;
    }

    public Rung Find(long bound)
    {
        int index = IndexOf(bound);
        return index < Rungs.Count && Rungs[index].Bound == bound ? Rungs[index] : new Rung(bound);
    }

    public ref Rung FindOrAdd(long bound, long currentMin)
    {
        int index = IndexOf(bound);
        if (index == Rungs.Count || Rungs[index].Bound != bound)
        {
            Rungs.Insert(index, new Rung(bound));
            if (bound <= currentMin) Climbed++;
        }
        return ref Rungs[index];
    }

    public void RemoveEmptyRungs(long currentMin)
    {
        int kept = 0;
        Climbed = 0;
        foreach (var rung in Rungs.Span)
        {
            if (rung.Reached == Rung.None && rung.ValueBelow == Rung.None) continue;
            Rungs[kept++] = rung;
            if (rung.Bound <= currentMin) Climbed++;
        }
        Rungs.Truncate(kept);
    }
}

/// <summary>What becomes known when the lower bound of x reaches <see cref="Bound"/>.</summary>
internal struct Rung(long bound)
{
    public readonly long Bound = bound;

    /// <summary>[x ≥ Bound], which turns true.</summary>
    public Lit Reached = None;

    /// <summary>[x = Bound - 1], which turns false.</summary>
    public Lit ValueBelow = None;

    /// <summary>Stands for a missing literal. Being neither open nor false, it needs no test of its own in most loops.</summary>
    public static Lit None => Lit.True;
}
