using Isomer.Constraints;
using Isomer.Engine;

namespace Isomer.Search;

/// <summary>Conflict-driven search on the kernel, with branch and bound or enumeration.</summary>
internal sealed class TreeSearch : IWorker
{
    private readonly SearchContext context;
    private readonly SearchProfile profile;
    private readonly Prober prober;
    private readonly Action? importClauses;
    private readonly Kernel kernel;
    private readonly Store store;
    private readonly Encoding encoding;
    private readonly Incumbent incumbent;
    private readonly SolutionPhase phase;
    private readonly Strategy strategy;
    private readonly SolutionBlocker blocker;
    private readonly View? cost;
    private long[]? followed;

    public TreeSearch(
        SearchContext context, KernelPlan? plan = null, SearchProfile? profile = null, ClauseExchange? exchange = null)
    {
        this.context = context;
        this.profile = profile ?? new SearchProfile();
        plan ??= new KernelPlan(context.Model);
        var model = plan.Model;
        incumbent = context.Incumbent;
        kernel = new Kernel(context.Tuning, context.Cancellation);
        store = kernel.Store;
        encoding = ModelPosting.Post(kernel, model, context.Cancellation);
        // What a kernel learns from discarding constraints of its own could rule out the solutions that the others keep.
        if (!store.IsNarrowed)
            importClauses = exchange?.Join(kernel, this.profile.Number, maySend: () => plan.OwnConstraints?.HasAny != true);
        foreach (var extend in plan.Extensions) extend(kernel, encoding);
        plan.OwnConstraints?.Connect(kernel, encoding);
        prober = new Prober(kernel);
        phase = new SolutionPhase(store);
        strategy = new Strategy(kernel, encoding, phase, context, model, this.profile);
        var shownIntegers = Variables(model.Shown.Except(model.Floats));
        blocker = new SolutionBlocker(kernel, shownIntegers, Variables(model.Floats.Intersect(model.Shown)));
        cost = model.Objective is { } objective ? encoding.View(objective.Cost) : null;

        IntVar[] Variables(IEnumerable<int> variables) => [.. variables.Select(x => encoding.View(x).Var)];
    }

    public long Work => store.Work;

    public KernelStatistics Statistics => kernel.Statistics;

    public int PropagatorCount => kernel.PropagatorCount;

    /// <summary>Probing waits until the problem has shown itself to be hard, and then gets a share of the work.</summary>
    private long ProbingAllowance
    {
        get
        {
            bool waits = Statistics.Conflicts < context.Tuning.ConflictsBeforeProbing;
            if (waits || prober.IsDone || store.IsNarrowed) return 0;
            return (store.Work / context.Tuning.WorkPerUnitOfProbing) - prober.Work;
        }
    }

    public SearchOutcome Run(long budget)
    {
        long end = store.Work + budget;
        CatchUp();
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
            if (store.Level == 0 && ProbingAllowance > 0) prober.Run(ProbingAllowance + (store.Work / 1000));
            else if (!strategy.TryChoose(out var decision)) OnSolution();
            else if (strategy.IsAtDeadEnd) Restart();
            else kernel.Decide(decision);
        }
        return kernel.UsedNarrowing ? SearchOutcome.ExhaustedWithinRange : SearchOutcome.Exhausted;
    }

    /// <summary>Takes over a solution that another worker has found.</summary>
    private void CatchUp()
    {
        var (solution, ceiling) = incumbent.Best;
        if (cost is not { } objective || solution is null || solution == followed || kernel.IsRefuted) return;
        followed = solution;
        phase.Follow(solution.Select((value, variable) => (encoding.View(variable), value)));
        kernel.AddFact(objective.AtMost(ceiling));
        strategy.OnImprovement(ceiling, isOwn: false);
    }

    private void OnConflict()
    {
        kernel.Learn();
        if (kernel.IsRefuted) return;
        strategy.OnConflict(kernel.LastConflictVariables);
        if (strategy.IsRestartDue) Restart();
    }

    private void Restart()
    {
        kernel.Backtrack(0);
        // Until an optimisation has a solution, the first kernel searches as it would alone, so threads cannot delay that.
        if (profile.Number > 0 || cost is null || incumbent.Solution is not null) importClauses?.Invoke();
        kernel.Statistics.Restarts++;
        strategy.StartRun();
    }

    private void OnSolution()
    {
        followed = encoding.ReadValues(context.Model.Domains.Length);
        incumbent.Offer(followed, strategy.Method);
        if (cost is { } objective)
        {
            phase.Capture();
            long value = store.Min(objective);
            kernel.AddFact(objective.AtMost(incumbent.CeilingBelow(value)));
            strategy.OnImprovement(value, isOwn: true);
            return;
        }
        if (!phase.HasSolution) phase.Capture();
        strategy.OnEnumeratedSolution();
        blocker.Block();
    }

    private void ShareBound()
    {
        if (cost is { } objective && !kernel.UsedNarrowing && store.HoldsAtRoot(store.MinAtom(objective)))
            incumbent.RaiseBound(store.Min(objective));
    }
}
