using Isomer.Search;

namespace Isomer.Structures.Colouring;

/// <summary>
/// The paper's search and nothing else: on the whole graph, with fewer colours after each colouring when minimising.
/// </summary>
internal sealed class PlainDominanceWorker(
    SearchContext context, ColouringGap gap, BinaryOptions options, ColouringCounters counters) : IWorker
{
    private DominanceSearch? search;
    private int colours;

    public long Work { get; private set; }

    public SearchOutcome Run(long budget)
    {
        long end = Work + budget;
        while (Work < end && gap.Outcome == SearchOutcome.Unfinished && context.Incumbent.WantsMore)
        {
            if (search is null || colours != gap.Target)
            {
                colours = gap.Target;
                var problem = gap.Problem.Induce([.. Enumerable.Range(0, gap.Problem.Graph.Order)], colours);
                search = new DominanceSearch(problem, options.Dominance, options.Branching, counters);
            }
            long before = counters.Nodes;
            var result = search.Run(1 + ((end - Work) / search.WorkPerNode));
            Work += (1 + counters.Nodes - before) * search.WorkPerNode;
            if (result == ColouringResult.Found) gap.ReportColouring(search.ReadColours());
            if (result == ColouringResult.Refuted) gap.ReportTooFew(colours);
        }
        // With no colour left to give up, the one colouring found is the best.
        return gap.Outcome;
    }
}
