using Isomer.Collections;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>
/// Strengthens a sum over a connected subgraph that must not exceed a limit. It bounds the subgraph's weight by
/// <see cref="DualAscent"/>, and excludes the nodes and edges that cost too much to reach by reduced costs.
/// </summary>
internal sealed class WeightBound : Propagator
{
    private readonly RootedGraph graph;
    private readonly DualAscent ascent;
    private readonly Throttle throttle;
    private readonly long limit;

    // The terms outside the graph, with the widest last: that is the total, whose bound is tightened.
    private readonly (View Operand, long Coefficient)[] others;
    private readonly long[] distances;
    private readonly PriorityQueue<int, long> queue = new();

    // What the bound rests on, and how much of it each literal is good for.
    private Vec<(Lit Literal, long Gain)> premises = new();
    private Vec<Atom> reason = new();
    private Vec<Lit> tooCostly = new();
    private bool isStale = true;

    public WeightBound(Poster poster, RootedGraph graph, GraphWeights weights, long limit)
    {
        this.graph = graph;
        this.limit = limit;
        ascent = new DualAscent(graph, weights);
        throttle = Throttle.ForConstraint(poster.Kernel, poster.Tuning.GraphWeightReward);
        distances = new long[graph.NodeCount];
        others = [.. weights.Others.OrderBy(RangeOf).Select(term => (OperandOf(term), Math.Abs(term.Coefficient)))];

        double RangeOf(Term term) => ObjectiveUnfolding.RangeOf(term, poster.Model.Domains[term.Variable]);

        View OperandOf(Term term) => poster.Encoding.View(new Affine(term.Variable, Math.Sign(term.Coefficient), 0));
    }

    public override Priority Priority => Priority.Slow;

    private int OtherChange => graph.Edges.Length;

    public override void Subscribe(Subscriptions on)
    {
        for (int edge = 0; edge < graph.HasEdge.Length; edge++) on.True(!graph.HasEdge[edge], edge);
        foreach (var literal in graph.HasEdge.Concat(graph.HasNode)) on.True(literal, OtherChange);
        foreach (var (operand, _) in others) on.Min(operand, OtherChange);
    }

    /// <summary>The loss of an edge that had cost to spare would not have changed the last ascent.</summary>
    public override void Notify(int tag) =>
        isStale |= tag == OtherChange || ascent.LeastReducedCostOf(tag) <= 0 || ascent.EdgeCoefficients[tag] != 0;

    public override bool Propagate(Store store)
    {
        if (!isStale || throttle.Skips()) return true;
        tooCostly.Clear();
        int root = graph.FindRoot();
        isStale = root == LiteralGraph.None || !ascent.Run(store, root);
        bool isConsistent = isStale || Filter(store, root);
        isStale |= !isConsistent;
        return throttle.Record(isConsistent, hasPruned: tooCostly.Count > 0);
    }

    private bool Filter(Store store, int root)
    {
        long slack = limit - GatherPremises(store);
        reason.Clear();
        reason.Add(store.AtomOf(graph.IsRoot[root]));
        foreach (var (operand, coefficient) in others)
        {
            slack -= coefficient * store.Min(operand);
            reason.Add(store.MinAtom(operand));
        }
        CitePremises(store, spare: Math.Max(0, -slack - 1));
        if (slack < 0) return store.Fail(store.Because(reason.Span));

        int ofBound = reason.Count;
        FindDistances(store, root, slack + 1);
        FindTooCostly(store, slack);
        if (tooCostly.Count > 0) CiteShortcuts(store);
        var cause = tooCostly.Count > 0 ? store.Because(reason.Span) : default;
        reason.Truncate(ofBound);
        if (others.Length > 0 && !BoundTotal(store, slack)) return false;
        foreach (var literal in tooCostly.Span)
            if (!store.Set(!literal, cause)) return false;
        return true;
    }

    /// <summary>Lists the premises and returns the bound on the weight.</summary>
    private long GatherPremises(Store store)
    {
        premises.Clear();
        long bound = 0;
        for (int node = 0; node < graph.NodeCount; node++)
            bound += LeastOf(store, graph.HasNode[node], ascent.NodeCoefficients[node]);
        for (int edge = 0; edge < graph.Edges.Length; edge++)
        {
            long overdraft = Math.Min(0, ascent.LeastReducedCostOf(edge));
            bound += LeastOf(store, graph.HasEdge[edge], ascent.EdgeCoefficients[edge] + overdraft);
        }
        store.Work += graph.NodeCount + graph.Edges.Length;
        return bound;
    }

    private long LeastOf(Store store, Lit literal, long coefficient)
    {
        var raising = coefficient > 0 ? literal : !literal;
        if (coefficient == 0 || !store.IsTrue(raising)) return Math.Min(0, coefficient);
        if (!store.HoldsAtRoot(store.AtomOf(raising))) premises.Add((raising, Math.Abs(coefficient)));
        return Math.Max(0, coefficient);
    }

    /// <summary>Cites all premises but some whose gains the bound can spare.</summary>
    private void CitePremises(Store store, long spare)
    {
        if (spare > 0) premises.Span.Sort(static (a, b) => a.Gain.CompareTo(b.Gain));
        foreach (var (literal, gain) in premises.Span)
        {
            if (gain <= spare) spare -= gain;
            else reason.Add(store.AtomOf(literal));
        }
    }

    private bool BoundTotal(Store store, long slack)
    {
        var (total, coefficient) = others[^1];
        // Its own lower bound, which follows the root in the reason, cancels out.
        reason[others.Length] = reason[0];
        return store.Infer(total.AtMost(store.Min(total) + (slack / coefficient)), reason.Span[1..]);
    }

    /// <summary>The least reduced cost of a path from the root to each node, cut off at a ceiling.</summary>
    private void FindDistances(Store store, int root, long ceiling)
    {
        Array.Fill(distances, ceiling);
        distances[root] = 0;
        queue.Enqueue(root, 0);
        while (queue.TryDequeue(out int node, out long distance))
        {
            if (distance > distances[node]) continue;
            store.Work += 3 + graph.Outgoing[node].Length;
            foreach (var arc in graph.Outgoing[node])
            {
                long further = distance + ascent.ReducedCosts[arc.Id];
                if (further >= distances[arc.Node] || store.IsFalse(graph.HasEdge[arc.Edge])) continue;
                distances[arc.Node] = further;
                queue.Enqueue(arc.Node, further);
            }
        }
    }

    private void FindTooCostly(Store store, long slack)
    {
        for (int node = 0; node < graph.NodeCount; node++)
            if (distances[node] > slack && store.IsOpen(graph.HasNode[node])) tooCostly.Add(graph.HasNode[node]);
        for (int edge = 0; edge < graph.Edges.Length; edge++)
        {
            if (!store.IsOpen(graph.HasEdge[edge])) continue;
            long extra = Math.Min(CostThrough(2 * edge), CostThrough((2 * edge) + 1));
            // Unless the subgraph is a tree, it may have edges beside those of the arborescence.
            if (!graph.IsTree) extra = Math.Min(extra, distances[graph.Edges[edge].From] + ascent.ArcCostOf(edge));
            if (extra > slack) tooCostly.Add(graph.HasEdge[edge]);
        }
    }

    /// <summary>Cites the excluded edges that would have made a distance shorter.</summary>
    private void CiteShortcuts(Store store)
    {
        for (int edge = 0; edge < graph.Edges.Length; edge++)
        {
            var (from, to, _) = graph.Edges[edge];
            if (CostThrough(2 * edge) >= distances[to] && CostThrough((2 * edge) + 1) >= distances[from]) continue;
            var excluded = store.AtomOf(!graph.HasEdge[edge]);
            if (!store.HoldsAtRoot(excluded)) reason.Add(excluded);
        }
    }

    private long CostThrough(int arc) => distances[graph.TailOf(arc)] + ascent.ReducedCosts[arc];
}
