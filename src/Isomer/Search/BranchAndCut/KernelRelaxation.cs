using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Lp;
using Isomer.Lp.Simplex;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>The user's wish for the linear relaxation.</summary>
internal enum LpMode
{
    /// <summary>It is rationed by what it achieves.</summary>
    Auto,
    Off,

    /// <summary>It is solved at every node of the first kernel.</summary>
    On,
}

/// <summary>What a kernel does with the linear relaxation of its model.</summary>
internal enum LpRole
{
    None,

    /// <summary>It prunes for as long as that pays.</summary>
    Throttled,

    /// <summary>It prunes at every node.</summary>
    Always,

    /// <summary>It prunes at every node and leads the search: branch and cut.</summary>
    Leads,
}

/// <summary>
/// Runs a kernel's relaxation when the other propagators are at their fixpoint and something has changed.
/// </summary>
internal sealed class KernelRelaxation
{
    private const int NonzerosPerOperand = 3;

    private readonly Kernel kernel;
    private readonly Lazy<LpPropagator> propagator;
    private readonly Throttle? throttle;
    private (long, long, int, long) stateSeen = (-1, 0, 0, 0);
    private (long, long, int, long) stateSkipped = (-1, 0, 0, 0);

    public KernelRelaxation(
        Kernel kernel, Encoding encoding, Model model, LpRole role, bool searchesFloats, CancellationToken cancellation)
    {
        this.kernel = kernel;
        propagator = new(() => ModelRelaxation.Post(kernel, encoding, model, Statistics, cancellation));
        var tuning = kernel.Tuning;
        if (role == LpRole.Throttled)
        {
            var policy = new ThrottlePolicy(Reward: 1, tuning.LpConflictReward)
            {
                WorkShare = tuning.LpWorkShare,
                SkipsAtRoot = true,
            };
            // Bounds alone say little of continuous variables, so there even a rare success is worth many runs.
            throttle = searchesFloats
                ? Throttle.ForConstraint(kernel, 3 * tuning.LpConflictReward)
                : new Throttle(kernel.Store, tuning, policy);
        }

        // A literal can be made later only for a value that is known to remain, which narrowed bounds leave open.
        if (throttle is null || searchesFloats || kernel.Store.IsNarrowed) _ = propagator.Value;
        if (!searchesFloats)
            throttle?.Owe((long)(tuning.LpWorkShare * (tuning.KernelHeadStart + (10 * PriceOf(model, tuning)))));
    }

    public LpStatistics Statistics { get; } = new();

    public LpPropagator Propagator => propagator.Value;

    /// <summary>Whether the domains or the rows have changed since its last run.</summary>
    public bool IsStale => State != stateSeen;

    private (long, long, int, long) State =>
        (kernel.Statistics.Propagations, kernel.Statistics.Conflicts, kernel.Store.Level, Statistics.Cuts.Sum());

    /// <summary>About the work of building a model's relaxation, and a kernel for it.</summary>
    public static long PriceOf(Model model, Tuning tuning) => tuning.LpPricePerSize * SizeOf(model);

    /// <summary>
    /// Whether a model is small enough for its relaxation to be more than a fragment, or needs one anyway.
    /// </summary>
    public static bool Suits(SearchContext context) =>
        context.Lp == LpMode.On || context.Model.Floats.Length > 0
        || (long)NonzerosPerOperand * SizeOf(context.Model) <= context.Tuning.LargestRelaxation;

    /// <summary>Whether to run now. A throttle is asked once for each state.</summary>
    public bool IsDue()
    {
        if (!IsStale || State == stateSkipped) return false;
        if (throttle?.Skips() != true) return true;
        stateSkipped = State;
        return false;
    }

    /// <summary>
    /// Runs the relaxation and then all else; false on a conflict. The first run takes the search to its root.
    /// </summary>
    public bool Run()
    {
        throttle?.Collect();
        if (!propagator.IsValueCreated)
        {
            kernel.Backtrack(0);
            var built = propagator.Value.Program.Relaxation;
            kernel.Store.Work += 30 * (built.Columns.Length + built.Rows.Sum(row => 3L + row.Columns.Length));
        }
        var lp = propagator.Value;
        stateSeen = State;
        long conflicts = Statistics.Conflicts;
        lp.WorkLimit = kernel.Tuning.WorkPerLpRun;
        kernel.Schedule(lp);
        bool isConsistent = kernel.Propagate();
        lp.WorkLimit = 0;
        // An unfinished solve goes on at once, unless a throttle wants to have its say.
        if (lp.Status == LpStatus.Limit) stateSeen = (-1, 0, 0, 0);
        throttle?.Record(isConsistent: Statistics.Conflicts == conflicts);
        return isConsistent;
    }

    private static long SizeOf(Model model)
    {
        List<int> scope = [];
        long size = model.Domains.Length;
        foreach (var constraint in model.Constraints)
        {
            constraint.CollectVariables(scope);
            size += constraint switch
            {
                Table table => table.Cells.Length,
                Element element => 2 * element.Entries.Length,
                _ => scope.Count,
            };
        }
        return size;
    }
}
