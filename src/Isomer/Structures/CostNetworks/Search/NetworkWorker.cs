using Isomer.Search;

namespace Isomer.Structures.CostNetworks;

/// <summary>Lets a <see cref="NetworkSolver"/> work on a model that is a network as a whole.</summary>
internal sealed class NetworkWorker(
    SearchContext context, RecoveredNetwork recovered, NetworkSolver solver, SoftReport report) : IWorker
{
    private readonly Tuning tuning = context.Tuning;
    private readonly FadingShare fading = new(context.Tuning.StalledNetworkShare, patience: 1, growth: 1);
    private readonly Incumbent incumbent = context.Incumbent;
    private readonly long cellsWithCosts = recovered.Network.CellsWithSharedCosts();
    private long lastExpanded = CostNetwork.Forbidden;
    private long gapAtLastGain = CostNetwork.Forbidden;
    private long expansionWork;

    // The domain of a sum in the objective, of which the network knows nothing, has ruled out its best assignment.
    private bool isOverruled;

    public double Share
    {
        get
        {
            // Clauses say little about costs on pairs, but much about hard constraints.
            bool leads = cellsWithCosts > 0 && incumbent.Solution is not null && !isOverruled;
            long headStart = tuning.NetworkHeadStart + (leads ? tuning.NetworkHeadStartPerCell * cellsWithCosts : 0);
            if (Work < headStart) return tuning.FirstNetworkShare;
            return leads ? tuning.LeadingNetworkShare : fading.At(Work);
        }
    }

    public long Work => solver.Work + expansionWork;

    /// <summary>The network's cost from which an assignment is no better solution.</summary>
    private long Top
    {
        get
        {
            var total = recovered.Total;
            long toBeat = incumbent.Solution is { } best ? total.ValueIn(best) : context.Model.Max(total).Value + 1;
            return Math.Min(CostNetwork.Forbidden, toBeat - recovered.Offset);
        }
    }

    public SearchOutcome Run(long budget)
    {
        solver.Run(budget, Top);
        report.Nodes = solver.Nodes;
        if (!report.HasRootBound && solver.RootBound is { } rootBound) report.SetRootBound(rootBound);
        OfferBest();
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

    private void OfferBest()
    {
        long cost = solver.BestCost;
        if (cost >= Math.Min(Top, lastExpanded)) return;
        lastExpanded = cost;
        expansionWork += context.Model.Domains.Length;
        long[]? solution = recovered.Expand(solver.BestValues(), context.Model);
        isOverruled = solution is null;
        if (solution is not null) incumbent.Offer(solution);
    }
}
