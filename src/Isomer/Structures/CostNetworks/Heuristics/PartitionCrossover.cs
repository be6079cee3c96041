using Isomer.Collections;

namespace Isomer.Structures.CostNetworks;

/// <summary>
/// Partition crossover (Tinós, Whitley and Chicano 2015). The variables on which two assignments differ fall into
/// components that share no function, so the child can take each from the parent in which it costs less.
/// </summary>
internal static class PartitionCrossover
{
    private const long WorkOfFunction = 6;

    /// <summary>Gives the best assignment what is good in one of finite cost, and returns the work of that.</summary>
    public static long Improve(CostNetwork network, BestAssignment best, int[] values)
    {
        int[] child = best.Values is null ? values : Of(network, best.Values, values);
        best.Drift(child, network.CostOf(child));
        return (WorkOfFunction * network.Functions.Length) + values.Length;
    }

    /// <summary>Takes two assignments of finite cost. Ties go to the second.</summary>
    public static int[] Of(CostNetwork network, int[] first, int[] second)
    {
        var components = new DisjointSets(first.Length);
        long[] gains = new long[first.Length];
        foreach (var function in network.Functions)
        {
            int leader = -1;
            foreach (int x in function.Scope)
            {
                if (first[x] == second[x]) continue;
                if (leader < 0) leader = x;
                components.Join(leader, x);
            }
            if (leader >= 0) gains[leader] += function.At(first, network.Sizes) - function.At(second, network.Sizes);
        }
        long[] totals = new long[first.Length];
        for (int x = 0; x < first.Length; x++) totals[components.Find(x)] += gains[x];
        return [.. first.Select((value, x) => totals[components.Find(x)] >= 0 ? second[x] : value)];
    }
}
