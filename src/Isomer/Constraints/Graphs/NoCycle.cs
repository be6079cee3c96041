using Isomer.Collections;
using Isomer.Engine;

namespace Isomer.Constraints;

/// <summary>Excludes each edge that would close a cycle of chosen ones. It looks only around new ones.</summary>
internal sealed class NoCycle(LiteralGraph graph) : Propagator
{
    private readonly NodeSet ahead = new(graph.NodeCount);
    private readonly NodeSet behind = new(graph.NodeCount);
    private readonly int[] treeEdges = new int[graph.NodeCount];
    private Vec<int> pending = new();

    public override bool ExplainsCheaply => false;

    public static void Post(Kernel kernel, LiteralGraph graph)
    {
        for (int edge = 0; edge < graph.Edges.Length; edge++)
            if (graph.Edges[edge].From == graph.Edges[edge].To) kernel.AddClause(!graph.HasEdge[edge]);
        kernel.Add(new NoCycle(graph));
    }

    public override void Subscribe(Subscriptions on)
    {
        for (int edge = 0; edge < graph.HasEdge.Length; edge++)
        {
            on.True(graph.HasEdge[edge], edge);
            pending.Add(edge);
        }
    }

    public override void Notify(int tag) => pending.Add(tag);

    public override void DropNotifications() => pending.Clear();

    public override bool Propagate(Store store)
    {
        ahead.Clear();
        while (pending.Count > 0)
        {
            int edge = pending.Pop();
            if (!store.IsTrue(graph.HasEdge[edge])) continue;
            var (from, to, _) = graph.Edges[edge];
            if (!(graph.IsDirected ? FilterAcross(store, from, to) : FilterComponent(store, from))) return false;
        }
        return true;
    }

    public override void Explain(int payload, Atom needed, Snapshot then, Reason reason) =>
        graph.ExplainCycle(payload, then, reason);

    /// <summary>No edge may lead from what follows a chosen edge to what precedes it.</summary>
    private bool FilterAcross(Store store, int from, int to)
    {
        ahead.StartFrom(to);
        Spread(store, ahead, 0, graph.Outgoing);
        behind.StartFrom(from);
        Spread(store, behind, 0, graph.Incoming);
        foreach (int node in ahead.Members)
        {
            foreach (var arc in graph.Outgoing[node])
                if (behind.Contains(arc.Node) && !store.Set(!graph.HasEdge[arc.Edge], Lazily(arc.Edge))) return false;
        }
        return true;
    }

    /// <summary>Within a component, only the edges of one spanning tree may be chosen.</summary>
    private bool FilterComponent(Store store, int start)
    {
        int first = ahead.Count;
        if (!ahead.Add(start)) return true;
        treeEdges[start] = LiteralGraph.None;
        Spread(store, ahead, first, graph.Outgoing);
        behind.Clear();
        foreach (int node in ahead.Members[first..])
        {
            behind.Add(node);
            foreach (var arc in graph.Outgoing[node])
            {
                if (!behind.Contains(arc.Node) || arc.Edge == treeEdges[node]) continue;
                if (!store.Set(!graph.HasEdge[arc.Edge], Lazily(arc.Edge))) return false;
            }
        }
        return true;
    }

    private void Spread(Store store, NodeSet nodes, int first, EdgeArc[][] arcs)
    {
        for (int i = first; i < nodes.Count; i++)
        {
            store.Work += 1 + (arcs[nodes[i]].Length / 3);
            foreach (var arc in arcs[nodes[i]])
                if (store.IsTrue(graph.HasEdge[arc.Edge]) && nodes.Add(arc.Node)) treeEdges[arc.Node] = arc.Edge;
        }
    }
}
