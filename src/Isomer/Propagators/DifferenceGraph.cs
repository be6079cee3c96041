using System.Numerics;
using Isomer.Engine;

namespace Isomer.Propagators;

/// <summary>Guard → From + Offset ≤ To.</summary>
internal readonly record struct Difference(Lit Guard, IntVar From, IntVar To, long Offset)
{
    /// <summary>The same constraint, as it carries upper bounds.</summary>
    public Difference Mirror => new(Guard, -To, -From, Offset);
}

/// <summary>
/// Enforces all difference constraints as the edges of one graph. Bounds would creep round a positive cycle one turn at a
/// time; the graph notices long chains of pushes, and refutes such a cycle by its guards alone.
/// </summary>
internal sealed class DifferenceGraph : Propagator
{
    private const int ShortestSuspectChain = 8;

    private readonly Edge[] edges;
    private readonly Node[] nodes;

    // A node, or the node count plus an edge.
    private Vec<int> pending = new();
    private Vec<Atom> cycleGuards = new();

    public DifferenceGraph(List<Difference> differences)
    {
        Difference[] all = [.. differences, .. differences.Select(difference => difference.Mirror)];
        IntVar[] variables = [.. all.SelectMany(edge => new[] { edge.From, edge.To }).Distinct()];
        var nodeOf = variables.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        edges = [.. all.Select(edge => new Edge(edge.Offset, edge.Guard, edge.To, nodeOf[edge.From], nodeOf[edge.To])).OrderBy(edge => edge.Source)];
        nodes = Array.ConvertAll(variables, x => new Node { Var = x, IsPending = true, PushedTo = long.MinValue });
        for (int i = 0; i < edges.Length; i++)
        {
            ref var source = ref nodes[edges[i].Source];
            if (source.EdgeCount++ == 0) source.FirstEdge = i;
        }
        for (int node = 0; node < nodes.Length; node++) pending.Add(node);
    }

    public override Priority Priority => Priority.Fast;

    public override void Subscribe(Subscriptions on)
    {
        for (int node = 0; node < nodes.Length; node++)
            if (nodes[node].EdgeCount > 0) on.Min(nodes[node].Var, node);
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
        var from = nodes[edge.Source].Var;
        if (payload >= 0)
        {
            reason.Add(edge.Guard);
            reason.Add(new Atom(from, needed.Bound - edge.Offset));
            return;
        }
        // Any split between the two bounds will do; the best leaves one of them at what costs nothing.
        long least = then.Max(edge.To) + 1 - edge.Offset, most = then.Min(from);
        long split = reason.FreeMin(-edge.To) >= 1 - most - edge.Offset ? most : Math.Clamp(reason.FreeMin(from), least, most);
        reason.Add(new Atom(from, split));
        reason.Add(!new Atom(edge.To, split + edge.Offset));
    }

    private bool Relax(Store store, int index)
    {
        ref var edge = ref edges[index];
        ref var source = ref nodes[edge.Source];
        long bound = store.Min(source.Var) + edge.Offset;
        if (!store.IsTrue(edge.Guard)) return bound <= store.Max(edge.To) || store.Set(!edge.Guard, Lazily(~index));
        if (bound <= store.Min(edge.To)) return true;

        int chain = source.PushedTo == store.Min(source.Var) ? source.Chain + 1 : 1;
        if (!store.SetMin(edge.To, bound, Lazily(index))) return false;
        ref var target = ref nodes[edge.Target];
        (target.PushedTo, target.PushedBy, target.Chain) = (store.Min(edge.To), index, chain);
        return chain < ShortestSuspectChain || !BitOperations.IsPow2(chain) || !ClosesPositiveCycle(store, edge.Target)
            || store.Fail(store.Because(cycleGuards.Span));
    }

    // The record of pushes may be stale after backtracking, so the cycle is checked edge by edge.
    private bool ClosesPositiveCycle(Store store, int start)
    {
        cycleGuards.Clear();
        Int128 length = 0;
        for (int node = start, steps = Math.Min(nodes[start].Chain, nodes.Length); steps > 0 && nodes[node].Chain > 0; steps--)
        {
            var edge = edges[nodes[node].PushedBy];
            if (!store.IsTrue(edge.Guard)) return false;
            cycleGuards.Add(store.AtomOf(edge.Guard));
            length += edge.Offset;
            node = edge.Source;
            if (node == start) return length > 0;
        }
        return false;
    }

    private readonly record struct Edge(long Offset, Lit Guard, IntVar To, int Source, int Target);

    private struct Node
    {
        public long PushedTo;
        public IntVar Var;
        public int FirstEdge;
        public int EdgeCount;
        public int PushedBy;

        /// <summary>How many pushes in a row led to <see cref="PushedTo"/>.</summary>
        public int Chain;
        public bool IsPending;
    }
}
