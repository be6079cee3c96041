using Isomer.Engine;
using Isomer.Modeling;
using Isomer.Propagators.Posting;

namespace Isomer.Search;

internal enum SearchOutcome
{
    /// <summary>The budget is spent, or the search was told to stop.</summary>
    Unfinished,

    /// <summary>No further or better solution exists.</summary>
    Exhausted,

    /// <summary>None exists within the solver's range of integers, which proves nothing of those beyond.</summary>
    ExhaustedWithinRange,
}

/// <summary>Conflict-driven search on the kernel, with branch and bound or enumeration.</summary>
internal sealed class TreeSearch
{
    private readonly Kernel kernel;
    private readonly Store store;
    private readonly Encoding encoding;
    private readonly Incumbent incumbent;
    private readonly Guide guide;
    private readonly Strategy strategy;
    private readonly SolutionBlocker blocker;
    private readonly View? cost;

    public TreeSearch(Model model, Incumbent incumbent, bool free, ulong seed, CancellationToken cancellation = default)
    {
        this.incumbent = incumbent;
        kernel = new Kernel(cancellation);
        store = kernel.Store;
        encoding = ModelPosting.Post(kernel, model, cancellation);
        guide = new Guide(store);
        strategy = new Strategy(kernel, model, encoding, guide, free, seed);
        blocker = new SolutionBlocker(kernel, Array.ConvertAll(model.Shown, variable => encoding.View(variable).Var));
        cost = model.Objective is { } objective ? encoding.View(objective.Cost) : null;
    }

    public KernelStatistics Statistics => kernel.Statistics;

    public int PropagatorCount => kernel.PropagatorCount;

    /// <summary>Searches on from where it stopped, for about so much work.</summary>
    public SearchOutcome Run(long budget)
    {
        long end = store.Work + budget;
        while (!kernel.IsRefuted)
        {
            if (!kernel.Propagate())
            {
                OnConflict();
                continue;
            }
            if (store.Level == 0) ShareBound();
            if (kernel.IsCancelled || store.Work >= end || !incumbent.WantsMore) return SearchOutcome.Unfinished;
            kernel.ReduceClauses();
            if (strategy.TryChoose(out var decision)) kernel.Decide(decision);
            else OnSolution();
        }
        return kernel.UsedNarrowing ? SearchOutcome.ExhaustedWithinRange : SearchOutcome.Exhausted;
    }

    private void OnConflict()
    {
        kernel.Learn();
        if (kernel.IsRefuted) return;
        strategy.OnConflict(kernel.LastConflictVariables);
        if (!strategy.IsRestartDue) return;
        kernel.Backtrack(0);
        kernel.Statistics.Restarts++;
        strategy.StartRun();
    }

    private void OnSolution()
    {
        incumbent.Offer(encoding.ReadSolution());
        if (cost is { } objective)
        {
            guide.Capture();
            kernel.AddFact(objective.AtMost(store.Min(objective) - 1));
            return;
        }
        if (!guide.HasSolution) guide.Capture();
        strategy.OnEnumeratedSolution();
        blocker.Block();
    }

    private void ShareBound()
    {
        if (cost is { } objective && !kernel.UsedNarrowing && store.HoldsAtRoot(store.MinAtom(objective))) incumbent.RaiseBound(store.Min(objective));
    }
}
