using System.Diagnostics;
using Isomer.Collections;
using Isomer.Engine;

namespace Isomer.Search;

/// <summary>
/// One path of a binary tree, which stands for all that a kernel has searched and has yet to search (Zhang, Bonacina
/// and Hsiang 1996). It is assumed again after each backjump or restart, and below it the search is as free as ever.
/// </summary>
internal sealed class GuidingPath(Kernel kernel)
{
    private readonly Store store = kernel.Store;
    private Vec<Branch> path = new();

    // How many branches, from the first on, hold in the store.
    private int followed;

    /// <summary>Whether nothing is left of the tree.</summary>
    public bool IsFinished { get; private set; }

    /// <summary>The level at which the part of the path that is followed ends.</summary>
    public int Level
    {
        get
        {
            NoteBackjump();
            return followed == 0 ? 0 : path[followed - 1].Level;
        }
    }

    /// <summary>Starts on the subtree in which these atoms hold.</summary>
    public void Begin(IEnumerable<Atom> cube)
    {
        Debug.Assert(path.Count == 0);
        IsFinished = false;
        foreach (var atom in cube) path.Add(new Branch(atom) { IsLast = true });
    }

    /// <summary>Must be called after a backjump, before decisions are made that leave the path.</summary>
    public void NoteBackjump()
    {
        while (followed > 0 && path[followed - 1].Level > store.Level) followed--;
    }

    /// <summary>Takes a step down the path, at a fixpoint; false if the store is at its end.</summary>
    public bool TryFollow()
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

    /// <summary>Makes the decisions up to a level the end of the path, in place of what is not followed.</summary>
    public void AdoptDecisions(int lastLevel)
    {
        int first = Level + 1;
        path.Truncate(followed);
        for (int level = first; level <= lastLevel; level++)
        {
            path.Add(new Branch(store.DecisionAt(level)) { Level = level });
            followed++;
        }
    }

    public void Append(Atom atom) => path.Add(new Branch(atom));

    /// <summary>Leaves the subtree at the end of the path, which holds no further solution.</summary>
    public void TakeNextBranch()
    {
        while (path.Count > 0 && path.Last.IsLast) path.Pop();
        if (path.Count == 0)
        {
            followed = 0;
            IsFinished = true;
            kernel.Backtrack(0);
            return;
        }
        var next = !path.Pop().Atom;
        // A bound that steps through a wide domain replaces the one before it.
        while (path.Count > 0 && path.Last.IsLast && Implies(next, path.Last.Atom)) path.Pop();
        followed = Math.Min(followed, path.Count);
        kernel.Backtrack(Level);
        path.Add(new Branch(next) { IsLast = true });
    }

    /// <summary>Gives up the unsearched subtree nearest to the root, if there is one, and returns its cube.</summary>
    public Atom[]? GiveUpSubtree()
    {
        int depth = 0;
        while (depth < path.Count && path[depth].IsLast) depth++;
        if (depth == path.Count) return null;
        path[depth].IsLast = true;
        var cube = new Atom[depth + 1];
        for (int i = 0; i < depth; i++) cube[i] = path[i].Atom;
        cube[depth] = !path[depth].Atom;
        return cube;
    }

    private static bool Implies(Atom strong, Atom weak) => strong.Var == weak.Var && strong.Bound >= weak.Bound;

    private struct Branch(Atom atom)
    {
        public readonly Atom Atom = atom;

        /// <summary>While it is followed, the level from which it holds.</summary>
        public int Level;

        /// <summary>Whether the opposite branch has been searched, or is another kernel's.</summary>
        public bool IsLast;
    }
}

internal static class Decisions
{
    public static Atom DecisionAt(this Store store, int level)
    {
        ref var decision = ref store.ChangeAt(store.LevelStart(level));
        return new Atom(decision.Var, decision.Claimed);
    }
}
