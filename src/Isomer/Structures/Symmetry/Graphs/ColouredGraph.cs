namespace Isomer.Structures.Symmetry;

/// <summary>One direction of an edge.</summary>
internal readonly record struct Arc(int Target, int Label);

/// <summary>An undirected graph with coloured vertices and labelled edges, at most one between two vertices.</summary>
/// <param name="Colours">The colour of each vertex, counting from 0.</param>
/// <param name="Starts">Where each vertex's arcs begin, and where the last one's end.</param>
/// <param name="Arcs">The arcs of all vertices.</param>
/// <param name="LabelCount">One more than the largest label.</param>
internal sealed record ColouredGraph(int[] Colours, int[] Starts, Arc[] Arcs, int LabelCount)
{
    public int VertexCount => Colours.Length;

    public ReadOnlySpan<Arc> ArcsOf(int vertex) => Arcs.AsSpan(Starts[vertex], Starts[vertex + 1] - Starts[vertex]);
}
