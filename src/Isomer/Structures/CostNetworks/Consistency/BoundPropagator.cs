using Isomer.Collections;
using Isomer.Engine;

namespace Isomer.Structures.CostNetworks;

/// <summary>
/// Holds a variable at or above the cost of a network. It maintains a soft consistency on the values that the kernel
/// has left, and hands back the bound and the values that would cost too much. The model's own constraints imply all of
/// it, so it may skip runs.
/// </summary>
internal sealed class BoundPropagator : Propagator
{
    private const long NoValue = -1, NoTop = long.MinValue;

    private readonly Store store;
    private readonly LocalConsistency consistency;
    private readonly ShiftedNetwork network;
    private readonly View[] variables;
    private readonly View cost;
    private readonly Lit[] literals;
    private readonly BoundExplainer explainer;
    private readonly Throttle throttle;
    private readonly CancellationToken cancellation;
    private Vec<(int Variable, int Value, int Time)> pruned = new();
    private Reversible fixpointTime;
    private bool isEstablished;

    /// <param name="store">The kernel's store, at the root.</param>
    /// <param name="consistency">A consistency that has yet to be established.</param>
    /// <param name="variables">The kernel's view of each variable of the network.</param>
    /// <param name="values">For each of those, the kernel's value for each of the network's; it has no others.</param>
    /// <param name="cost">What the network's cost may not exceed.</param>
    /// <param name="throttle">Rations its runs.</param>
    /// <param name="cancellation">Cuts the first propagation short.</param>
    public BoundPropagator(Store store, LocalConsistency consistency, View[] variables, long[][] values, View cost,
        Throttle throttle, CancellationToken cancellation)
    {
        this.throttle = throttle;
        this.store = store;
        this.consistency = consistency;
        network = consistency.Network;
        this.variables = variables;
        this.cost = cost;
        this.cancellation = cancellation;
        foreach (var x in variables) store.EnsureEncoded(x.Var);
        literals = [.. variables.SelectMany((x, i) => values[i].Select(value => EqualityOf(x, value)))];
        explainer = new BoundExplainer(store, network, literals);
        consistency.OnPrune = (x, value) => pruned.Add((x, value, network.Time));

        Lit EqualityOf(View x, long value) => store.Contains(x, value) ? store.Equality(x, value) : Lit.False;
    }

    public override Priority Priority => Priority.Slow;

    public override bool ExplainsCheaply => false;

    /// <summary>Hears the network's bound after the first propagation.</summary>
    public Action<long>? OnRootBound { get; init; }

    public long Failures { get; private set; }

    public long Prunings { get; private set; }

    public long SkippedRuns => throttle.SkippedRuns;

    /// <summary>Without a reward for its inferences, it lives on its share of the kernel's work.</summary>
    public static Throttle NewThrottle(Kernel kernel, bool isRewarded)
    {
        var tuning = kernel.Tuning;
        double reward = isRewarded ? tuning.SoftBoundReward : 0;
        var policy = new ThrottlePolicy(reward, ConflictReward: isRewarded ? tuning.SoftBoundConflictReward : 0)
        {
            WorkShare = tuning.SoftBoundWorkShare,
            Reserve = tuning.SoftBoundReserve,
            SkipsAtRoot = true,
        };
        return new Throttle(kernel.Store, tuning, policy);
    }

    public override void Subscribe(Subscriptions on)
    {
        foreach (var x in variables) on.Domain(x);
        on.Max(cost);
        fixpointTime = on.NewReversible(0);
    }

    public override bool Propagate(Store store)
    {
        if (throttle.Skips()) return true;
        long before = network.Work;
        bool consistent = Filter();
        store.Work += network.Work - before;
        return throttle.Record(consistent, hasPruned: pruned.Count > 0);
    }

    public override void Explain(int payload, Atom needed, Snapshot then, Reason reason)
    {
        var note = then.Note(payload);
        int time = (int)note[0];
        int x = (int)note[2];
        int value = (int)note[3];
        long most = note[1];
        if (most != NoTop) reason.Add(cost.AtMost(most));
        long target = consistency.ThresholdOf(most == NoTop ? cost.BoundFor(needed) : most + 1);
        long before = network.Work;
        explainer.Explain(time, target, x, value, then, reason);
        // Explaining costs no credit, as it shows that the inference mattered.
        store.Work += network.Work - before;
        throttle.Exempt(network.Work - before);
    }

    private bool Filter()
    {
        network.ReturnTo((int)store[fixpointTime]);
        pruned.Clear();
        long most = store.Max(cost);
        consistency.Limit(most + 1);
        bool consistent = ImportRemovals();
        if (consistent) consistent = isEstablished ? consistency.Propagate() : consistency.Establish(cancellation);
        if (!isEstablished) OnRootBound?.Invoke(network.WholeBound);
        isEstablished = true;

        // Later inferences rest on the earlier removals, so the kernel has to know of those even on the way to a
        // failure.
        foreach (var (x, value, time) in pruned.Span)
        {
            Prunings++;
            if (store.Set(!literals[network.Slot(x, value)], Lazily(store.Note(time, most, x, value)))) continue;
            Failures++;
            return false;
        }
        if (!consistent)
        {
            Failures++;
            return store.Fail(Lazily(store.Note(network.Time, most, NoValue, NoValue)));
        }
        if (network.Time != store[fixpointTime]) store[fixpointTime] = network.Time;
        if (network.WholeBound <= store.Min(cost)) return true;
        return store.SetMin(cost, network.WholeBound, Lazily(store.Note(network.Time, NoTop, NoValue, NoValue)));
    }

    private bool ImportRemovals()
    {
        foreach (int x in network.Free)
        {
            var values = network.Values(x);
            network.Steps += values.Length;
            for (int i = values.Length - 1; i >= 0; i--)
            {
                bool isRemoved = store.IsFalse(literals[network.Slot(x, values[i])]);
                if (isRemoved && !consistency.Exclude(x, values[i])) return false;
            }
        }
        return true;
    }
}
