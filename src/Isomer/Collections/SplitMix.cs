namespace Isomer.Collections;

/// <summary>The SplitMix64 generator: a 64-bit seed gives the same numbers on every platform and release.</summary>
internal sealed class SplitMix(ulong seed)
{
    private ulong state = seed;

    /// <summary>A number from 0 up to, but not including, a positive count.</summary>
    public long Below(long count) => (long)Math.BigMul(Next(), (ulong)count, out _);

    public int Below(int count) => (int)Below((long)count);

    /// <summary>So many different numbers below a count, in random order.</summary>
    public long[] Sample(int size, long count)
    {
        // A partial shuffle of 0 to count - 1 that stores only the places which it has changed.
        Dictionary<long, long> moved = [];
        long[] sample = new long[size];
        for (int i = 0; i < size; i++)
        {
            long place = i + Below(count - i);
            sample[i] = moved.GetValueOrDefault(place, place);
            moved[place] = moved.GetValueOrDefault(i, i);
        }
        return sample;
    }

    public bool NextBool() => (Next() & 1) == 1;

    private ulong Next()
    {
        state = unchecked(state + 0x9E3779B97F4A7C15);
        ulong bits = state;
        bits = unchecked((bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9);
        bits = unchecked((bits ^ (bits >> 27)) * 0x94D049BB133111EB);
        return bits ^ (bits >> 31);
    }
}
