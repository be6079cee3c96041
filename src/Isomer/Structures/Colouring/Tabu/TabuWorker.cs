using Isomer.Collections;
using Isomer.Search;

namespace Isomer.Structures.Colouring;

/// <summary>
/// Runs a heuristic for a colouring with fewer colours than the best, from that one and on the reduced graph.
/// </summary>
internal sealed class TabuWorker(ColouringGap gap, FadingShare share, Func<ListColouring, IColouringHeuristic> create)
    : IWorker
{
    private Reduction? reduction;
    private IColouringHeuristic? search;
    private int[] core = [];

    public double Share => share.At(Work);

    public long Work { get; private set; }

    public SearchOutcome Run(long budget)
    {
        for (long end = Work + budget; Work < end;)
        {
            // Read first, as another thread may close the gap.
            int colours = gap.Target;
            if (gap.Outcome != SearchOutcome.Unfinished) break;
            if (reduction?.Colours != colours && !TryBegin(colours)) return SearchOutcome.Retired;
            long before = search!.Work;
            bool found = search.Run(end - Work);
            Work += search.Work - before;
            if (!found) continue;
            gap.ReportColouring(reduction!.Extend(core, search.Colours));
            share.RecordGain(Work);
        }
        return gap.Outcome;
    }

    /// <summary>False if some vertex has none of the colours.</summary>
    private bool TryBegin(int colours)
    {
        reduction = gap.ReductionFor(colours);
        core = reduction.Core.Members();
        var problem = reduction.Induce(core);
        ulong[] colourable = new ulong[problem.Holders.Words];
        for (int colour = 0; colour < problem.ColourCount; colour++) colourable.PutAll(problem.Holders[colour]);
        if (colourable.Size() < core.Length) return false;
        search = create(problem);
        int[]? best = gap.Best;
        search.Start(Array.ConvertAll(core, vertex => best?[vertex] ?? ListColouring.Uncoloured));
        Work += 4 * gap.Problem.Graph.EdgeCount;
        return true;
    }
}
