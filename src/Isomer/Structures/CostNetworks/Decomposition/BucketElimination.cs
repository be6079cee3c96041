namespace Isomer.Structures.CostNetworks;

/// <summary>Dynamic programming over a tree decomposition, by eliminating all variables (Dechter 1999).</summary>
/// <param name="Order">The variables, in the order of their elimination.</param>
/// <param name="Work">About what that takes.</param>
internal sealed record BucketElimination(int[] Order, long Work)
{
    private const long MostCells = 1 << 24, StepsPerUnitOfWork = 6;

    /// <summary>Null if the tables would outgrow their budget.</summary>
    public static BucketElimination? Plan(CostNetwork network, EliminationOrder order)
    {
        if (order.Buckets.Length < network.Sizes.Length) return null;
        long cells = 0;
        long steps = 0;
        foreach (var (x, neighbours) in order.Buckets)
        {
            long size = CostFunction.CellCount(neighbours, network.Sizes);
            cells += size;
            if (cells > MostCells) return null;
            steps += size * (network.Sizes[x] + 2) * (neighbours.Length + 1);
        }
        return new(Array.ConvertAll(order.Buckets, bucket => bucket.Variable), steps / StepsPerUnitOfWork);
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
