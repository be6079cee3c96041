using Isomer.Collections;
using Isomer.Search;

namespace Isomer.Structures.Colouring;

/// <summary>Offers the workers on a colouring problem, and reports on them.</summary>
internal sealed class ColouringTeam(
    SearchContext context,
    BinaryOptions options,
    IColouringNetwork network,
    ColourCount? count,
    ColouringCounters counters)
{
    private readonly Tuning tuning = context.Tuning;
    private readonly ColouringGap gap = new(context, network, count);

    public IEnumerable<(string Name, object? Value)> Statistics() =>
    [
        ("networkVertices", gap.Problem.Graph.Order),
        ("networkEdges", gap.Problem.Graph.EdgeCount),
        ("networkClique", gap.Clique.Length),
        ("colouringNodes", counters.Nodes),
        ("coverNodes", counters.CoverNodes),
        ("dominatedValues", counters.DominatedValues),
    ];

    /// <summary>It is asked for in place of the annotated search, so there is no solution to wait for.</summary>
    public WorkerOffer PlainSearch() =>
        new("colouring", () => new PlainDominanceWorker(context, gap, options, counters)) { Start = Start.AtOnce };

    /// <summary>Adds the workers to a contribution.</summary>
    /// <param name="contribution">What the kernel gets.</param>
    /// <param name="isWholeModel">Whether every colouring is known to be a solution.</param>
    public Contribution Join(Contribution contribution, bool isWholeModel)
    {
        gap.ReportClique(gap.Problem.Graph.GrowClique([]));
        gap.WithholdsColourings = context.IsFirstSolutionGuided && !gap.IsMinimising;
        bool coversModel = isWholeModel && !gap.WithholdsColourings;
        var start = gap.WithholdsColourings ? Start.AtOnce : Start.AfterGuidedSolution;
        var workers = Offers(coversModel).Where(offer => offer.Weight > 0).Select(offer => offer with
        {
            Build = copy => new Scaled(offer.Build(copy), () => Relevance(isWholeModel)),
            Start = start,
        });
        return contribution with { Workers = [.. workers], CoversModel = coversModel };
    }

    /// <summary>Beside other constraints, the workers have to show that colourings are solutions.</summary>
    private double Relevance(bool isWholeModel)
    {
        if (!isWholeModel && !gap.StandsForModel) return tuning.MixedNetworkWeight;
        return gap.WithholdsColourings ? 1 : tuning.PureNetworkWeight;
    }

    private IEnumerable<WorkerOffer> Offers(bool coversModel)
    {
        yield return new("colouring", () => Exact(fromBelow: false));
        yield return new("cliques", () => new CliqueWorker(gap, tuning));
        if (gap.IsMinimising) yield return new("colouring from below", () => Exact(fromBelow: true));
        if (!coversModel && !gap.IsMinimising && !gap.WithholdsColourings) yield break;

        // The price spares an easy graph the building of these.
        long price = tuning.ColouringHeadStart + (tuning.HeadStartPerEdge * gap.Problem.Graph.EdgeCount);
        yield return new("Mycielski", () => new MycielskiWorker(gap, tuning, RandomFor(0)))
        {
            Weight = tuning.MycielskiWeight,
            Price = price,
        };
        yield return new("fractional colouring", () => new FractionalWorker(gap, tuning, RandomFor(0), counters))
        {
            Weight = tuning.FractionalWeight,
            Price = price,
            Placement = Placement.AnyThread,
        };
        if (gap.WithholdsColourings) yield break;
        yield return new("memetic colouring", Memetic)
        {
            Weight = tuning.MemeticWeight,
            Placement = Placement.AnyThreadAndCopies,
        };
        yield return new("PartialCol", Partial) { Weight = tuning.PartialTabuWeight };
    }

    private ExactWorker Exact(bool fromBelow) => new(gap, fromBelow, options, tuning, counters);

    private TabuWorker Memetic(int copy)
    {
        var random = RandomFor(copy);
        var share = new FadingShare(tuning.LeastColouringShare, tuning.MemeticPatience, growth: 1);
        return new(gap, share, problem => new MemeticSearch(problem, tuning, random));
    }

    private TabuWorker Partial(int copy)
    {
        var random = RandomFor(copy);
        var share = new FadingShare(tuning.LeastColouringShare, tuning.TabuPatience);
        return new(gap, share, problem => new PartialTabu(problem, tuning, random));
    }

    private SplitMix RandomFor(int copy) => new(context.ForCopy(copy).Seed);

    private sealed class Scaled(IWorker worker, Func<double> factor) : IWorker
    {
        public double Share => worker.Share * factor();

        public long Work => worker.Work;

        public SearchOutcome Run(long budget) => worker.Run(budget);
    }
}
