namespace Isomer.Structures.CostNetworks;

/// <summary>Orders the vertices of a graph so that few before any point have a neighbour after it.</summary>
internal static class NarrowOrder
{
    private const int Sweeps = 30, Margin = 2;

    /// <summary>
    /// A smoothed breadth-first order, if that is narrower than the given one by a margin. A modeller's order often
    /// follows time or place, and then keeps cliques together better than its width shows.
    /// </summary>
    public static int[] Of(int[][] neighbours)
    {
        int[] given = [.. Enumerable.Range(0, neighbours.Length)];
        int[] distances = VariableOrders.Distances(neighbours, given);
        int[] fromAnEnd = VariableOrders.Distances(neighbours, [.. given.OrderBy(x => -distances[x])]);
        int[] found = [.. given.OrderBy(x => fromAnEnd[x])];
        Smooth(neighbours, found);
        return Margin * Width(neighbours, found) < Width(neighbours, given) ? found : given;
    }

    /// <summary>The barycentre heuristic: each vertex moves to the mean place of its neighbours and itself.</summary>
    private static void Smooth(int[][] neighbours, int[] order)
    {
        double[] means = new double[order.Length];
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            int[] places = Places(order);
            for (int place = 0; place < order.Length; place++)
            {
                long sum = place;
                foreach (int other in neighbours[order[place]]) sum += places[other];
                means[place] = sum / (neighbours[order[place]].Length + 1.0);
            }
            Array.Sort(means, order);
        }
    }

    /// <summary>Over all points, the sum of the squared number of later vertices with an earlier neighbour.</summary>
    private static long Width(int[][] neighbours, int[] order)
    {
        bool[] isReached = new bool[order.Length];
        long frontier = 0;
        long sum = 0;
        foreach (int x in order)
        {
            if (isReached[x]) frontier--;
            isReached[x] = true;
            foreach (int other in neighbours[x])
            {
                if (!isReached[other]) frontier++;
                isReached[other] = true;
            }
            sum += frontier * frontier;
        }
        return sum;
    }

    private static int[] Places(int[] order)
    {
        int[] places = new int[order.Length];
        for (int place = 0; place < order.Length; place++) places[order[place]] = place;
        return places;
    }
}
