namespace Isomer.Engine;

/// <summary>How a <see cref="Throttle"/> earns and keeps its credit.</summary>
/// <param name="Reward">A run that prunes earns this multiple of its work.</param>
/// <param name="ConflictReward">A run that fails earns this multiple of its work.</param>
internal readonly record struct ThrottlePolicy(double Reward, double ConflictReward)
{
    /// <summary>The share of its runs that it may make without any success, for propagators that are many.</summary>
    public double RunShare { get; init; }

    /// <summary>The share of the kernel's other work that it may take without any success.</summary>
    public double WorkShare { get; init; }

    /// <summary>Work that it starts with and may always save up, however cheap its runs are.</summary>
    public long Reserve { get; init; }

    /// <summary>Whether it is throttled at the root too, where an inference lasts.</summary>
    public bool SkipsAtRoot { get; init; }
}

/// <summary>
/// Adaptive throttling of an expensive propagator that others make redundant. Each run is paid for from a credit of
/// work, which successes refill, and runs are skipped while that is spent.
/// </summary>
internal sealed class Throttle(Store store, Tuning tuning, ThrottlePolicy policy)
{
    private const double CostMemory = 0.9;

    private double credit = policy.Reserve;
    private double meanCost;
    private long workSeen;
    private int trailAtStart;

    public long Runs { get; private set; }

    public long SkippedRuns { get; private set; }

    /// <summary>The usual policy for the propagator of one constraint.</summary>
    public static Throttle ForConstraint(Kernel kernel, double reward) =>
        new(kernel.Store, kernel.Tuning, new(reward, 4 * reward) { RunShare = kernel.Tuning.ThrottledRunShare });

    /// <summary>Whether to skip this run. If not, it has begun, and <see cref="Record(bool)"/> must end it.</summary>
    public bool Skips()
    {
        Collect();
        if (credit >= 0 || (store.Level == 0 && !policy.SkipsAtRoot)) return false;
        credit += policy.RunShare * meanCost;
        SkippedRuns++;
        return true;
    }

    /// <summary>Begins a run that must not be skipped, or takes in what the kernel's work has earned so far.</summary>
    public void Collect()
    {
        credit += policy.WorkShare * (store.Work - workSeen);
        workSeen = store.Work;
        trailAtStart = store.TrailLength;
    }

    /// <summary>Ends a run, which has pruned if it changed any domain, and passes on its result.</summary>
    public bool Record(bool isConsistent) => Record(isConsistent, hasPruned: store.TrailLength > trailAtStart);

    /// <summary>Ends a run and passes on its result.</summary>
    public bool Record(bool isConsistent, bool hasPruned)
    {
        long cost = Math.Max(1, store.Work - workSeen);
        workSeen = store.Work;
        meanCost = Runs == 0 ? cost : (CostMemory * meanCost) + ((1 - CostMemory) * cost);
        if (Runs == 0 && policy.RunShare > 0) credit += tuning.ThrottleFirstRuns * meanCost;
        Runs++;

        double reward = !isConsistent ? policy.ConflictReward : hasPruned ? policy.Reward : 0;
        double most = policy.Reserve > 0 ? policy.Reserve : tuning.ThrottleSavedRuns * meanCost;
        credit = Math.Min(credit + ((reward - 1) * cost), most);
        // Runs at the root are not held against the ones below it.
        if (policy.RunShare > 0) credit = Math.Max(credit, -meanCost);
        return isConsistent;
    }

    /// <summary>Puts off the first run until so much has been earned.</summary>
    public void Owe(long work) => credit -= work;

    /// <summary>Leaves work out of the account, such as explaining, which shows that an inference mattered.</summary>
    public void Exempt(long work) => workSeen += work;
}
