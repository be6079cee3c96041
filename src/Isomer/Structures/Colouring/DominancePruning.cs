using Isomer.Collections;
using Isomer.Engine;

namespace Isomer.Structures.Colouring;

/// <summary>
/// Dominance inside the kernel. When a learnt clause has refuted x = a, a short search asks whether the not-equal
/// constraints alone refute it too. If so its failure tree says which other values of x fail with it. The reason is the
/// domains of that tree, so the inference is implied and holds beside any other constraints, and while solutions are
/// listed.
/// </summary>
internal sealed class DominancePruning : Propagator
{
    private readonly Kernel kernel;
    private readonly Throttle throttle;
    private readonly NotEqualNetwork network;
    private readonly View[] views;
    private readonly Dictionary<IntVar, int> vertexOf = [];
    private readonly ColouringCounters counters;
    private readonly ColouringCounters ownCounters = new();
    private readonly Lazy<DominanceSearch> search;
    private readonly ulong[] open, holdersOfFailed;
    private Vec<Atom> reason = new();
    private (int Vertex, int Colour)? refuted;

    /// <summary>It takes a share of the kernel's work even without success.</summary>
    public DominancePruning(
        Kernel kernel, NotEqualNetwork network, View[] views, double workShare, ColouringCounters counters)
    {
        this.kernel = kernel;
        this.network = network;
        this.views = views;
        this.counters = counters;
        search = new(() => new DominanceSearch(network.Problem, Dominance.FailureTree, Branching.DomDeg, ownCounters));
        open = new ulong[network.Graph.Adjacency.Words];
        holdersOfFailed = new ulong[network.Graph.Adjacency.Words];
        foreach (var (vertex, x) in views.Index())
            if (!kernel.Store.IsBoolean(x.Var)) vertexOf[x.Var] = vertex;
        var tuning = kernel.Tuning;
        var policy = new ThrottlePolicy(tuning.DominanceReward, tuning.DominanceReward) { WorkShare = workShare };
        throttle = new Throttle(kernel.Store, tuning, policy);
        throttle.Owe(WorkToLoad);
        kernel.Learnt += (clause, _) => OnAsserted(clause[0]);
    }

    public override Priority Priority => Priority.Slow;

    private long WorkToLoad => (long)views.Length * network.Palette.Length;

    public override void Subscribe(Subscriptions on)
    {
    }

    public override void DropNotifications() => refuted = null;

    public override bool Propagate(Store store)
    {
        if (refuted is not var (vertex, colour) || store.IsFixed(views[vertex])) return true;
        refuted = null;
        throttle.Collect();
        return throttle.Record(Prune(store, vertex, colour));
    }

    private bool Prune(Store store, int vertex, int colour)
    {
        long nodes = ownCounters.Nodes;
        bool fails = FailsInTheNetwork(store, vertex, colour);
        store.Work += WorkToLoad + ((ownCounters.Nodes - nodes) * search.Value.WorkPerNode);
        if (!fails) return true;

        var rule = new DominanceRule(network.Graph.Adjacency[vertex], holdersOfFailed, search.Value.FailureTree);
        var holders = search.Value.Domains.Holders;
        bool wholeNodeFails = rule.OwesNothingToTheChoice();
        CiteDomains(store, search.Value.FailureTree);
        for (int other = 0; other < holders.Rows; other++)
        {
            long value = network.Palette[other];
            if (!store.Contains(views[vertex], value) || other == colour) continue;
            if (!wholeNodeFails && !rule.Dominates(holders[other])) continue;
            if (!store.TryFindEquality(views[vertex], value, out var equality)) continue;
            counters.DominatedValues++;
            if (!store.Infer(store.AtomOf(!equality), reason.Span)) return false;
        }
        return true;
    }

    private void OnAsserted(Lit literal)
    {
        var store = kernel.Store;
        if (throttle.Skips()) return;
        var atom = store.AtomOf(literal);
        // Either x ≠ a, or a bound that has just left a behind.
        bool isEquality = store.IsEquality(atom.Var, out var x, out long value);
        if (isEquality && !atom.Var.IsNegated) return;
        if (!isEquality)
        {
            x = atom.Var.Positive;
            value = atom.Var.IsNegated ? 1 - atom.Bound : atom.Bound - 1;
        }
        if (!vertexOf.TryGetValue(x, out int vertex)) return;
        int colour = Array.BinarySearch(network.Palette, value);
        if (colour < 0) return;
        refuted = (vertex, colour);
        kernel.Schedule(this);
    }

    private bool FailsInTheNetwork(Store store, int vertex, int colour)
    {
        var holders = search.Value.Domains.Holders;
        Array.Clear(holders.Cells);
        Array.Clear(open);
        for (int other = 0; other < views.Length; other++)
        {
            if (other == vertex || store.IsFixed(views[other])) continue;
            open.Put(other);
            for (int held = 0; held < holders.Rows; held++)
                if (store.Contains(views[other], network.Palette[held])) holders[held].Put(other);
        }
        holders[colour].CopyTo(holdersOfFailed);
        holders[colour].DropAll(network.Graph.Adjacency[vertex]);
        search.Value.Start(open);
        return search.Value.Run(kernel.Tuning.DominanceNodes) == ColouringResult.Refuted;
    }

    private void CiteDomains(Store store, ReadOnlySpan<ulong> vertices)
    {
        reason.Clear();
        for (int vertex = vertices.FirstFrom(0); vertex >= 0; vertex = vertices.FirstFrom(vertex + 1))
        {
            var x = views[vertex];
            reason.Add(store.MinAtom(x));
            reason.Add(store.MaxAtom(x));
            foreach (var entry in store.OrderEntriesBetween(x.Var, store.Min(x.Var), store.Max(x.Var)))
                if (store.IsFalse(entry.ValueBelow)) reason.Add(store.AtomOf(!entry.ValueBelow));
        }
    }
}
