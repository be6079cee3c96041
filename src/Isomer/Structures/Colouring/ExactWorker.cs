using Isomer.Collections;
using Isomer.Search;

namespace Isomer.Structures.Colouring;

/// <summary>
/// Decides whether a number of colours suffices, by the dominance search on each component of the reduced graph. One
/// worker tries for a better colouring than the best. Another starts from below, where few colours prune most.
/// </summary>
internal sealed class ExactWorker(
    ColouringGap gap, bool fromBelow, BinaryOptions options, Tuning tuning, ColouringCounters counters) : IWorker
{
    private readonly FadingShare share = new(tuning.LeastColouringShare, tuning.ExactPatience);
    private readonly Queue<int[]> components = [];
    private readonly int[] colouring = new int[gap.Problem.Graph.Order];
    private Reduction? reduction;
    private DominanceSearch? search;
    private int cliqueSize;

    /// <summary>While several numbers are open, neither worker is likely to close the gap, and both fade.</summary>
    public double Share => gap.NextToRefute < gap.Target ? share.At(Work) : fromBelow ? 0 : 1;

    public long Work { get; private set; }

    public SearchOutcome Run(long budget)
    {
        for (long end = Work + budget; Work < end;)
        {
            // Read first, as another thread may close the gap.
            int colours = fromBelow ? gap.Needed : gap.Target;
            if (gap.Outcome != SearchOutcome.Unfinished) break;
            if (reduction?.Colours != colours || cliqueSize != gap.Clique.Length) Begin(colours);
            if (components.TryPeek(out int[]? component)) Search(component, end - Work);
            else Finish();
        }
        return gap.Outcome;
    }

    private void Begin(int colours)
    {
        reduction = gap.ReductionFor(colours);
        search = null;
        cliqueSize = gap.Clique.Length;
        components.Clear();
        var parts = gap.Problem.Graph.Components(reduction.Core);
        foreach (int[] component in parts.OrderBy(vertices => vertices.Length)) components.Enqueue(component);
        Work += 4 * gap.Problem.Graph.EdgeCount;
    }

    private void Search(int[] component, long budget)
    {
        search ??= new DominanceSearch(Precolour(component), options.Dominance, options.Branching, counters);
        long before = counters.Nodes;
        var result = search.Run(1 + (budget / search.WorkPerNode));
        Work += (1 + counters.Nodes - before) * search.WorkPerNode;
        if (result != ColouringResult.Paused) share.RecordGain(Work);
        if (result == ColouringResult.Refuted) gap.ReportTooFew(reduction!.Colours);
        if (result != ColouringResult.Found) return;
        foreach (var (vertex, colour) in components.Dequeue().Zip(search.ReadColours())) colouring[vertex] = colour;
        search = null;
    }

    private void Finish()
    {
        int[] core = reduction!.Core.Members();
        gap.ReportColouring(reduction.Extend(core, core.Select(vertex => colouring[vertex])));
        reduction = null;
    }

    /// <summary>If all colours are alike, a clique may as well have the first ones.</summary>
    private ListColouring Precolour(int[] component)
    {
        var problem = reduction!.Induce(component);
        if (!problem.IsUniform) return problem;
        var known = gap.Clique.Select(vertex => Array.BinarySearch(component, vertex)).Where(index => index >= 0);
        int[] clique = problem.Graph.GrowClique(known);
        foreach (var (own, vertex) in clique.Index())
        {
            for (int colour = 0; colour < problem.ColourCount; colour++)
                if (colour != own) problem.Holders[colour].Drop(vertex);
        }
        return problem;
    }
}
