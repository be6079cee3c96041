namespace Isomer.Structures.CostNetworks;

/// <summary>A cluster of a rooted tree decomposition, with the functions that lie in none above it.</summary>
/// <param name="Variables">The whole network's variable for each of this one's, in ascending order.</param>
/// <param name="Network">Its functions.</param>
/// <param name="Separator">Its variables that the parent has too.</param>
/// <param name="SeparatorInParent">The parent's numbers for those.</param>
/// <param name="Parent">The number of the parent, or -1.</param>
internal sealed record TreeCluster(
    int[] Variables, CostNetwork Network, int[] Separator, int[] SeparatorInParent, int Parent)
{
    /// <summary>
    /// The clusters of a decomposition, each after its parent. The root is searched only once, and so is the cluster
    /// that costs most under a good assignment, or else the largest.
    /// </summary>
    public static TreeCluster[] Root(TreeDecomposition decomposition, CostNetwork network, int[]? values)
    {
        int[][] members = decomposition.Clusters;
        var costs = network.Functions.ToLookup(function => function.Scope[0]);
        List<(int Number, int Parent)> order = [(members.Index().MaxBy(cluster => Hardness(cluster.Item)).Index, -1)];
        int[] homes = Array.ConvertAll(network.Sizes, _ => -1);
        for (int i = 0; i < order.Count; i++)
        {
            var (number, parent) = order[i];
            foreach (int x in members[number].Where(x => homes[x] < 0)) homes[x] = i;
            foreach (int next in decomposition.Links[number])
                if (parent < 0 || next != order[parent].Number) order.Add((next, i));
        }
        // The highest cluster with a whole scope is the lowest at which one of its variables first appears.
        var functions = network.Functions.ToLookup(function => function.Scope.Max(x => homes[x]));
        return [.. order.Select((cluster, i) => Build(i, members[cluster.Number], cluster.Parent))];

        (long, int) Hardness(int[] variables)
        {
            var inside = variables.SelectMany(x => costs[x]).Where(f => Within(variables, f.Scope).Min() >= 0);
            return (values is null ? 0 : inside.Sum(function => function.At(values, network.Sizes)), variables.Length);
        }

        TreeCluster Build(int i, int[] variables, int parent)
        {
            int[] shared = Array.FindAll(variables, x => homes[x] != i);
            var own = new CostNetwork(
                Array.ConvertAll(variables, x => network.Sizes[x]),
                [.. functions[i].Select(f => new CostFunction(Within(variables, f.Scope), f.Costs))],
                parent < 0 ? network.Constant : 0);
            int[] inParent = parent < 0 ? [] : Within(members[order[parent].Number], shared);
            return new TreeCluster(variables, own, Within(variables, shared), inParent, parent);
        }

        static int[] Within(int[] all, int[] some) => Array.ConvertAll(some, x => Array.BinarySearch(all, x));
    }

    /// <summary>What its functions cost under an assignment of the whole network.</summary>
    public long CostIn(int[] values) => Network.CostOf(Array.ConvertAll(Variables, x => values[x]));
}
