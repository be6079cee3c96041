using System.Numerics;
using Isomer.Collections;

namespace Isomer.Structures.CostNetworks;

/// <summary>
/// Upper bounds by sets of bits. A set has one place, where it replaces the one before; the table grows with its use,
/// up to a cap.
/// </summary>
internal sealed class StateCache(int words)
{
    private const int FirstPlaces = 1 << 6, MostWords = 1 << 22, Growth = 4;

    // Each place has a bound and then its set. No set that is looked up is empty, as those of the free places are.
    private ulong[] table = new ulong[FirstPlaces * (words + 1)];
    private int places = FirstPlaces;
    private long stores;

    /// <summary>The largest integer if the set is not there.</summary>
    public long Find(ReadOnlySpan<ulong> key)
    {
        var place = PlaceOf(key);
        return place[1..].SequenceEqual(key) ? (long)place[0] : long.MaxValue;
    }

    public void Store(ReadOnlySpan<ulong> key, long bound)
    {
        stores++;
        if (stores > places && (long)table.Length * Growth <= MostWords) Grow();
        Put(key, (ulong)bound);
    }

    private void Put(ReadOnlySpan<ulong> key, ulong bound)
    {
        var place = PlaceOf(key);
        place[0] = bound;
        key.CopyTo(place[1..]);
    }

    private void Grow()
    {
        ulong[] old = table;
        places *= Growth;
        table = new ulong[places * (words + 1)];
        for (int start = 0; start < old.Length; start += words + 1)
        {
            var key = old.AsSpan(start + 1, words);
            if (key.FirstFrom(0) >= 0) Put(key, old[start]);
        }
    }

    private Span<ulong> PlaceOf(ReadOnlySpan<ulong> key)
    {
        ulong hash = 0;
        foreach (ulong word in key) hash = unchecked((BitOperations.RotateLeft(hash, 29) ^ word) * 0x9E3779B97F4A7C15);
        int place = (int)Math.BigMul(hash, (ulong)places, out _);
        return table.AsSpan(place * (words + 1), words + 1);
    }
}
