using System.Runtime.InteropServices;
using Isomer.Collections;

namespace Isomer.Structures.Symmetry;

/// <summary>
/// What a colour or a label stands for: a kind from 0 on, and two numbers. Equal tags get equal numbers, and no others
/// do.
/// </summary>
internal readonly record struct Tag(int Kind, Int128 First = default, Int128 Second = default)
{
    public override int GetHashCode() =>
        unchecked((int)((((ulong)First * 0x9E3779B97F4A7C15) + ((ulong)Second * 0xBF58476D1CE4E5B9)) >> 32) + Kind);
}

/// <summary>Collects the vertices and edges of a <see cref="ColouredGraph"/>.</summary>
internal sealed class GraphBuilder
{
    private const int ParallelEdges = -1;

    private readonly Dictionary<Tag, int> numbers = [];
    private (Tag Tag, int Number) latest = (new Tag(ParallelEdges, -1), 0);
    private Vec<int> colours = new();
    private Vec<(int From, int To, int Label)> edges = new();

    public int AddVertex(Tag colour)
    {
        colours.Add(NumberOf(colour));
        return colours.Count - 1;
    }

    public void AddEdge(int from, int to, Tag label = default) => edges.Add((from, to, NumberOf(label)));

    public ColouredGraph Build()
    {
        int[] starts = new int[colours.Count + 1];
        foreach (var (from, to, _) in edges.Span)
        {
            starts[from]++;
            starts[to]++;
        }
        for (int vertex = 1; vertex < starts.Length; vertex++) starts[vertex] += starts[vertex - 1];
        var arcs = new Arc[2 * edges.Count];
        foreach (var (from, to, label) in edges.Span)
        {
            arcs[--starts[from]] = new Arc(to, label);
            arcs[--starts[to]] = new Arc(from, label);
        }
        MergeParallelArcs(starts, arcs);
        return new ColouredGraph(colours.Span.ToArray(), starts, arcs, numbers.Count);
    }

    private int NumberOf(Tag tag)
    {
        if (tag == latest.Tag) return latest.Number;
        ref int number = ref CollectionsMarshal.GetValueRefOrAddDefault(numbers, tag, out bool exists);
        if (!exists) number = numbers.Count - 1;
        latest = (tag, number);
        return number;
    }

    /// <summary>Replaces the arcs to one target by a single one, whose label stands for all of theirs.</summary>
    private void MergeParallelArcs(int[] starts, Arc[] arcs)
    {
        int[] seenFrom = new int[colours.Count];
        int count = 0;
        for (int vertex = 0; vertex < colours.Count; vertex++)
        {
            var own = arcs.AsSpan(starts[vertex]..starts[vertex + 1]);
            bool hasParallels = false;
            foreach (var arc in own)
            {
                hasParallels |= seenFrom[arc.Target] == vertex + 1;
                seenFrom[arc.Target] = vertex + 1;
            }
            if (hasParallels) own.Sort(static (a, b) => a.Target != b.Target ? a.Target - b.Target : a.Label - b.Label);
            starts[vertex] = count;
            foreach (var arc in own)
            {
                if (count == starts[vertex] || arcs[count - 1].Target != arc.Target)
                {
                    arcs[count++] = arc;
                    continue;
                }
                int label = NumberOf(new Tag(ParallelEdges, arcs[count - 1].Label, arc.Label));
                arcs[count - 1] = arc with { Label = label };
            }
        }
        starts[^1] = count;
    }
}
