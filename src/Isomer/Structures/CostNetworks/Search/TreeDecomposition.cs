namespace Isomer.Structures.CostNetworks;

/// <summary>
/// An order in which all variables of a sparse network can be eliminated. Each variable with its neighbours of that
/// moment is a cluster of a tree decomposition, and eliminating them is dynamic programming over the tree (Dechter
/// 1999).
/// </summary>
/// <param name="Order">The variables, in the order of their elimination.</param>
/// <param name="Work">About what that takes.</param>
internal sealed record TreeDecomposition(int[] Order, long Work)
{
    private const long MostCells = 1 << 24, MostPlanningSteps = 5_000_000, StepsPerUnitOfWork = 6;
    private const int MostNeighbours = 24;

    /// <summary>
    /// Orders greedily by the fewest added edges (min-fill); null if the tables would outgrow their budget.
    /// </summary>
    public static TreeDecomposition? Find(CostNetwork network)
    {
        var neighbours = Array.ConvertAll(network.Neighbours(), all => all.ToHashSet());
        PriorityQueue<int, (int Fill, long Cells)> candidates = new();
        var scores = new (int Fill, long Cells)?[neighbours.Length];
        long cells = 0;
        long steps = 0;
        long planningSteps = 0;
        List<int> order = [];
        for (int x = 0; x < neighbours.Length && planningSteps <= MostPlanningSteps; x++) Score(x);
        while (candidates.TryDequeue(out int x, out var score))
        {
            if (score != scores[x]) continue;
            cells += score.Cells;
            if (cells > MostCells || planningSteps > MostPlanningSteps) return null;
            steps += score.Cells * (network.Sizes[x] + 2) * (neighbours[x].Count + 1);
            order.Add(x);
            scores[x] = null;
            foreach (int y in neighbours[x])
            {
                neighbours[y].UnionWith(neighbours[x]);
                neighbours[y].ExceptWith([x, y]);
            }
            foreach (int y in neighbours[x]) Score(y);
        }
        if (order.Count < neighbours.Length) return null;
        return new TreeDecomposition([.. order], steps / StepsPerUnitOfWork);

        void Score(int x)
        {
            scores[x] = null;
            if (neighbours[x].Count > MostNeighbours) return;
            long size = CostFunction.CellCount(neighbours[x], network.Sizes);
            if (size > MostCells) return;
            int fill = 0;
            foreach (int y in neighbours[x])
                foreach (int z in neighbours[x]) fill += y < z && !neighbours[y].Contains(z) ? 1 : 0;
            planningSteps += neighbours[x].Count * neighbours[x].Count;
            scores[x] = (fill, size);
            candidates.Enqueue(x, (fill, size));
        }
    }

    /// <summary>A best assignment of the network.</summary>
    public int[] Solve(CostNetwork network, CancellationToken cancellation)
    {
        var editor = new NetworkEditor(network);
        foreach (int x in Order)
        {
            cancellation.ThrowIfCancellationRequested();
            editor.Eliminate(x);
        }
        int[] values = new int[Order.Length];
        editor.Complete(values);
        return values;
    }
}
