using Isomer.Collections;

namespace Isomer.Structures.CostNetworks;

/// <summary>
/// Draws sets of variables to free. A set grows from a variable in a cluster of a tree decomposition. It favours the
/// variables of that cluster, and those that have many neighbours in the set.
/// </summary>
internal sealed class ClusterNeighbourhoods
{
    private readonly SplitMix random;
    private readonly int affinity;
    private readonly int[][] neighbours;
    private readonly int[][] clusters;
    private readonly ILookup<int, int> clustersOf;

    // For each variable, its neighbours in the set, or -1 if it is in the set itself.
    private readonly int[] ties;
    private readonly List<int> frontier = [];

    public ClusterNeighbourhoods(CostNetwork network, Tuning tuning, SplitMix random)
    {
        this.random = random;
        affinity = tuning.VnsClusterAffinity;
        neighbours = network.Neighbours();
        ties = new int[neighbours.Length];
        var order = EliminationOrder.Of(network);
        Work = order.Work;
        clusters = TreeDecomposition.Of(order, ties.Length, (_, _) => true).Clusters;
        clustersOf = clusters.Index()
            .SelectMany(cluster => cluster.Item, (cluster, x) => (cluster.Index, Variable: x))
            .ToLookup(entry => entry.Variable, entry => entry.Index);
    }

    public long Work { get; private set; }

    /// <summary>A connected set of at most so many variables, in ascending order.</summary>
    public int[] Draw(int seed, int size)
    {
        var homes = clustersOf[seed];
        int[] cluster = clusters[homes.ElementAt(random.Below(homes.Count()))];
        List<int> chosen = [];
        frontier.Add(seed);
        while (chosen.Count < size && frontier.Count > 0)
        {
            int x = TakeNext(cluster);
            chosen.Add(x);
            ties[x] = -1;
            foreach (int other in neighbours[x])
            {
                if (ties[other] == 0) frontier.Add(other);
                if (ties[other] >= 0) ties[other]++;
            }
        }
        foreach (int x in chosen.Concat(frontier)) ties[x] = 0;
        frontier.Clear();
        chosen.Sort();
        return [.. chosen];
    }

    private int TakeNext(int[] cluster)
    {
        int best = 0;
        long bestScore = -1;
        Work += frontier.Count;
        for (int i = 0; i < frontier.Count; i++)
        {
            int x = frontier[i];
            long weight = ties[x] + (Array.BinarySearch(cluster, x) >= 0 ? affinity : 0);
            long score = random.Below((weight << 16) + 1);
            if (score <= bestScore) continue;
            best = i;
            bestScore = score;
        }
        int next = frontier[best];
        frontier[best] = frontier[^1];
        frontier.RemoveAt(frontier.Count - 1);
        return next;
    }
}
