using Isomer.Collections;

namespace Isomer.Structures.Colouring;

/// <summary>
/// The core of a reduction as a graph without lists. Each colour that some vertex lacks gets an anchor: a vertex next
/// to those that lack it and to the other anchors. If some number of colours is too few for this graph, and is no less
/// than the reduction's, then so many of the first colours are too few for the problem.
/// </summary>
internal sealed class AnchoredCore
{
    private readonly Reduction reduction;
    private readonly int[] core;
    private readonly int[] anchoredColours;

    private AnchoredCore(Reduction reduction, int[] core, ListColouring problem, int[] anchoredColours)
    {
        this.reduction = reduction;
        this.core = core;
        this.anchoredColours = anchoredColours;
        int order = core.Length + anchoredColours.Length;
        var adjacency = new BitMatrix(order, order);
        for (int vertex = 0; vertex < core.Length; vertex++) problem.Graph.Adjacency[vertex].CopyTo(adjacency[vertex]);
        for (int anchor = core.Length; anchor < order; anchor++)
        {
            for (int vertex = 0; vertex < anchor; vertex++)
            {
                if (vertex < core.Length && problem.Allows(vertex, anchoredColours[anchor - core.Length])) continue;
                adjacency[anchor].Put(vertex);
                adjacency[vertex].Put(anchor);
            }
        }
        Graph = new Graph(adjacency);
    }

    public Graph Graph { get; }

    public int Colours => reduction.Colours;

    /// <summary>Null if it would have no vertex, or more than so many.</summary>
    public static AnchoredCore? Of(Reduction reduction, int mostVertices)
    {
        int[] core = reduction.Core.Members();
        if (core.Length == 0 || core.Length > mostVertices) return null;
        var problem = reduction.Induce(core);
        int[] anchored = [.. Enumerable.Range(0, problem.ColourCount).Where(IsLacked)];
        return core.Length + anchored.Length > mostVertices ? null : new(reduction, core, problem, anchored);

        bool IsLacked(int colour) => problem.Holders[colour].Size() < core.Length;
    }

    /// <summary>The colouring of the whole problem for one of the graph with the reduction's colours.</summary>
    public int[] Extend(int[] colouring)
    {
        var all = Enumerable.Range(0, Colours);
        int[] names = new int[Colours];
        foreach (var (colour, name) in colouring[core.Length..].Union(all).Zip(anchoredColours.Union(all)))
            names[colour] = name;
        return reduction.Extend(core, Array.ConvertAll(colouring, colour => names[colour]));
    }
}
