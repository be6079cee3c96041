using Isomer.Collections;
using Isomer.Search;

namespace Isomer.Structures.Colouring;

/// <summary>
/// Looks for a largest clique by branch and bound, with greedy colouring as the bound (Tomita and Seki 2003). Each
/// vertex in turn gets a limited search; those that it does not settle come round again with a higher limit.
/// </summary>
internal sealed class CliqueWorker : IWorker
{
    private readonly Tuning tuning;
    private readonly ColouringGap gap;
    private readonly int[] byDegree;
    private readonly Graph graph;
    private readonly Queue<(int Root, long Limit)> unsettled;
    private readonly List<Level> levels = [];
    private readonly List<int> clique = [];
    private readonly FadingShare share;
    private long stopAt;

    public CliqueWorker(ColouringGap gap, Tuning tuning)
    {
        share = new FadingShare(tuning.LeastColouringShare, tuning.CliquePatience);
        this.gap = gap;
        this.tuning = tuning;
        var original = gap.Problem.Graph;
        byDegree = [.. original.ByDegree];
        graph = original.Induce(byDegree);
        unsettled = new(Enumerable.Range(0, graph.Order).Select(root => (root, tuning.FirstCliqueWork)));
    }

    public double Share => share.At(Work);

    public long Work { get; private set; }

    public SearchOutcome Run(long budget)
    {
        for (long end = Work + budget; Work < end && gap.Outcome == SearchOutcome.Unfinished;)
        {
            if (!unsettled.TryDequeue(out var next)) return SearchOutcome.Retired;
            stopAt = Work + next.Limit;
            // Each clique is sought from its last vertex only.
            ulong[] candidates = LevelAt(0).Candidates;
            graph.Adjacency[next.Root].CopyTo(candidates);
            for (int later = candidates.FirstFrom(next.Root); later >= 0; later = candidates.FirstFrom(later))
                candidates.Drop(later);
            Extend(next.Root, 0);
            if (Work >= stopAt && next.Limit < tuning.LastCliqueWork) unsettled.Enqueue((next.Root, 4 * next.Limit));
        }
        return gap.Outcome;
    }

    private Level LevelAt(int depth)
    {
        int words = graph.Adjacency.Words;
        if (depth == levels.Count) levels.Add(new Level(new ulong[words], new ulong[words], new ulong[words], []));
        return levels[depth];
    }

    private void Extend(int vertex, int depth)
    {
        clique.Add(vertex);
        if (clique.Count > gap.Clique.Length)
        {
            gap.ReportClique(gap.Problem.Graph.GrowClique(clique.Select(member => byDegree[member])));
            share.RecordGain(Work);
        }
        var level = LevelAt(depth);
        ColourGreedily(level);
        for (int i = level.Order.Count - 1; i >= 0 && Work < stopAt; i--)
        {
            var (next, bound) = level.Order[i];
            if (clique.Count + bound <= gap.Clique.Length) break;
            ulong[] deeper = LevelAt(depth + 1).Candidates;
            level.Candidates.CopyTo(deeper, 0);
            deeper.Keep(graph.Adjacency[next]);
            Extend(next, depth + 1);
            level.Candidates.Drop(next);
        }
        clique.RemoveAt(clique.Count - 1);
    }

    /// <summary>Orders the candidates so that those up to each one hold no clique larger than its bound.</summary>
    private void ColourGreedily(Level level)
    {
        var (candidates, uncoloured, independent, order) = level;
        order.Clear();
        candidates.CopyTo(uncoloured, 0);
        for (int colour = 1; uncoloured.FirstFrom(0) >= 0; colour++)
        {
            uncoloured.CopyTo(independent, 0);
            for (int vertex = independent.FirstFrom(0); vertex >= 0; vertex = independent.FirstFrom(vertex + 1))
            {
                uncoloured.Drop(vertex);
                independent.DropAll(graph.Adjacency[vertex]);
                order.Add((vertex, colour));
            }
        }
        Work += (2 + order.Count) * (1 + (candidates.Length / 10));
    }

    private sealed record Level(
        ulong[] Candidates, ulong[] Uncoloured, ulong[] Independent, List<(int Vertex, int Bound)> Order);
}
