using Isomer.Engine;
using static Isomer.Constraints.LiteralGraph;

namespace Isomer.Constraints;

/// <summary>Excludes from an undirected path each node that one other node separates from both ends.</summary>
internal sealed class DeadEnds(RootedGraph graph, Lit[] isSource, Lit[] isSink, Throttle throttle) : Propagator
{
    private readonly DominatorTree dominators = new(graph);

    public override Priority Priority => Priority.Slow;

    public override bool ExplainsCheaply => false;

    public override void Subscribe(Subscriptions on)
    {
        foreach (var edge in graph.HasEdge) on.True(!edge);
        foreach (var end in isSource.Concat(isSink)) on.True(end);
    }

    public override bool Propagate(Store store) => throttle.Skips() || throttle.Record(Filter(store));

    public override void Explain(int payload, Atom needed, Snapshot then, Reason reason)
    {
        var note = then.Note(payload);
        reason.Add(isSource[note[0]]);
        reason.Add(isSink[note[1]]);
        graph.ExplainCut(target: (int)note[2], avoidedNode: (int)note[3], None, then, reason);
    }

    private bool Filter(Store store)
    {
        int source = Array.FindIndex(isSource, store.IsTrue);
        int sink = Array.FindIndex(isSink, store.IsTrue);
        if (source == None || sink == None) return true;
        dominators.Build(store, source, sink);
        for (int number = 1; number <= dominators.Count; number++)
        {
            int node = dominators.NodeAt(number);
            int gate = dominators.DominatorOf(node);
            if (gate == None || store.IsFalse(graph.HasNode[node])) continue;
            if (!store.Set(!graph.HasNode[node], Lazily(store.Note(source, sink, node, gate)))) return false;
        }
        return true;
    }
}
