using Isomer.Engine;
using static Isomer.Constraints.LiteralGraph;

namespace Isomer.Constraints;

/// <summary>
/// Chooses the nodes and edges that lie on every path from the root to a chosen node. In a directed tree it also
/// excludes each edge that leads back to a dominator.
/// </summary>
internal sealed class Bottlenecks(RootedGraph graph, Throttle throttle) : Propagator
{
    private readonly DominatorTree dominators = new(graph);

    public override Priority Priority => Priority.Slow;

    public override bool ExplainsCheaply => false;

    public override void Subscribe(Subscriptions on) => graph.SubscribeToCuts(on);

    public override bool Propagate(Store store)
    {
        int root = graph.FindRoot();
        return root == None || throttle.Skips() || throttle.Record(Filter(store, root));
    }

    public override void Explain(int payload, Atom needed, Snapshot then, Reason reason)
    {
        var note = then.Note(payload);
        int target = (int)note[1];
        reason.Add(graph.IsRoot[note[0]]);
        if (note[4] == 1) reason.Add(graph.HasNode[target]);
        graph.ExplainCut(target, avoidedNode: (int)note[2], avoidedEdge: (int)note[3], then, reason);
    }

    private Cause Cut(Store store, int root, int target, int avoidedNode, int avoidedEdge, bool citesTarget = true) =>
        Lazily(store.Note(root, target, avoidedNode, avoidedEdge, citesTarget ? 1 : 0));

    private bool Filter(Store store, int root)
    {
        dominators.Build(store, root);
        // A dominator has a lower number, so a choice passes all the way up.
        for (int number = dominators.Count; number > 1; number--)
        {
            int node = dominators.NodeAt(number);
            if (graph is { IsDirected: true, IsTree: true } && !ExcludeBackEdges(store, root, node)) return false;
            if (!store.IsTrue(graph.HasNode[node])) continue;
            int bridge = OnlyWayInto(store, node);
            if (bridge != None && store.IsOpen(graph.HasEdge[bridge]))
                store.Assign(graph.HasEdge[bridge], Cut(store, root, node, None, bridge));
            int above = dominators.DominatorOf(node);
            if (above == root || store.IsTrue(graph.HasNode[above])) continue;
            if (!store.Set(graph.HasNode[above], Cut(store, root, node, above, None))) return false;
        }
        return true;
    }

    private int OnlyWayInto(Store store, int node)
    {
        int found = None;
        foreach (var arc in graph.Incoming[node])
        {
            if (!IsUsable(store, arc) || dominators.Dominates(node, arc.Node)) continue;
            if (found != None) return None;
            found = arc.Edge;
        }
        return found;
    }

    private bool ExcludeBackEdges(Store store, int root, int node)
    {
        foreach (var arc in graph.Incoming[node])
        {
            if (arc.Node == node || !IsUsable(store, arc) || !dominators.Dominates(node, arc.Node)) continue;
            var cause = Cut(store, root, arc.Node, node, None, citesTarget: false);
            if (!store.Set(!graph.HasEdge[arc.Edge], cause)) return false;
        }
        return true;
    }

    private bool IsUsable(Store store, EdgeArc arc) =>
        !store.IsFalse(graph.HasEdge[arc.Edge]) && dominators.IsReached(arc.Node);
}
