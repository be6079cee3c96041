using System.Numerics;
using Isomer.Collections;

namespace Isomer.Structures.Colouring;

/// <summary>
/// Lists the maximal stable sets that reach a weight, by branch and bound in exact arithmetic. The bound is a cover by
/// weighted cliques (Held, Cook and Sewell 2012), and the pivot that of Bron and Kerbosch. It can be paused.
/// </summary>
internal sealed class StableSetSearch
{
    // The search numbers the vertices in the order in which cliques take them, the heaviest first.
    private readonly int[] original;
    private readonly BitMatrix adjacency;
    private readonly long[] weights, residuals;
    private readonly ulong[] uncovered, joinable;
    private readonly List<Level> levels = [];
    private int depth;

    /// <param name="graph">It has a vertex at least.</param>
    /// <param name="weights">None is negative.</param>
    /// <param name="least">The first value of <see cref="Least"/>.</param>
    public StableSetSearch(Graph graph, long[] weights, long least)
    {
        original = [.. Enumerable.Range(0, graph.Order).OrderByDescending(vertex => weights[vertex])];
        adjacency = graph.Induce(original).Adjacency;
        this.weights = Array.ConvertAll(original, vertex => weights[vertex]);
        residuals = new long[graph.Order];
        uncovered = new ulong[adjacency.Words];
        joinable = new ulong[adjacency.Words];
        Least = least;
        Work = graph.EdgeCount + (10 * graph.Order);
        var root = LevelAt(0);
        Bits.Full(graph.Order).CopyTo(root.Free, 0);
        root.Free.CopyTo(root.Candidates, 0);
        ChooseBranches(root);
    }

    /// <summary>The least weight of a set that is still wanted. It may be raised.</summary>
    public long Least { get; set; }

    public long Work { get; private set; }

    public bool IsExhausted => depth < 0;

    /// <summary>The next set, or null if the budget is spent or there is none.</summary>
    public int[]? Next(long budget)
    {
        for (long end = Work + budget; depth >= 0 && Work < end;)
        {
            var level = levels[depth];
            int vertex = level.Branches.FirstFrom(0);
            if (vertex < 0)
            {
                depth--;
                continue;
            }
            var child = Include(level, vertex);
            if (child.Free.FirstFrom(0) >= 0)
            {
                ChooseBranches(child);
                depth++;
            }
            else if (child.Weight >= Least)
            {
                Work += 10 + depth;
                return [.. levels.Take(depth + 1).Select(taken => original[taken.Vertex])];
            }
        }
        return null;
    }

    private Level LevelAt(int index)
    {
        if (index == levels.Count) levels.Add(new Level(adjacency.Words));
        return levels[index];
    }

    private Level Include(Level level, int vertex)
    {
        level.Vertex = vertex;
        level.Branches.Drop(vertex);
        level.Candidates.Drop(vertex);
        var child = LevelAt(depth + 1);
        var neighbours = adjacency[vertex];
        for (int word = 0; word < neighbours.Length; word++)
        {
            child.Free[word] = level.Free[word] & ~neighbours[word];
            child.Candidates[word] = level.Candidates[word] & ~neighbours[word];
        }
        child.Free.Drop(vertex);
        child.Weight = level.Weight + weights[vertex];
        Work += 3;
        return child;
    }

    /// <summary>Finds candidates of which every wanted set has one.</summary>
    private void ChooseBranches(Level level)
    {
        long room = Least - 1 - level.Weight;
        if (room < 0) level.Candidates.CopyTo(level.Branches, 0);
        else BranchOutsideCover(level, room);
        int count = level.Branches.Size();
        if (count > 1) BranchAroundPivot(level, count);
    }

    /// <summary>Leaves out candidates that cliques of so much weight in all can cover.</summary>
    private void BranchOutsideCover(Level level, long room)
    {
        Span<ulong> open = uncovered;
        level.Candidates.CopyTo(open);
        Array.Clear(level.Branches);
        for (int word = 0; word < open.Length; word++)
        {
            for (ulong bits = open[word]; bits != 0; bits &= bits - 1)
            {
                int vertex = (word << 6) + BitOperations.TrailingZeroCount(bits);
                residuals[vertex] = weights[vertex];
            }
        }
        int steps = 0;
        for (int seed = open.FirstFrom(0); seed >= 0; seed = open.FirstFrom(seed))
        {
            open.Drop(seed);
            steps++;
            long weight = residuals[seed];
            if (weight > room) level.Branches.Put(seed);
            if (weight > room || weight == 0) continue;
            room -= weight;
            steps += CoverClique(seed, weight);
        }
        Work += steps * (6 + open.Length) / 12;
    }

    /// <summary>Takes a weight off each vertex of a greedy clique around a seed, and counts them.</summary>
    private int CoverClique(int seed, long weight)
    {
        Span<ulong> open = uncovered;
        Span<ulong> common = joinable;
        var neighbours = adjacency[seed];
        for (int word = seed >> 6; word < common.Length; word++) common[word] = open[word] & neighbours[word];
        int size = 0;
        for (int word = seed >> 6; word < common.Length; word++)
        {
            for (ulong bits = common[word]; bits != 0; bits &= neighbours[word])
            {
                int vertex = (word << 6) + BitOperations.TrailingZeroCount(bits);
                residuals[vertex] -= weight;
                open[word] &= ~((residuals[vertex] <= 0 ? 1UL : 0) << vertex);
                neighbours = adjacency[vertex];
                for (int later = word + 1; later < common.Length; later++) common[later] &= neighbours[later];
                size++;
            }
        }
        return size;
    }

    /// <summary>A maximal set has each free vertex or a neighbour of it, which may make for fewer branches.</summary>
    private void BranchAroundPivot(Level level, int fewest)
    {
        int pivot = -1;
        int steps = 0;
        ulong[] candidates = level.Candidates;
        for (int vertex = level.Free.FirstFrom(0); vertex >= 0 && fewest > 1; vertex = level.Free.FirstFrom(vertex + 1))
        {
            int count = candidates.Has(vertex) ? 1 : 0;
            var neighbours = adjacency[vertex];
            for (int word = 0; word < neighbours.Length; word++)
                count += BitOperations.PopCount(neighbours[word] & candidates[word]);
            steps++;
            if (count >= fewest) continue;
            pivot = vertex;
            fewest = count;
        }
        Work += steps * (6 + candidates.Length) / 24;
        if (pivot < 0) return;
        adjacency[pivot].CopyTo(level.Branches);
        level.Branches.Put(pivot);
        level.Branches.Keep(candidates);
    }

    private sealed class Level(int words)
    {
        /// <summary>The vertices that could join the set so far.</summary>
        public ulong[] Free { get; } = new ulong[words];

        /// <summary>Those of them that no earlier branch has dealt with.</summary>
        public ulong[] Candidates { get; } = new ulong[words];

        public ulong[] Branches { get; } = new ulong[words];

        public long Weight { get; set; }

        /// <summary>The vertex of the present branch.</summary>
        public int Vertex { get; set; }
    }
}
