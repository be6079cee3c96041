using System.Numerics;
using Isomer.Collections;

namespace Isomer.Structures.Colouring;

/// <summary>A numbered set with the weight of its uncovered vertices. The heaviest sort first.</summary>
internal readonly record struct WeighedSet(int Set, long Weight) : IComparable<WeighedSet>
{
    public int CompareTo(WeighedSet other) => other.Weight.CompareTo(Weight);
}

/// <summary>Stable sets of one graph, numbered as they come, each as a list and as bits.</summary>
internal sealed class StableSets(int order)
{
    private const int MostCells = 8_000_000;

    private Vec<int> vertices = new();
    private Vec<int> ends = new();
    private Vec<ulong> bits = new();

    public int Order => order;

    public int Words { get; } = Bits.WordsFor(order);

    public int Count => ends.Count;

    /// <summary>Whether the sets take as much memory as they should.</summary>
    public bool IsFull => vertices.Count + (2L * bits.Count) > MostCells;

    public ReadOnlySpan<int> this[int set] => vertices.Span[(set == 0 ? 0 : ends[set - 1])..ends[set]];

    public void Add(ReadOnlySpan<int> set)
    {
        int start = bits.Count;
        bits.GrowTo(start + Words, 0);
        foreach (int vertex in set)
        {
            vertices.Add(vertex);
            bits.Span[start..].Put(vertex);
        }
        ends.Add(vertices.Count);
    }

    public ReadOnlySpan<ulong> BitsOf(int set) => bits.Span.Slice(set * Words, Words);

    public long WeightOf(int set, long[] weights)
    {
        long weight = 0;
        foreach (int vertex in this[set]) weight += weights[vertex];
        return weight;
    }

    public long WeightWithin(int set, ReadOnlySpan<ulong> part, long[] weights)
    {
        long weight = 0;
        var row = BitsOf(set);
        for (int word = 0; word < row.Length; word++)
        {
            for (ulong both = row[word] & part[word]; both != 0; both &= both - 1)
                weight += weights[(word << 6) + BitOperations.TrailingZeroCount(both)];
        }
        return weight;
    }
}
