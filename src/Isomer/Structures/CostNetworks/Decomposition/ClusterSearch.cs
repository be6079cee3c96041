namespace Isomer.Structures.CostNetworks;

/// <summary>What the searches of the clusters of one decomposition share.</summary>
internal sealed class ClusterAccount(SoftOptions options, Tuning tuning, CancellationToken cancellation)
{
    public SoftOptions Options => options;

    public Tuning Tuning => tuning;

    public CancellationToken Cancellation => cancellation;

    public long Work { get; set; }

    public long Nodes { get; set; }

    /// <summary>About what the caches take.</summary>
    public long CachedBytes { get; set; }
}

/// <summary>
/// Solves the subproblem of a cluster and all below it for one assignment of its separator after another, and caches
/// what it has proved of each. The children are solved once the cluster's own variables have values.
/// </summary>
internal sealed class ClusterSearch : ISubproblems
{
    private const long MostCachedBytes = 1 << 25, BytesOfEntry = 48, WorkOfStart = 50;

    // The key of the subproblem in which the separator is free too.
    private const long AnyValues = -1;

    private readonly TreeCluster cluster;
    private readonly ClusterSearch[] children;
    private readonly ClusterAccount account;
    private readonly bool[] isShared;
    private readonly Dictionary<long, Result> cache = [];
    private BestFirstSearch? search;
    private (long Work, long Nodes) booked;

    // The subproblem that is being solved, with the best assignment of it so far.
    private long? openKey;
    private long openTop;
    private BestAssignment best = new(0, 0);

    // For the assignment whose children are being solved, what is known of each, and the first that is not solved.
    private readonly Result[] results;
    private int nextChild = -1;

    public ClusterSearch(TreeCluster cluster, ClusterSearch[] children, ClusterAccount account)
    {
        this.cluster = cluster;
        this.children = children;
        this.account = account;
        results = new Result[children.Length];
        isShared = new bool[cluster.Variables.Length];
        foreach (int x in children.SelectMany(child => child.cluster.SeparatorInParent)) isShared[x] = true;
    }

    /// <summary>The subproblem costs no less, whatever values its separator has.</summary>
    public long DollBound { get; private set; }

    public long Floor { get; private set; }

    public long Work => account.Work;

    /// <summary>The best assignment of the subproblem that was solved last, or is being solved.</summary>
    public SubtreeAssignment? Assignment { get; private set; }

    /// <summary>The variables for pairs come after the cluster's own.</summary>
    public bool DependOn(int variable) => variable < isShared.Length && isShared[variable];

    /// <summary>
    /// Raises <see cref="DollBound"/>, and tells whether it has reached the optimum or the top. Those of the
    /// children must have.
    /// </summary>
    public bool SolveDoll(long top, long budget)
    {
        Floor = children.Sum(child => child.DollBound);
        bool isSolved = Search(AnyValues, top, budget);
        DollBound = Math.Max(Math.Max(Floor, DollBound), search!.Bound);
        return isSolved;
    }

    public long BoundIn(ShiftedNetwork network)
    {
        long bound = 0;
        foreach (var child in children) bound += child.Recall(child.KeyIn(network)).Bound;
        network.Steps += 10 * children.Length;
        return bound;
    }

    public long? Solve(int[] values, long top, long budget)
    {
        if (nextChild < 0)
        {
            for (int i = 0; i < children.Length; i++) results[i] = children[i].Recall(children[i].KeyOf(values));
            nextChild = 0;
        }
        long total = results.Sum(result => result.Bound);
        for (long end = account.Work + budget; nextChild < children.Length && total < top; nextChild++)
        {
            var known = results[nextChild];
            if (known.Assignment is not null) continue;
            var child = children[nextChild];
            long others = total - known.Bound;
            if (child.SolveFor(child.KeyOf(values), top - others, end - account.Work) is not { } result) return null;
            results[nextChild] = result;
            total = others + result.Bound;
        }
        nextChild = -1;
        if (total < top)
            Assignment = new(cluster, [.. values], Array.ConvertAll(results, result => result.Assignment!));
        return total;
    }

    private Result Recall(long key) =>
        key != AnyValues && cache.TryGetValue(key, out var result) ? result : new Result(DollBound, null);

    private Result? SolveFor(long key, long top, long budget)
    {
        if (!Search(key, top, budget)) return null;
        var result = new Result(best.Top, best.Cost == best.Top ? Assignment : null);
        if (account.CachedBytes >= MostCachedBytes) return result;
        cache[key] = result;
        account.CachedBytes += BytesOfEntry + (result.Assignment?.Bytes ?? 0);
        return result;
    }

    /// <summary>Whether the subproblem is solved. One that was left open for another key is given up.</summary>
    private bool Search(long key, long top, long budget)
    {
        if (openKey != key || top > openTop) Start(key, top);
        openTop = top;
        best.Limit(top);
        search!.Run(Math.Max(1, budget));
        account.Work += search.Work - booked.Work;
        account.Nodes += search.Nodes - booked.Nodes;
        booked = (search.Work, search.Nodes);
        if (search.IsExhausted) openKey = null;
        return search.IsExhausted;
    }

    private void Start(long key, long top)
    {
        openKey = key;
        nextChild = -1;
        Assignment = null;
        best = new BestAssignment(cluster.Variables.Length, top);
        account.Work += WorkOfStart;
        if (search is null)
        {
            var binary = PairEncoding.Of(cluster.Network).Network;
            var (options, tuning) = (account.Options, account.Tuning);
            var consistency = new LocalConsistency(binary, options.Consistency, options.Order, tuning);
            search = new BestFirstSearch(consistency, this, account.Cancellation);
            account.Work += LocalConsistency.WorkToLoadFunction * binary.Functions.Length;
        }
        search.Restart(best, key == AnyValues ? [] : BranchesOf(key));
    }

    private Branch[] BranchesOf(long key)
    {
        var branches = new Branch[cluster.Separator.Length];
        for (int i = branches.Length - 1; i >= 0; i--)
        {
            int x = cluster.Separator[i];
            (key, long value) = Math.DivRem(key, cluster.Network.Sizes[x]);
            branches[i] = new Branch(x, (int)value, (int)value);
        }
        return branches;
    }

    /// <summary>The key of the separator's values in an assignment of the parent.</summary>
    private long KeyOf(int[] values)
    {
        long key = 0;
        for (int i = 0; i < cluster.Separator.Length; i++)
            key = (key * cluster.Network.Sizes[cluster.Separator[i]]) + values[cluster.SeparatorInParent[i]];
        return key;
    }

    /// <summary>The same in the parent's network, if each of them has one value left.</summary>
    private long KeyIn(ShiftedNetwork network)
    {
        long key = 0;
        foreach (int x in cluster.SeparatorInParent)
        {
            if (network.Size(x) != 1) return AnyValues;
            key = (key * network.Width(x)) + network.Values(x)[0];
        }
        return key;
    }

    /// <summary>A lower bound, which is the optimum if there is an assignment.</summary>
    private readonly record struct Result(long Bound, SubtreeAssignment? Assignment);
}
