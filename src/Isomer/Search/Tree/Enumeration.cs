using System.Diagnostics;
using Isomer.Collections;
using Isomer.Engine;

namespace Isomer.Search;

/// <summary>
/// Lists each solution once by chronological backtracking over the shown variables (Gebser, Kaufmann and Schaub 2009).
/// One path of a binary tree stands for all that has been listed, so memory does not grow with the solutions. The path
/// is assumed again after each backjump or restart, and below it the search is as free as ever.
/// </summary>
/// <remarks>
/// The first solutions are excluded by clauses instead, which leaves a hard search for a few solutions all its freedom.
/// </remarks>
/// <param name="kernel">The kernel.</param>
/// <param name="blocker">Knows the shown variables, and excludes a solution by a clause.</param>
/// <param name="isOrderedByHidden">Whether a fixed search decides variables that are not shown.</param>
internal sealed class Enumeration(Kernel kernel, SolutionBlocker blocker, bool isOrderedByHidden)
{
    private readonly Store store = kernel.Store;
    private readonly LearningChoice learning = new(kernel.Tuning);
    private Vec<Branch> path = new();
    private Vec<Atom> values = new();
    private long solutions;

    // How many branches, from the first on, hold in the store.
    private int followed;

    /// <summary>Whether each solution gets a clause, as the strategy must make the first decisions.</summary>
    public bool NeverKeepsAPath { get; init; }

    /// <summary>Whether conflicts are analysed, and expensive reasoning with them.</summary>
    public bool IsLearning => learning.IsOn(store.Work);

    private int PathLevel => followed == 0 ? 0 : path[followed - 1].Level;

    /// <summary>Moves on from the solution in the store.</summary>
    public void OnSolution()
    {
        solutions++;
        var tuning = kernel.Tuning;
        bool keepsOrder = NeverKeepsAPath || (isOrderedByHidden && solutions < tuning.SolutionsInHiddenOrder);
        if (blocker.IsExact && !keepsOrder) learning.OnSolution(store.Work);
        if (!blocker.IsExact || keepsOrder || solutions < tuning.SolutionsPerEpoch)
        {
            blocker.Block();
            return;
        }

        Debug.Assert(followed == path.Count);
        int covered = blocker.LastLevelOnShown(PathLevel);
        AdoptDecisions(covered);
        values.Clear();
        if (covered < store.Level) blocker.AddValuesFixedAfter(covered, ref values);
        foreach (var atom in values.Span) path.Add(new Branch(atom));
        TakeNextBranch();
    }

    /// <summary>Moves on from a conflict without analysing it; false if it has to be learnt from.</summary>
    public bool TryBacktrack()
    {
        if (IsLearning || store.Level == 0) return false;
        NoteBackjump();
        if (blocker.LastLevelOnShown(PathLevel) < store.Level) return false;
        kernel.Statistics.Conflicts++;
        path.Truncate(followed);
        AdoptDecisions(store.Level);
        TakeNextBranch();
        return true;
    }

    /// <summary>Takes a step down the path, at a fixpoint; false if the store is at its end.</summary>
    public bool TryFollowPath()
    {
        NoteBackjump();
        while (followed < path.Count)
        {
            ref var branch = ref path[followed];
            if (store.Holds(!branch.Atom))
            {
                path.Truncate(followed + 1);
                TakeNextBranch();
                return true;
            }
            // If the path so far implies a branch, the other holds no solution.
            bool isImplied = store.Holds(branch.Atom);
            if (!isImplied) kernel.Decide(branch.Atom);
            branch.IsLast |= isImplied;
            branch.Level = store.Level;
            followed++;
            if (!isImplied) return true;
        }
        return false;
    }

    private static bool Implies(Atom strong, Atom weak) => strong.Var == weak.Var && strong.Bound >= weak.Bound;

    private void NoteBackjump()
    {
        while (PathLevel > store.Level) followed--;
    }

    private void AdoptDecisions(int lastLevel)
    {
        for (int level = PathLevel + 1; level <= lastLevel; level++)
        {
            path.Add(new Branch(blocker.DecisionAt(level)) { Level = level });
            followed++;
        }
    }

    /// <summary>Leaves the subtree at the end of the path, which holds no further solution.</summary>
    private void TakeNextBranch()
    {
        while (path.Count > 0 && path.Last.IsLast) path.Pop();
        if (path.Count == 0)
        {
            followed = 0;
            kernel.Forbid([]);
            return;
        }
        var next = !path.Pop().Atom;
        // A bound that steps through a wide domain replaces the one before it.
        while (path.Count > 0 && path.Last.IsLast && Implies(next, path.Last.Atom)) path.Pop();
        followed = Math.Min(followed, path.Count);
        kernel.Backtrack(PathLevel);
        path.Add(new Branch(next) { IsLast = true });
    }

    private struct Branch(Atom atom)
    {
        public readonly Atom Atom = atom;

        /// <summary>While it is followed, the level from which it holds.</summary>
        public int Level;

        /// <summary>Whether the opposite branch has been searched.</summary>
        public bool IsLast;
    }
}
