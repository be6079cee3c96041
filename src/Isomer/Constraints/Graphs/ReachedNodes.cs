using Isomer.Engine;
using static Isomer.Constraints.LiteralGraph;

namespace Isomer.Constraints;

/// <summary>
/// Excludes the nodes that no root can reach, and the roots that miss a chosen node. The reason is a cut of excluded
/// edges. Once the root is known, it searches again only if its last search tree has lost an edge.
/// </summary>
internal sealed class ReachedNodes(RootedGraph graph) : Propagator
{
    // In a note, in the place of the root: the inference is that a root misses the node.
    private const int MissedByRoot = -2;

    private readonly NodeSet reached = new(graph.NodeCount);
    private readonly int[] treeEdges = new int[graph.NodeCount];

    // The tree stands if the last search is on the present branch.
    private Reversible searchOnBranch;
    private long searches;
    private bool isTreeCut;

    public override bool ExplainsCheaply => false;

    public override void Subscribe(Subscriptions on)
    {
        graph.SubscribeToCuts(on);
        searchOnBranch = on.NewReversible(None);
    }

    public override void Notify(int tag) =>
        isTreeCut |= treeEdges[graph.Edges[tag].From] == tag || treeEdges[graph.Edges[tag].To] == tag;

    public override bool Propagate(Store store)
    {
        if (store[searchOnBranch] == searches && !isTreeCut) return true;
        searches++;
        isTreeCut = false;
        store.Work += graph.NodeCount / 2;
        int root = graph.FindRoot();
        if (root != None)
        {
            store[searchOnBranch] = searches;
            reached.StartFrom(root);
            return ExcludeUnreached(store, root);
        }
        if (!graph.IsDirected) return true;

        reached.Clear();
        for (int node = 0; node < graph.NodeCount; node++)
            if (!store.IsFalse(graph.IsRoot[node])) reached.Add(node);
        return reached.Count == 0 || (ExcludeUnreached(store, None) && TestRoot(store, reached[0]));
    }

    public override void Explain(int payload, Atom needed, Snapshot then, Reason reason)
    {
        int node = (int)then.Note(payload)[0];
        int root = (int)then.Note(payload)[1];
        var side = graph.ExplainCut(node, None, None, then, reason);
        if (root == MissedByRoot) reason.Add(graph.HasNode[node]);
        else if (root != None) reason.Add(graph.IsRoot[root]);
        else foreach (int inside in side) reason.Add(!graph.IsRoot[inside]);
    }

    private bool ExcludeUnreached(Store store, int root)
    {
        Spread(store, graph.Outgoing);
        for (int node = 0; node < graph.NodeCount; node++)
        {
            if (reached.Contains(node) || store.IsFalse(graph.HasNode[node])) continue;
            if (!store.Set(!graph.HasNode[node], Lazily(store.Note(node, root)))) return false;
        }
        return true;
    }

    /// <summary>If a candidate misses a chosen node, it is excluded with all others that miss that node.</summary>
    private bool TestRoot(Store store, int candidate)
    {
        reached.StartFrom(candidate);
        Spread(store, graph.Outgoing);
        int missed = 0;
        while (missed < graph.NodeCount && (reached.Contains(missed) || !store.IsTrue(graph.HasNode[missed]))) missed++;
        if (missed == graph.NodeCount) return true;

        reached.StartFrom(missed);
        Spread(store, graph.Incoming);
        var cause = Lazily(store.Note(missed, MissedByRoot));
        for (int node = 0; node < graph.NodeCount; node++)
            if (!reached.Contains(node) && !store.Set(!graph.IsRoot[node], cause)) return false;
        return true;
    }

    /// <summary>Searches breadth first, and late edges first, as decisions tend to exclude the early ones.</summary>
    private void Spread(Store store, EdgeArc[][] arcs)
    {
        Array.Fill(treeEdges, None);
        for (int i = 0; i < reached.Count && reached.Count < graph.NodeCount; i++)
        {
            var leaving = arcs[reached[i]];
            store.Work += 1 + (leaving.Length / 4);
            for (int j = leaving.Length - 1; j >= 0; j--)
            {
                var arc = leaving[j];
                if (!store.IsFalse(graph.HasEdge[arc.Edge]) && reached.Add(arc.Node)) treeEdges[arc.Node] = arc.Edge;
            }
        }
    }
}
