using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Isomer.Collections;

namespace Isomer.Structures.Colouring;

/// <summary>
/// The domains of a colouring search, with the choice of the next vertex. They are stored by colour, as sets of
/// vertices, so that forward checking and dominance take a few words whatever the number of colours.
/// </summary>
internal sealed class ColourDomains
{
    private readonly Vertex[] vertices;

    // The bits of each open vertex's rank, a float that is not negative; the least is chosen.
    private readonly int[] ranks;
    private readonly ulong[] lastColourLeft;

    public ColourDomains(ListColouring problem, Branching branching)
    {
        int order = problem.Graph.Order;
        Holders = new BitMatrix(problem.ColourCount, order);
        problem.Holders.Cells.CopyTo(Holders.Cells, 0);
        Open = new ulong[Holders.Words];
        lastColourLeft = new ulong[Holders.Words];
        ranks = new int[((order / Vector<int>.Count) + 1) * Vector<int>.Count];
        vertices = Array.ConvertAll(problem.Graph.Neighbours, neighbours => branching switch
        {
            Branching.InputOrder => new Vertex { Divisor = float.PositiveInfinity },
            Branching.Dsatur => new Vertex { Divisor = 1, TieBreak = 1 - ((neighbours.Length + 1f) / (order + 1)) },
            _ => new Vertex { Divisor = Math.Max(neighbours.Length, 0.5f) },
        });
    }

    /// <summary>For each colour, the vertices that may still take it.</summary>
    public BitMatrix Holders { get; }

    /// <summary>The vertices that have yet to be branched on.</summary>
    public ulong[] Open { get; }

    /// <summary>Starts afresh on some vertices, with the domains that <see cref="Holders"/> has now.</summary>
    public void Reset(ReadOnlySpan<ulong> open)
    {
        open.CopyTo(Open);
        Array.Fill(ranks, int.MaxValue);
        Array.Clear(lastColourLeft);
        foreach (ref var vertex in vertices.AsSpan()) vertex.Size = 0;
        for (int vertex = open.FirstFrom(0); vertex >= 0; vertex = open.FirstFrom(vertex + 1)) Reopen(vertex);
        for (int colour = 0; colour < Holders.Rows; colour++)
            for (int word = 0; word < Open.Length; word++) Resize(word, Holders[colour][word] & Open[word], +1);
    }

    /// <summary>Takes the open vertex of least rank out of the open ones; -1 if there is none.</summary>
    public int CloseBest()
    {
        var least = new Vector<int>(int.MaxValue);
        foreach (var group in MemoryMarshal.Cast<int, Vector<int>>(ranks.AsSpan())) least = Vector.Min(least, group);
        int best = int.MaxValue;
        for (int lane = 0; lane < Vector<int>.Count; lane++) best = Math.Min(best, least[lane]);
        if (best == int.MaxValue) return -1;
        int vertex = ranks.AsSpan().IndexOf(best);
        ranks[vertex] = int.MaxValue;
        Open.Drop(vertex);
        return vertex;
    }

    public void Reopen(int vertex)
    {
        Open.Put(vertex);
        ranks[vertex] = vertices[vertex].Rank;
    }

    /// <summary>
    /// Takes a colour from open neighbours and notes which lost it; or changes nothing and returns one that would be
    /// left with none.
    /// </summary>
    public int ForwardCheck(ReadOnlySpan<ulong> neighbours, int colour, Span<ulong> losers)
    {
        var holders = Holders[colour];
        for (int word = 0; word < losers.Length; word++)
        {
            losers[word] = neighbours[word] & holders[word] & Open[word];
            ulong wiped = losers[word] & lastColourLeft[word];
            if (wiped != 0) return (word << 6) + BitOperations.TrailingZeroCount(wiped);
        }
        for (int word = 0; word < losers.Length; word++)
        {
            holders[word] ^= losers[word];
            Resize(word, losers[word], -1);
        }
        return -1;
    }

    public void GiveBack(int colour, ReadOnlySpan<ulong> losers)
    {
        var holders = Holders[colour];
        for (int word = 0; word < losers.Length; word++)
        {
            holders[word] ^= losers[word];
            Resize(word, losers[word], +1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Resize(int word, ulong members, int change)
    {
        ulong singles = lastColourLeft[word] & ~members;
        for (; members != 0; members &= members - 1)
        {
            int bit = BitOperations.TrailingZeroCount(members);
            int index = (word << 6) + bit;
            ref var vertex = ref vertices[index];
            vertex.Size += change;
            singles |= (vertex.Size == 1 ? 1UL : 0) << bit;
            ranks[index] = vertex.Rank;
        }
        lastColourLeft[word] = singles;
    }

    private struct Vertex
    {
        public int Size;
        public float Divisor;
        public float TieBreak;

        public readonly int Rank => BitConverter.SingleToInt32Bits((Size / Divisor) + TieBreak);
    }
}
