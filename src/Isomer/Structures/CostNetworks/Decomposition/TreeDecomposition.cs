using Isomer.Collections;

namespace Isomer.Structures.CostNetworks;

/// <summary>
/// Clusters of variables in a tree. Each function lies within a cluster, and the clusters that hold a variable are
/// connected.
/// </summary>
/// <param name="Clusters">The variables of each, in ascending order.</param>
/// <param name="Links">For each cluster, those next to it in the tree.</param>
internal sealed record TreeDecomposition(int[][] Clusters, int[][] Links)
{
    /// <summary>The decomposition of an order, in which no cluster lies within another.</summary>
    /// <param name="order">Its buckets are the first clusters, and the variables without a bucket are one more.</param>
    /// <param name="count">The number of variables.</param>
    /// <param name="maySeparate">
    /// Takes what two clusters share, and how many variables that cuts off. If it refuses, they are merged.
    /// </param>
    public static TreeDecomposition Of(EliminationOrder order, int count, Func<int[], int, bool> maySeparate)
    {
        var buckets = order.Buckets;
        int last = buckets.Length;
        int[] bucketOf = new int[count];
        Array.Fill(bucketOf, last);
        for (int i = 0; i < last; i++) bucketOf[buckets[i].Variable] = i;
        int[] rest = [.. Enumerable.Range(0, count).Where(x => bucketOf[x] == last)];
        int[][] members = [.. buckets.Select(bucket => (int[])[bucket.Variable, .. bucket.Neighbours]), rest];
        int[] parents = Array.ConvertAll(
            buckets, bucket => bucket.Neighbours.Select(x => bucketOf[x]).DefaultIfEmpty(last).Min());

        var merged = new DisjointSets(last + 1);
        bool[] isAbsorbed = new bool[last + 1];
        int[] below = new int[last + 1];
        for (int i = 0; i < last; i++)
        {
            int[] shared = buckets[i].Neighbours;
            below[i]++;
            below[parents[i]] += below[i];
            int cutOff = Math.Min(below[i], count - below[i] - shared.Length);
            bool absorbs = !isAbsorbed[parents[i]] && shared.Length == members[parents[i]].Length;
            isAbsorbed[parents[i]] |= absorbs;
            if (absorbs || !maySeparate(shared, cutOff)) merged.Join(i, parents[i]);
        }
        int[][] groups = [.. Enumerable.Range(0, last + 1).GroupBy(merged.Find).Select(group => group.ToArray())];
        int[] clusterOf = new int[last + 1];
        foreach (var (cluster, group) in groups.Index())
            foreach (int bucket in group) clusterOf[bucket] = cluster;
        var links = Array.ConvertAll(groups, _ => new List<int>());
        for (int i = 0; i < last; i++)
        {
            if (clusterOf[i] == clusterOf[parents[i]]) continue;
            links[clusterOf[i]].Add(clusterOf[parents[i]]);
            links[clusterOf[parents[i]]].Add(clusterOf[i]);
        }
        return new TreeDecomposition(
            Array.ConvertAll(groups, group => group.SelectMany(i => members[i]).Distinct().Order().ToArray()),
            Array.ConvertAll(links, list => list.ToArray()));
    }
}
