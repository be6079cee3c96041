using Isomer.Collections;
using Isomer.Search;

namespace Isomer.Structures.Colouring;

/// <summary>
/// Runs a local search for a colouring with fewer colours than the best, from that one and on the reduced graph.
/// </summary>
internal sealed class TabuWorker(ColouringGap gap, Tuning tuning, Func<ListColouring, LocalSearch> create) : IWorker
{
    private readonly FadingShare share = new(tuning.LeastColouringShare, tuning.TabuPatience);
    private Reduction? reduction;
    private LocalSearch? search;
    private int[] core = [];

    public double Share => share.At(Work);

    public long Work { get; private set; }

    public SearchOutcome Run(long budget)
    {
        for (long end = Work + budget; Work < end && gap.Outcome == SearchOutcome.Unfinished;)
        {
            if (reduction?.Colours != gap.Target && !TryBegin()) return SearchOutcome.Retired;
            long before = search!.Work;
            bool found = search.Run(end - Work);
            Work += search.Work - before;
            if (!found) continue;

            int[] colouring = new int[gap.Problem.Graph.Order];
            foreach (var (vertex, colour) in core.Zip(search.Colours)) colouring[vertex] = colour;
            reduction!.Extend(colouring);
            gap.ReportColouring(colouring);
            share.RecordGain(Work);
        }
        return gap.Outcome;
    }

    /// <summary>False if some vertex has none of the colours.</summary>
    private bool TryBegin()
    {
        reduction = gap.ReductionFor(gap.Target);
        core = reduction.Core.Members();
        var problem = reduction.Induce(core);
        ulong[] colourable = new ulong[problem.Holders.Words];
        for (int colour = 0; colour < problem.ColourCount; colour++) colourable.PutAll(problem.Holders[colour]);
        if (colourable.Size() < core.Length) return false;
        search = create(problem);
        search.Start(core.Select(vertex => gap.Best?[vertex] ?? ListColouring.Uncoloured));
        Work += 4 * gap.Problem.Graph.EdgeCount;
        return true;
    }
}
