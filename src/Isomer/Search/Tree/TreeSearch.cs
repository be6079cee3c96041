using Isomer.Constraints;
using Isomer.Engine;

namespace Isomer.Search;

/// <summary>Conflict-driven search on the kernel, with branch and bound or enumeration.</summary>
internal sealed class TreeSearch : IWorker
{
    // Probing waits until the problem has shown itself to be hard, and then gets a share of the work.
    private const int ConflictsBeforeProbing = 1000, WorkPerUnitOfProbing = 20;

    private readonly SearchSetup setup;
    private readonly SearchProfile profile;
    private readonly Prober prober;
    private readonly Action? importClauses;
    private readonly Kernel kernel;
    private readonly Store store;
    private readonly Encoding encoding;
    private readonly Incumbent incumbent;
    private readonly SolutionPhase guide;
    private readonly Strategy strategy;
    private readonly SolutionBlocker blocker;
    private readonly View? cost;
    private long[]? followed;

    public TreeSearch(SearchSetup setup, SearchProfile? profile = null, ClauseExchange? exchange = null)
    {
        var model = setup.KernelModel;
        (this.setup, incumbent, this.profile) = (setup, setup.Incumbent, profile ??= new());
        kernel = new Kernel(null, setup.Cancellation);
        store = kernel.Store;
        encoding = ModelPosting.Post(kernel, model, setup.Cancellation);
        // The analyses may have the first kernel discard solutions that the others keep, so what it learns is then its own.
        if (!store.IsNarrowed)
            importClauses = exchange?.Join(kernel, profile.Number, maySend: () => profile.Number > 0 || !setup.KernelDiscardsSolutions);
        foreach (var extend in profile.Number == 0 ? setup.KernelExtensions : []) extend(kernel, encoding);
        prober = new Prober(kernel);
        guide = new SolutionPhase(store);
        strategy = new Strategy(kernel, encoding, guide, setup, profile);
        blocker = new SolutionBlocker(kernel, Variables(model.Shown.Except(model.Floats)), Variables(model.Floats.Intersect(model.Shown)));
        cost = model.Objective is { } objective ? encoding.View(objective.Cost) : null;

        IntVar[] Variables(IEnumerable<int> variables) => [.. variables.Select(variable => encoding.View(variable).Var)];
    }

    public double Share => profile.Number == 0 ? setup.KernelShare : 1;

    public long Work => store.Work;

    public KernelStatistics Statistics => kernel.Statistics;

    public int PropagatorCount => kernel.PropagatorCount;

    private long ProbingAllowance =>
        prober.IsDone || store.IsNarrowed || Statistics.Conflicts < ConflictsBeforeProbing
            ? 0
            : (store.Work / WorkPerUnitOfProbing) - prober.Work;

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
        if (cost is not { } objective || incumbent.Best is not ({ } solution, var ceiling) || solution == followed || kernel.IsRefuted)
            return;
        followed = solution;
        guide.Follow(solution.Select((value, variable) => (encoding.View(variable), value)));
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
        // Until an optimisation has a solution, the first kernel searches just as it would alone, so threads cannot delay that.
        if (profile.Number > 0 || cost is null || incumbent.Solution is not null) importClauses?.Invoke();
        kernel.Statistics.Restarts++;
        strategy.StartRun();
    }

    private void OnSolution()
    {
        followed = encoding.ReadValues(setup.Model.Domains.Length);
        incumbent.Offer(followed);
        if (cost is { } objective)
        {
            guide.Capture();
            long value = store.Min(objective);
            kernel.AddFact(objective.AtMost(incumbent.CeilingBelow(value)));
            strategy.OnImprovement(value, isOwn: true);
            return;
        }
        if (!guide.HasSolution) guide.Capture();
        strategy.OnEnumeratedSolution();
        blocker.Block();
    }

    private void ShareBound()
    {
        if (cost is { } objective && !kernel.UsedNarrowing && store.HoldsAtRoot(store.MinAtom(objective)))
            incumbent.RaiseBound(store.Min(objective));
    }
}
