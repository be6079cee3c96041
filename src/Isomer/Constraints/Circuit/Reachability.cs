using Isomer.Collections;
using Isomer.Engine;

namespace Isomer.Constraints;

/// <summary>
/// Makes a node loop if it cannot be reached from one that a circuit has to visit, or cannot reach it. The reason is
/// that no arc leaves the reached nodes (Francis and Stuckey 2014).
/// </summary>
internal sealed class Reachability(ArcGraph graph, Throttle throttle) : Propagator
{
    private readonly bool[] isReached = new bool[graph.Loops.Length];
    private Vec<int> reached = new();
    private Vec<Atom> reason = new();

    public override Priority Priority => Priority.Slow;

    public override void Subscribe(Subscriptions on)
    {
        foreach (var successor in graph.Successors) on.Domain(successor);
    }

    public override bool Propagate(Store store)
    {
        int root = 0;
        while (root < isReached.Length && !store.IsFalse(graph.Loops[root])) root++;
        if (root == isReached.Length || throttle.Skips()) return true;
        return throttle.Record(Explore(store, root, graph.Outgoing) && Explore(store, root, graph.Incoming));
    }

    private bool Explore(Store store, int root, Link[][] links)
    {
        Array.Clear(isReached);
        reached.Clear();
        reached.Add(root);
        isReached[root] = true;
        for (int i = 0; i < reached.Count && reached.Count < isReached.Length; i++)
        {
            store.Work += links[reached[i]].Length / 4;
            foreach (var (node, isUsed) in links[reached[i]])
            {
                if (isReached[node] || store.IsFalse(isUsed)) continue;
                isReached[node] = true;
                reached.Add(node);
            }
        }

        Cause? cut = null;
        for (int node = 0; node < isReached.Length; node++)
        {
            if (isReached[node] || store.IsTrue(graph.Loops[node])) continue;
            cut ??= Cut(store, root, links);
            if (!store.Set(graph.Loops[node], cut.Value)) return false;
        }
        return true;
    }

    private Cause Cut(Store store, int root, Link[][] links)
    {
        reason.Clear();
        reason.Add(store.AtomOf(!graph.Loops[root]));
        foreach (int inside in reached.Span)
        {
            foreach (var (node, isUsed) in links[inside])
                if (!isReached[node]) reason.Add(store.AtomOf(!isUsed));
        }
        return store.Because(reason.Span);
    }
}
