using Isomer.Collections;

namespace Isomer.Structures.CostNetworks;

/// <summary>
/// Hybrid best-first branch and bound (Allouche et al. 2015). It dives depth first from the open node with the least
/// bound, and after so many backtracks leaves the rest of that dive open, so that the least bound rises as it runs.
/// </summary>
internal sealed class BestFirstSearch
{
    private const int Root = -1;

    // Beyond this many stored branches, each dive runs to its end.
    private const int MostStoredBranches = 1 << 22;

    private readonly LocalConsistency consistency;
    private readonly ShiftedNetwork network;
    private readonly NodeReductions reductions;
    private readonly BranchingRule rule;
    private readonly BestAssignment best;
    private readonly int[] values;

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

    public BestFirstSearch(LocalConsistency consistency, BestAssignment best, CancellationToken cancellation)
    {
        this.consistency = consistency;
        this.best = best;
        network = consistency.Network;
        reductions = new NodeReductions(consistency);
        rule = new BranchingRule(consistency);
        values = new int[network.VariableCount];
        consistency.Limit(best.Top);
        if (consistency.Establish(cancellation) && reductions.Apply(thoroughly: true))
            open.Enqueue(Root, (network.WholeBound, 0));
        SetRoot();
    }

    public long Nodes { get; private set; }

    public long Work => network.Work;

    public bool IsExhausted => Bound >= best.Top;

    /// <summary>No assignment that is still of interest costs less.</summary>
    public long Bound => Math.Min(best.Top, isDiving ? origin.Bound : LeastOpenBound);

    private long LeastOpenBound => open.TryPeek(out _, out var next) ? next.Bound : long.MaxValue;

    private long NodeBound => Math.Max(origin.Bound, network.WholeBound);

    public void Run(long budget)
    {
        consistency.Limit(best.Top);
        for (long end = Work + budget; Work < end && !IsExhausted;)
        {
            if (!isDiving) StartDive();
            else if (!isConsistent) Backtrack();
            else if (network.Free.IsEmpty) AcceptLeaf();
            else Descend();
        }
    }

    private void SetRoot()
    {
        network.ForgetHistory();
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
        alternatives.Add((network.Save(), path.Count, NodeBound));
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

    private void AcceptLeaf()
    {
        reductions.Complete(values);
        best.Offer(values, network.WholeBound);
        consistency.Limit(best.Top);
        isConsistent = false;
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
