using Isomer.Engine;
using Isomer.Propagators.Posting;

namespace Isomer.Search;

/// <summary>Conflict-driven search on the kernel, with branch and bound or enumeration.</summary>
internal sealed class TreeSearch : IWorker
{
    private readonly SearchSetup setup;
    private readonly Kernel kernel;
    private readonly Store store;
    private readonly Encoding encoding;
    private readonly Incumbent incumbent;
    private readonly Guide guide;
    private readonly Strategy strategy;
    private readonly SolutionBlocker blocker;
    private readonly View? cost;
    private long[]? followed;

    public TreeSearch(SearchSetup setup)
    {
        var model = setup.KernelModel;
        (this.setup, incumbent) = (setup, setup.Incumbent);
        kernel = new Kernel(setup.Cancellation);
        store = kernel.Store;
        encoding = ModelPosting.Post(kernel, model, setup.Cancellation);
        foreach (var extend in setup.KernelExtensions) extend(kernel, encoding);
        guide = new Guide(store);
        strategy = new Strategy(kernel, model, encoding, guide, setup.IgnoresAnnotations, setup.Seed);
        blocker = new SolutionBlocker(kernel, Array.ConvertAll(model.Shown, variable => encoding.View(variable).Var));
        cost = model.Objective is { } objective ? encoding.View(objective.Cost) : null;
    }

    public double Share => setup.KernelShare;

    public long Work => store.Work;

    public KernelStatistics Statistics => kernel.Statistics;

    public int PropagatorCount => kernel.PropagatorCount;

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
            if (strategy.TryChoose(out var decision)) kernel.Decide(decision);
            else OnSolution();
        }
        return kernel.UsedNarrowing ? SearchOutcome.ExhaustedWithinRange : SearchOutcome.Exhausted;
    }

    /// <summary>Takes over a solution that another worker has found.</summary>
    private void CatchUp()
    {
        if (cost is not { } objective || incumbent.Solution is not { } solution || solution == followed || kernel.IsRefuted) return;
        followed = solution;
        guide.Follow(solution.Select((value, variable) => (encoding.View(variable), value)));
        kernel.AddFact(objective.AtMost(incumbent.Cost!.Value - 1));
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
        followed = encoding.ReadValues(setup.Model.Domains.Length);
        incumbent.Offer(followed);
        if (cost is { } objective)
        {
            guide.Capture();
            strategy.OnImprovement(store.Min(objective));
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
