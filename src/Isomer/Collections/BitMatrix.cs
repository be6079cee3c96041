using System.Numerics;

namespace Isomer.Collections;

/// <summary>Rows of bits, all of one length, in one array.</summary>
internal sealed class BitMatrix(int rows, int columns)
{
    public ulong[] Cells { get; } = new ulong[(long)rows * Bits.WordsFor(columns)];

    public int Rows => rows;

    public int Words { get; } = Bits.WordsFor(columns);

    public Span<ulong> this[int row] => Cells.AsSpan(row * Words, Words);
}

/// <summary>Sets of small numbers as words of bits.</summary>
internal static class Bits
{
    public static int WordsFor(int count) => (count + 63) >> 6;

    /// <summary>The set of all numbers below a count.</summary>
    public static ulong[] Full(int count)
    {
        ulong[] set = new ulong[WordsFor(count)];
        Array.Fill(set, ulong.MaxValue);
        if (count % 64 != 0) set[^1] = (1UL << count) - 1;
        return set;
    }

    public static bool Has(this ReadOnlySpan<ulong> set, int member) => (set[member >> 6] >> member & 1) != 0;

    public static void Put(this Span<ulong> set, int member) => set[member >> 6] |= 1UL << member;

    public static void Drop(this Span<ulong> set, int member) => set[member >> 6] &= ~(1UL << member);

    public static int Size(this ReadOnlySpan<ulong> set)
    {
        int size = 0;
        foreach (ulong word in set) size += BitOperations.PopCount(word);
        return size;
    }

    /// <summary>The least member from a number on, or -1.</summary>
    public static int FirstFrom(this ReadOnlySpan<ulong> set, int from)
    {
        for (int word = from >> 6; word < set.Length; word++)
        {
            ulong bits = set[word] >> from << from;
            if (bits != 0) return (word << 6) + BitOperations.TrailingZeroCount(bits);
            from = 0;
        }
        return -1;
    }

    public static int[] Members(this ReadOnlySpan<ulong> set)
    {
        int[] members = new int[set.Size()];
        int member = -1;
        for (int i = 0; i < members.Length; i++)
        {
            member = set.FirstFrom(member + 1);
            members[i] = member;
        }
        return members;
    }

    public static void Keep(this Span<ulong> set, ReadOnlySpan<ulong> other)
    {
        for (int word = 0; word < set.Length; word++) set[word] &= other[word];
    }

    public static void PutAll(this Span<ulong> set, ReadOnlySpan<ulong> other)
    {
        for (int word = 0; word < set.Length; word++) set[word] |= other[word];
    }

    public static void DropAll(this Span<ulong> set, ReadOnlySpan<ulong> other)
    {
        for (int word = 0; word < set.Length; word++) set[word] &= ~other[word];
    }
}
