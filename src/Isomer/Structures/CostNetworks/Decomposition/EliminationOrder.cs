namespace Isomer.Structures.CostNetworks;

/// <summary>An order in which to eliminate the variables of a network, greedily by the fewest added edges.</summary>
/// <param name="Buckets">
/// Each variable in turn, with its neighbours of that moment. Those that are left when planning has used up its budget
/// have no bucket.
/// </param>
/// <param name="Work">What it took to find.</param>
internal sealed record EliminationOrder((int Variable, int[] Neighbours)[] Buckets, long Work)
{
    private const long MostSteps = 5_000_000;
    private const int MostNeighbours = 48;

    /// <summary>The min-fill heuristic.</summary>
    public static EliminationOrder Of(CostNetwork network)
    {
        var neighbours = Array.ConvertAll(network.Neighbours(), all => all.ToHashSet());
        PriorityQueue<int, (int Fill, long Cells)> candidates = new();
        var scores = new (int Fill, long Cells)?[neighbours.Length];
        long steps = 0;
        List<(int, int[])> buckets = [];
        for (int x = 0; x < neighbours.Length && steps <= MostSteps; x++) Score(x);
        while (steps <= MostSteps && candidates.TryDequeue(out int x, out var score))
        {
            if (score != scores[x]) continue;
            buckets.Add((x, [.. neighbours[x].Order()]));
            scores[x] = null;
            foreach (int y in neighbours[x])
            {
                neighbours[y].UnionWith(neighbours[x]);
                neighbours[y].ExceptWith([x, y]);
            }
            foreach (int y in neighbours[x]) Score(y);
        }
        return new EliminationOrder([.. buckets], steps / 2);

        void Score(int x)
        {
            scores[x] = null;
            if (neighbours[x].Count > MostNeighbours) return;
            int fill = 0;
            foreach (int y in neighbours[x])
                foreach (int z in neighbours[x]) fill += y < z && !neighbours[y].Contains(z) ? 1 : 0;
            steps += neighbours[x].Count * neighbours[x].Count;
            var score = (fill, CostFunction.CellCount(neighbours[x], network.Sizes));
            scores[x] = score;
            candidates.Enqueue(x, score);
        }
    }
}
