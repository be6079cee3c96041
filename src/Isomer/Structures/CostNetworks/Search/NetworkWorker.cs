using Isomer.Search;

namespace Isomer.Structures.CostNetworks;

/// <summary>Lets a <see cref="NetworkSolver"/> work on a model that is a network as a whole.</summary>
internal sealed class NetworkWorker(SearchContext context, RecoveredNetwork recovered, NetworkSolver solver, SoftReport report) : IWorker
{
    // For so much work it all but runs alone, and most networks are solved before the kernel is even built.
    private const long LeastHeadStart = 3_000_000, HeadStartPerCell = 100;

    // Relative to the kernel's. Clauses say little about costs on pairs, but much about hard constraints.
    private const double ShareAtFirst = 10_000, ShareAmongCosts = 20, ShareWhenStalled = 0.15;

    private readonly FadingShare fading = new(ShareWhenStalled, patience: 1, growth: 1);
    private readonly Incumbent incumbent = context.Incumbent;
    private readonly long cellsWithCosts = recovered.Network.CellsWithSharedCosts();
    private long lastExpanded = CostNetwork.Forbidden, expansionWork;
    private long gapAtLastGain = CostNetwork.Forbidden;

    // The domain of one of the objective's sums, of which the network knows nothing, has ruled out its best assignment.
    private bool isOverruled;

    public double Share =>
        Work < LeastHeadStart + (Leads ? HeadStartPerCell * cellsWithCosts : 0) ? ShareAtFirst
        : Leads ? ShareAmongCosts
        : fading.At(Work);

    public long Work => solver.Work + expansionWork;

    private bool Leads => cellsWithCosts > 0 && incumbent.Solution is not null && !isOverruled;

    /// <summary>The network's cost from which an assignment is no better solution.</summary>
    private long Top => Math.Min(CostNetwork.Forbidden,
        (incumbent.Solution is { } best ? recovered.Total.ValueIn(best) : context.Model.Max(recovered.Total).Value + 1) - recovered.Offset);

    public SearchOutcome Run(long budget)
    {
        solver.Run(budget, Top);
        report.Nodes = solver.Nodes;
        if (!report.HasRootBound && solver.RootBound is { } rootBound) report.SetRootBound(rootBound);
        if (solver.BestCost is var cost && cost < Math.Min(Top, lastExpanded))
        {
            (lastExpanded, expansionWork) = (cost, expansionWork + context.Model.Domains.Length);
            var solution = recovered.Expand(solver.BestValues(), context.Model);
            isOverruled = solution is null;
            if (solution is not null) incumbent.Offer(solution);
        }
        if (solver.Bound >= Top) return SearchOutcome.Exhausted;
        incumbent.RaiseBound(recovered.CostOf(solver.Bound, context.Model));
        // Progress is a tenth off the gap between its own bound and its own best.
        long gap = lastExpanded - solver.Bound;
        if (gap < gapAtLastGain - (gapAtLastGain / 10))
        {
            gapAtLastGain = gap;
            fading.RecordGain(Work);
        }
        return solver.IsFinished ? SearchOutcome.Retired : SearchOutcome.Unfinished;
    }
}
