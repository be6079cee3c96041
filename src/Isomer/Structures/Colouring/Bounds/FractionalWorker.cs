using Isomer.Collections;
using Isomer.Search;

namespace Isomer.Structures.Colouring;

/// <summary>
/// Raises the lower bound to the fractional chromatic number of the reduced graph. Its weights then leave few stable
/// sets that could be classes of a colouring with so many colours. If they can be listed, a search for a cover by them
/// finds such a colouring or refutes it, and the next number has its turn.
/// </summary>
internal sealed class FractionalWorker(ColouringGap gap, Tuning tuning, SplitMix random, ColouringCounters counters)
    : IWorker
{
    // The search for a cover keeps sets and weights for each level of its path.
    private const int MostVertices = 1500;

    private readonly FadingShare share = new(tuning.LeastColouringShare, tuning.FractionalPatience);
    private AnchoredCore? core;
    private ColumnGeneration? generation;
    private Attempt? attempt;

    public double Share => attempt?.Cover is null ? share.At(Work) : 1;

    public long Work { get; private set; }

    public SearchOutcome Run(long budget)
    {
        for (long end = Work + budget; Work < end;)
        {
            // Read first, as another thread may raise it beyond the colours that there are.
            int colours = gap.NextToRefute;
            if (gap.Outcome != SearchOutcome.Unfinished) break;
            if (!TryStep(colours, end - Work)) return SearchOutcome.Retired;
        }
        return gap.Outcome;
    }

    /// <summary>False if there would be too many vertices or sets.</summary>
    private bool TryStep(int colours, long budget)
    {
        if (attempt?.Colours != colours) attempt = null;
        if (generation is null) return TryBegin(colours);
        if (attempt is null) return TryWeigh(generation, colours, budget);
        if (attempt.Cover is null) return TryList(attempt, budget);
        SeekCover(attempt.Cover, colours, budget);
        return true;
    }

    private bool TryBegin(int colours)
    {
        core = AnchoredCore.Of(gap.ReductionFor(colours), MostVertices);
        if (core is null) return false;
        generation = new ColumnGeneration(core.Graph, tuning, random);
        Work += (4 * gap.Problem.Graph.EdgeCount) + generation.Work;
        return true;
    }

    private bool TryWeigh(ColumnGeneration columns, int colours, long budget)
    {
        long before = columns.Work;
        bool isNews = columns.Best.TooFew >= colours;
        if (!isNews && !columns.HasConverged) columns.Improve();
        else if (!columns.IsChecked) columns.Check(budget);
        else if (isNews) Refute(columns.Best.TooFew);
        else attempt = new Attempt(core!.Graph, columns.Best, colours);
        Work += 1 + columns.Work - before;
        return !columns.IsFull;
    }

    private bool TryList(Attempt current, long budget)
    {
        long before = current.Listing.Work;
        if (current.Listing.Next(budget) is { } set) current.Sets.Add(set);
        Work += 1 + current.Listing.Work - before;
        if (current.Listing.IsExhausted)
            current.Cover = new CoverSearch(current.Sets, generation!.Best.Weights, current.Colours, tuning);
        return current.Sets.Count <= tuning.MostStableSets && !current.Sets.IsFull;
    }

    private void SeekCover(CoverSearch cover, int colours, long budget)
    {
        var (work, nodes) = (cover.Work, cover.Nodes);
        var result = cover.Run(budget);
        Work += 1 + cover.Work - work;
        counters.CoverNodes += cover.Nodes - nodes;
        if (result == ColouringResult.Refuted) Refute(colours);
        if (result != ColouringResult.Found) return;
        attempt = null;
        // What was set aside for fewer colours may not extend this colouring, so the graph is then reduced again.
        if (core!.Colours == colours) gap.ReportColouring(core.Extend(cover.ReadColours()));
        else generation = null;
    }

    private void Refute(int colours)
    {
        gap.ReportTooFew(colours);
        share.RecordGain(Work);
    }

    /// <summary>The listing of the sets for a number of colours, and then the search among them.</summary>
    private sealed class Attempt(Graph graph, Weighting weighting, int colours)
    {
        public int Colours => colours;

        public StableSetSearch Listing { get; } = new(graph, weighting.Weights, weighting.LightestClass(colours));

        public StableSets Sets { get; } = new(graph.Order);

        public CoverSearch? Cover { get; set; }
    }
}
