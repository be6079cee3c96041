using Isomer.Search;

namespace Isomer.Structures.CostNetworks;

/// <summary>Lets a <see cref="NetworkSolver"/> work on a model that is a network as a whole.</summary>
internal sealed class NetworkWorker(
    SearchContext context, RecoveredNetwork recovered, ReducedNetwork reduced, SoftOptions options, SoftReport report)
    : IWorker
{
    private readonly Tuning tuning = context.Tuning;
    private readonly NetworkSolver solver = BuildSolver(context, recovered, reduced, options);
    private readonly SolutionExchange exchange = new(context, recovered, reduced);
    private readonly FadingShare fading = new(context.Tuning.StalledNetworkShare, patience: 1, growth: 1);
    private readonly Incumbent incumbent = context.Incumbent;
    private long gapAtLastGain = CostNetwork.Forbidden;

    public double Share
    {
        get
        {
            // Clauses say little about costs on pairs, but much about hard constraints.
            bool leads = reduced.HasSharedCosts && incumbent.Cost is not null && !exchange.IsOverruled;
            if (Work < tuning.NetworkHeadStart) return tuning.FirstNetworkShare;
            if (reduced.IsPacking && !exchange.IsOverruled) return Math.Max(1, fading.At(Work, tuning.PackingShare));
            return leads ? tuning.LeadingNetworkShare : fading.At(Work);
        }
    }

    public long Work => solver.Work + exchange.Work;

    public SearchOutcome Run(long budget)
    {
        if (exchange.Receive() is { } values) solver.Offer(values);
        solver.Run(budget, exchange.Top);
        report.Record(solver);
        long cost = solver.BestCost;
        if (exchange.Wants(cost)) exchange.Offer(solver.BestValues(), cost);
        if (solver.Bound >= exchange.Top) return SearchOutcome.Exhausted;
        incumbent.RaiseBound(recovered.CostOf(solver.Bound, context.Model));

        // Progress is a tenth off the gap between its own bound and the best.
        long gap = cost - solver.Bound;
        if (gap < gapAtLastGain - (gapAtLastGain / 10))
        {
            gapAtLastGain = gap;
            fading.RecordGain(Work);
        }
        return solver.IsFinished ? SearchOutcome.Retired : SearchOutcome.Unfinished;
    }

    private static NetworkSolver BuildSolver(
        SearchContext context, RecoveredNetwork recovered, ReducedNetwork reduced, SoftOptions options)
    {
        var solver = new NetworkSolver(reduced, options, context.Tuning, context.Seed, context.Cancellation);
        if (recovered.WarmStartOf(context.Model) is { } hint) solver.Hint(reduced.Restrict(hint));
        return solver;
    }
}
