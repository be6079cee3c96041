using Isomer.Collections;
using Isomer.Search;

namespace Isomer.Structures.CostNetworks;

/// <summary>Lets the heuristic that suits a model's network improve on the incumbent.</summary>
internal sealed class HeuristicWorker : IWorker
{
    private readonly Tuning tuning;
    private readonly ReducedNetwork reduced;
    private readonly SolutionExchange exchange;
    private readonly BestAssignment best;
    private readonly IHeuristic search;
    private readonly FadingShare fading;
    private long crossoverWork;

    public HeuristicWorker(SearchContext context, RecoveredNetwork recovered, ReducedNetwork reduced, SoftReport report)
    {
        this.reduced = reduced;
        tuning = context.Tuning;
        exchange = new SolutionExchange(context, recovered, reduced);
        best = new BestAssignment(reduced.Core);
        var random = new SplitMix(context.Seed);
        search = reduced.IsPacking
            ? new PackingAnnealer(Packing.Of(reduced.Core)!, best, tuning, random)
            : new VariableNeighbourhoodSearch(reduced.Core, best, tuning, random);
        report.Add(search);
        long cells = reduced.Core.Functions.Sum(function => function.Costs.LongLength);
        double patience = tuning.NetworkHeuristicPatience * (cells + 1.0) * reduced.Core.Sizes.Length;
        fading = new FadingShare(tuning.IdleNetworkHeuristicShare, patience, growth: 0.5);
    }

    public double Share => fading.At(Work, tuning.NetworkHeuristicShare);

    public long Work => search.Work + exchange.Work + crossoverWork;

    public SearchOutcome Run(long budget)
    {
        if (exchange.Receive() is { } values) crossoverWork += PartitionCrossover.Improve(reduced.Core, best, values);
        if (best.Values is null) return SearchOutcome.Unfinished;
        search.Run(budget);
        long cost = CostNetwork.Add(best.Cost, reduced.Constant);
        if (!exchange.Wants(cost)) return SearchOutcome.Unfinished;
        exchange.Offer(best.Values, cost);
        fading.RecordGain(Work);
        return exchange.IsOverruled ? SearchOutcome.Retired : SearchOutcome.Unfinished;
    }
}
