using Isomer.Collections;

namespace Isomer.Structures.CostNetworks;

/// <summary>
/// Hybrid best-first branch and bound (Allouche et al. 2015). It dives depth first from the open node with the least
/// bound, and after so many backtracks leaves the rest of that dive open, so that the least bound rises as it runs.
/// </summary>
internal sealed class BestFirstSearch : IExactSearch
{
    private const int Root = -1;

    // Beyond this many stored branches, each dive runs to its end.
    private const int MostStoredBranches = 1 << 20;

    private readonly LocalConsistency consistency;
    private readonly ShiftedNetwork network;
    private readonly NodeReductions reductions;
    private readonly BranchingRule rule;
    private readonly ISubproblems? subproblems;
    private readonly int[] values;
    private BestAssignment best = new(0, 0);

    // The network before any search, or null if it allows no assignment.
    private readonly Checkpoint? established;

    // Each open node is the end of a chain of stored branches. The deeper of two with one bound goes first.
    private readonly PriorityQueue<int, (long Bound, int Height)> open = new();
    private Vec<(int Parent, Branch Branch)> stored = new();

    // The present dive: where it began, the branches since, and the second branches that it has yet to take.
    private Vec<Branch> path = new();
    private Vec<(Checkpoint State, int Depth, long Bound)> alternatives = new();
    private (int Node, int Depth, long Bound) origin;
    private bool isDiving, isConsistent;
    private long backtracks, replayed, rootTop;
    private long backtrackLimit = 1;
    private Checkpoint root;

    /// <summary>A search of a network by itself, which is ready to run.</summary>
    public BestFirstSearch(LocalConsistency consistency, BestAssignment best, CancellationToken cancellation)
        : this(consistency, subproblems: null, best.Top, cancellation) => Restart(best, []);

    /// <summary>A search that counts the cost of subproblems too, and waits for <see cref="Restart"/>.</summary>
    public BestFirstSearch(LocalConsistency consistency, ISubproblems subproblems, CancellationToken cancellation)
        : this(consistency, subproblems, CostNetwork.Forbidden, cancellation)
    {
    }

    private BestFirstSearch(
        LocalConsistency consistency, ISubproblems? subproblems, long top, CancellationToken cancellation)
    {
        this.consistency = consistency;
        this.subproblems = subproblems;
        network = consistency.Network;
        reductions = new NodeReductions(consistency, subproblems);
        rule = new BranchingRule(consistency);
        values = new int[network.VariableCount];
        consistency.Limit(top);
        if (!consistency.Establish(cancellation)) return;
        network.ForgetHistory();
        established = network.Save();
    }

    public long Nodes { get; private set; }

    public long Work => network.Work;

    public bool IsExhausted => Bound >= best.Top;

    /// <summary>No assignment that is still of interest costs less.</summary>
    public long Bound => Math.Min(best.Top, isDiving ? origin.Bound : LeastOpenBound);

    private long LeastOpenBound => open.TryPeek(out _, out var next) ? next.Bound : long.MaxValue;

    private long NodeBound => Math.Max(origin.Bound, PresentBound);

    private long PresentBound => network.WholeBound + (subproblems?.BoundIn(network) ?? 0);

    /// <summary>Forgets all open nodes, and from now on searches the assignments that take some branches.</summary>
    public void Restart(BestAssignment newBest, Branch[] branches)
    {
        best = newBest;
        open.Clear();
        stored.Clear();
        path.Clear();
        alternatives.Clear();
        isDiving = false;
        if (established is not { } start) return;
        network.Restore(start);
        ApplyTop();
        if (Array.TrueForAll(branches, Impose) && reductions.Apply(thoroughly: branches.Length == 0))
            open.Enqueue(Root, (PresentBound, 0));
        SetRoot();
    }

    public void Run(long budget)
    {
        ApplyTop();
        for (long end = Work + budget; Work < end && !IsExhausted;)
        {
            if (!isDiving) StartDive();
            else if (!isConsistent) Backtrack();
            else if (!network.Free.IsEmpty) Descend();
            else if (!TryAcceptLeaf(end - Work, out long spent)) return;
            else end -= spent;
        }
    }

    private void ApplyTop() => consistency.Limit(best.Top - (subproblems?.Floor ?? 0));

    private void SetRoot()
    {
        root = network.Save();
        rootTop = consistency.Top;
    }

    private void StartDive()
    {
        network.Restore(root);
        if (consistency.Top < rootTop)
        {
            // Only values go: open nodes may have branched on any variable that could now be eliminated.
            if (!consistency.Propagate()) open.Clear();
            SetRoot();
        }
        if (!open.TryDequeue(out int node, out var priority)) return;
        origin = (node, -priority.Height, priority.Bound);
        isDiving = true;
        isConsistent = true;
        backtracks = 0;
        for (; node != Root && isConsistent; node = stored[node].Parent) isConsistent = Impose(stored[node].Branch);
        isConsistent = isConsistent && reductions.Apply(thoroughly: false);
        replayed += origin.Depth;
        Nodes++;
    }

    private void Descend()
    {
        long bound = NodeBound;
        isConsistent = bound < best.Top;
        if (!isConsistent) return;
        alternatives.Add((network.Save(), path.Count, bound));
        Take(rule.Choose());
    }

    private void Take(Branch branch)
    {
        Nodes++;
        network.Steps += 50;
        path.Add(branch);
        isConsistent = Impose(branch) && reductions.Apply(thoroughly: false);
        rule.OnBranched(branch.Variable, isConsistent);
    }

    private bool Impose(Branch branch)
    {
        var remaining = network.Values(branch.Variable);
        for (int i = remaining.Length - 1; i >= 0; i--)
            if (!branch.Admits(remaining[i]) && !consistency.Exclude(branch.Variable, remaining[i])) return false;
        return true;
    }

    /// <summary>False if the subproblems need more than the budget.</summary>
    private bool TryAcceptLeaf(long budget, out long spent)
    {
        reductions.Complete(values);
        long own = network.WholeBound;
        long before = subproblems?.Work ?? 0;
        long? rest = subproblems is null ? 0 : subproblems.Solve(values, best.Top - own, budget);
        spent = (subproblems?.Work ?? 0) - before;
        if (rest is null) return false;
        if (own + rest < best.Top) best.Offer(values, own + rest.Value);
        ApplyTop();
        isConsistent = false;
        return true;
    }

    private void Backtrack()
    {
        backtracks++;
        if (alternatives.Count == 0 || (backtracks > backtrackLimit && stored.Count < MostStoredBranches))
        {
            EndDive();
            return;
        }
        var (state, depth, bound) = alternatives.Pop();
        if (bound >= best.Top) return;
        network.Restore(state);
        // The subproblems may have cached more since.
        if (PresentBound >= best.Top) return;
        var second = !path[depth];
        path.Truncate(depth);
        Take(second);
    }

    private void EndDive()
    {
        int parent = origin.Node;
        int reached = 0;
        foreach (var (_, depth, bound) in alternatives.Span)
        {
            if (bound >= best.Top) break;
            for (; reached < depth; reached++) parent = Store(parent, path[reached]);
            open.Enqueue(Store(parent, !path[depth]), (bound, -(origin.Depth + depth + 1)));
        }
        alternatives.Clear();
        path.Clear();
        isDiving = false;

        // Dives lengthen while over a tenth of all branches are replayed ones, and shorten below a twentieth.
        if (10 * replayed > Nodes) backtrackLimit = Math.Min(2 * backtrackLimit, consistency.Tuning.DiveBacktracks);
        else if (20 * replayed < Nodes) backtrackLimit = Math.Max(backtrackLimit / 2, 1);
    }

    private int Store(int parent, Branch branch)
    {
        stored.Add((parent, branch));
        return stored.Count - 1;
    }
}
