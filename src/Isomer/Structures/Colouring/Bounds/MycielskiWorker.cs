using Isomer.Collections;
using Isomer.Search;

namespace Isomer.Structures.Colouring;

/// <summary>Raises the lower bound by Mycielski subgraphs of the reduced graph, while its patience lasts.</summary>
internal sealed class MycielskiWorker(ColouringGap gap, Tuning tuning, SplitMix random) : IWorker
{
    // Distances are kept between all pairs.
    private const int MostVertices = 3000;

    private MycielskiSearch? search;
    private long workToReduce, workAtGain;
    private int fewestColours;

    public long Work => workToReduce + (search?.Work ?? 0);

    public SearchOutcome Run(long budget)
    {
        if (search is null)
        {
            fewestColours = gap.NextToRefute;
            if (gap.Outcome != SearchOutcome.Unfinished) return gap.Outcome;
            if (AnchoredCore.Of(gap.ReductionFor(fewestColours), MostVertices) is not { } core)
                return SearchOutcome.Retired;
            search = new MycielskiSearch(core.Graph, random);
            workToReduce = 4 * gap.Problem.Graph.EdgeCount;
        }
        for (long end = Work + budget; Work < end && gap.Needed <= gap.Target;)
        {
            search.Step();
            if (search.Needed <= Math.Max(fewestColours, gap.Needed)) continue;
            gap.ReportTooFew(search.Needed - 1);
            workAtGain = Work;
        }
        bool isSpent = search.Work - workAtGain > tuning.MycielskiPatience;
        return isSpent && gap.Outcome == SearchOutcome.Unfinished ? SearchOutcome.Retired : gap.Outcome;
    }
}
