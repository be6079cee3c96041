using Isomer.Collections;
using Isomer.Engine;

namespace Isomer.Constraints;

/// <summary>Guard → From + Offset ≤ To.</summary>
internal readonly record struct Difference(Lit Guard, IntVar From, IntVar To, long Offset)
{
    /// <summary>The same constraint, as it carries upper bounds.</summary>
    public Difference Mirror => new(Guard, -To, -From, Offset);
}

/// <summary>
/// Enforces all difference constraints as the edges of one graph, which spares each a propagator and a call.
/// </summary>
internal sealed class DifferenceGraph : Propagator
{
    // Sorted by where they start.
    private readonly Difference[] edges;

    // In topological order, as far as there is one.
    private readonly Node[] nodes;

    // A node, or the node count plus an edge.
    private Vec<int> pending = new();

    public DifferenceGraph(Store store, List<Difference> differences)
    {
        var mirrors = differences.Select(difference => difference.Mirror);
        edges = [.. differences.Concat(mirrors).OrderBy(edge => edge.From.Id)];
        List<Node> sources = [];
        for (int first = 0, end = 0; first < edges.Length; first = end)
        {
            while (end < edges.Length && edges[end].From == edges[first].From) end++;
            pending.Add(sources.Count);
            sources.Add(new Node(edges[first].From, first, end - first, IsPending: true));
        }
        nodes = InTopologicalOrder(store, sources);
    }

    public override Priority Priority => Priority.Fast;

    public override void Subscribe(Subscriptions on)
    {
        for (int node = 0; node < nodes.Length; node++) on.Min(nodes[node].Var, node);
        for (int edge = 0; edge < edges.Length; edge++) on.True(edges[edge].Guard, nodes.Length + edge);
    }

    public override void Notify(int tag)
    {
        if (tag < nodes.Length)
        {
            if (nodes[tag].IsPending) return;
            nodes[tag].IsPending = true;
        }
        pending.Add(tag);
    }

    public override void DropNotifications()
    {
        foreach (int tag in pending.Span)
            if (tag < nodes.Length) nodes[tag].IsPending = false;
        pending.Clear();
    }

    public override bool Propagate(Store store)
    {
        // At the root many bounds change at once, and in another order each could start a wave of its own.
        if (store.Level == 0) pending.Span.Sort();
        foreach (int tag in pending.Span)
        {
            if (tag >= nodes.Length)
            {
                if (!Relax(store, tag - nodes.Length)) return false;
                continue;
            }
            ref var node = ref nodes[tag];
            node.IsPending = false;
            long min = store.Min(node.Var);
            var outgoing = edges.AsSpan(node.FirstEdge, node.EdgeCount);
            store.Work += outgoing.Length;
            for (int i = 0; i < outgoing.Length; i++)
            {
                ref var edge = ref outgoing[i];
                if (store.IsFalse(edge.Guard)) continue;
                long threshold = store.IsTrue(edge.Guard) ? store.Min(edge.To) : store.Max(edge.To);
                if (min + edge.Offset > threshold && !Relax(store, node.FirstEdge + i)) return false;
            }
        }
        pending.Clear();
        return true;
    }

    // The payload is an edge, or its complement if the edge's guard was made false.
    public override void Explain(int payload, Atom needed, Snapshot then, Reason reason)
    {
        var edge = edges[payload < 0 ? ~payload : payload];
        var from = edge.From;
        if (payload >= 0)
        {
            reason.Add(edge.Guard);
            reason.Add(new Atom(from, needed.Bound - edge.Offset));
            return;
        }
        // Any split between the two bounds will do; the best leaves one of them at what costs nothing.
        long least = then.Max(edge.To) + 1 - edge.Offset;
        long most = then.Min(from);
        bool isTargetFree = reason.FreeMin(-edge.To) >= 1 - most - edge.Offset;
        long split = isTargetFree ? most : Math.Clamp(reason.FreeMin(from), least, most);
        reason.Add(new Atom(from, split));
        reason.Add(!new Atom(edge.To, split + edge.Offset));
    }

    public override Step? AsStep(int payload, Snapshot then, Reason conditions)
    {
        if (payload < 0) return null;
        conditions.Add(edges[payload].Guard);
        return new Step(edges[payload].From, edges[payload].Offset);
    }

    /// <summary>
    /// Whether bounds are likely to travel along an edge, as opposed to one that only closes a cycle.
    /// </summary>
    private static bool IsForward(Store store, Difference edge) =>
        store.IsTrue(edge.Guard) && (edge.Offset >= 0 || store.Min(edge.From) + edge.Offset >= store.Min(edge.To));

    /// <summary>The reverse postorder of a depth-first search along the forward edges.</summary>
    private Node[] InTopologicalOrder(Store store, List<Node> sources)
    {
        var unvisited = sources.ToDictionary(node => node.Var);
        var order = new Node[sources.Count];
        int unplaced = order.Length;
        Stack<(Node Node, int NextEdge)> path = [];
        foreach (var root in sources)
        {
            if (unvisited.Remove(root.Var)) path.Push((root, root.FirstEdge));
            while (path.TryPop(out var top))
            {
                var (node, edge) = top;
                if (edge == node.FirstEdge + node.EdgeCount)
                {
                    order[--unplaced] = node;
                    continue;
                }
                path.Push((node, edge + 1));
                if (IsForward(store, edges[edge]) && unvisited.Remove(edges[edge].To, out var next))
                    path.Push((next, next.FirstEdge));
            }
        }
        return order;
    }

    private bool Relax(Store store, int index)
    {
        var (guard, from, to, offset) = edges[index];
        long bound = store.Min(from) + offset;
        if (store.IsTrue(guard)) return store.SetMin(to, bound, Lazily(index));
        return bound <= store.Max(to) || store.Set(!guard, Lazily(~index));
    }

    private record struct Node(IntVar Var, int FirstEdge, int EdgeCount, bool IsPending);
}
