namespace Isomer.Structures.CostNetworks;

/// <summary>
/// Branch and bound along a tree decomposition with cached bounds on the separators (BTD; Terrioux and Jégou 2003),
/// hybrid best-first in each cluster. As in Russian doll search (Sanchez et al. 2009), each subtree is first solved
/// with its separator left free, from the leaves up, which bounds it under any values of that.
/// </summary>
internal sealed class DecomposedSearch : IExactSearch
{
    // The searches of a path of clusters call each other.
    private const int MostDepth = 200;

    private readonly CostNetwork network;
    private readonly TreeCluster[] clusters;
    private readonly ClusterSearch[] searches;
    private readonly BestAssignment best;
    private readonly ClusterAccount account;

    // The least that each subtree has cost in any assignment, beyond which its doll need not be searched.
    private readonly long[] tops;
    private long costOfTops = CostNetwork.Forbidden;

    // The cluster whose doll is being solved, and the sum of the solved dolls that are in no larger one.
    private int doll;
    private long solvedDolls;
    private SubtreeAssignment? offered;

    public DecomposedSearch(CostNetwork network, TreeCluster[] clusters, BestAssignment best, ClusterAccount account)
    {
        this.network = network;
        this.clusters = clusters;
        this.best = best;
        this.account = account;
        searches = new ClusterSearch[clusters.Length];
        var children = Enumerable.Range(0, clusters.Length).ToLookup(i => clusters[i].Parent);
        for (int i = clusters.Length - 1; i >= 0; i--)
            searches[i] = new ClusterSearch(clusters[i], [.. children[i].Select(child => searches[child])], account);
        tops = Array.ConvertAll(clusters, _ => CostNetwork.Forbidden);
        doll = clusters.Length - 1;
    }

    public long Bound { get => Math.Min(field, best.Top); private set; }

    public long Nodes => account.Nodes;

    public long Work => account.Work;

    /// <summary>Clusters with small separators; null if they would not split the network to any purpose.</summary>
    public static TreeCluster[]? Plan(CostNetwork network, EliminationOrder order, int[]? values, Tuning tuning)
    {
        int count = network.Sizes.Length;
        var decomposition = TreeDecomposition.Of(order, count, (separator, cutOff) =>
            cutOff >= tuning.LeastCutOff && CostFunction.CellCount(separator, network.Sizes) <= tuning.SeparatorTuples);
        int largest = decomposition.Clusters.Max(cluster => cluster.Length);
        if (largest > tuning.LargestClusterShare * count) return null;
        var clusters = TreeCluster.Root(decomposition, network, values);
        int depth = 0;
        for (int i = clusters.Length - 1; i >= 0; i = clusters[i].Parent) depth++;
        return depth <= MostDepth ? clusters : null;
    }

    /// <summary>Takes an assignment that may be good in some subtrees, whatever it costs in the others.</summary>
    public void LowerTops(int[] values)
    {
        long[] costs = new long[clusters.Length];
        // The root has to be searched up to the best assignment, which this one need not be.
        for (int i = clusters.Length - 1; i > 0; i--)
        {
            costs[i] = CostNetwork.Add(costs[i], clusters[i].CostIn(values));
            tops[i] = Math.Min(tops[i], costs[i]);
            costs[clusters[i].Parent] = CostNetwork.Add(costs[clusters[i].Parent], costs[i]);
        }
    }

    public void Run(long budget)
    {
        UpdateTops();
        for (long end = Work + budget; Work < end && Bound < best.Top;)
        {
            var search = searches[doll];
            bool isSolved = search.SolveDoll(Math.Min(tops[doll], best.Top), end - Work);
            long all = solvedDolls - search.Floor + search.DollBound;
            if (doll == 0) Offer(search.Assignment);
            Bound = Math.Max(Bound, all);
            if (!isSolved) continue;
            solvedDolls = all;
            doll--;
        }
    }

    private void UpdateTops()
    {
        if (best.Cost == costOfTops) return;
        costOfTops = best.Cost;
        LowerTops(best.Values!);
    }

    private void Offer(SubtreeAssignment? assignment)
    {
        if (assignment is null || ReferenceEquals(assignment, offered)) return;
        offered = assignment;
        int[] values = new int[network.Sizes.Length];
        assignment.CopyTo(values);
        best.Offer(values, network.CostOf(values));
    }
}
