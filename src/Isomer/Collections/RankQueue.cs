using System.Numerics;

namespace Isomer.Collections;

/// <summary>A set of small numbers that gives up its largest first.</summary>
internal sealed class RankQueue(int capacity)
{
    private readonly ulong[] words = new ulong[(capacity / 64) + 1];
    private int highestWord = -1;

    public void Add(int rank)
    {
        words[rank >> 6] |= 1UL << rank;
        highestWord = Math.Max(highestWord, rank >> 6);
    }

    public bool TryTake(out int rank)
    {
        for (; highestWord >= 0; highestWord--)
        {
            if (words[highestWord] == 0) continue;
            rank = (highestWord << 6) + BitOperations.Log2(words[highestWord]);
            words[highestWord] ^= 1UL << rank;
            return true;
        }
        rank = 0;
        return false;
    }

    public void Clear()
    {
        Array.Clear(words, 0, highestWord + 1);
        highestWord = -1;
    }
}
