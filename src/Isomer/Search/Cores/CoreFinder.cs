using System.Diagnostics;
using Isomer.Engine;

namespace Isomer.Search;

internal enum Trial
{
    Satisfied,
    Refuted,
    Undecided,
}

/// <summary>Short searches under assumptions. Each starts and ends at the root; the kernel keeps its clauses.</summary>
/// <param name="kernel">The kernel.</param>
/// <param name="branchers">They decide what the assumptions leave open.</param>
/// <param name="onSolution">Called while the kernel holds a solution.</param>
internal sealed class CoreFinder(Kernel kernel, IBrancher[] branchers, Action onSolution)
{
    private readonly Store store = kernel.Store;
    private readonly Assumptions assumptions = new(kernel.Store);
    private readonly List<Atom> core = [];

    /// <summary>Assumptions of the last refuted trial that cannot all hold; none if the kernel is refuted.</summary>
    public Atom[] Core => [.. core];

    public Trial Try(IEnumerable<Atom> assumed, long conflicts)
    {
        assumptions.Clear();
        foreach (var atom in assumed) assumptions.Add(atom);
        core.Clear();
        var result = Search(kernel.Statistics.Conflicts + conflicts);
        kernel.Backtrack(0);
        return result;
    }

    /// <summary>
    /// Core minimisation: leaves out one member after another, from the last, and keeps each smaller core that a few
    /// conflicts prove.
    /// </summary>
    public Atom[] Minimise(Atom[] members, long budget)
    {
        long end = store.Work + budget;
        int needed = 0;
        while (members.Length > Math.Max(1, needed) && store.Work < end && !kernel.IsCancelled)
        {
            var doubtful = members[..^needed];
            var kept = members[^needed..];
            Atom[] others = [.. kept, .. doubtful[..^1]];
            if (Try(others, kernel.Tuning.ConflictsPerCoreRemoval) != Trial.Refuted)
            {
                needed++;
                continue;
            }
            HashSet<Atom> used = [.. core];
            members = Array.FindAll(members, used.Contains);
            needed = kept.Count(used.Contains);
            Debug.Assert(members.Length == used.Count);
        }
        return members;
    }

    /// <summary>The positions of the atoms that one of them makes false by propagation alone.</summary>
    public HashSet<int> ConflictsOf(Atom atom, Atom[] atoms)
    {
        if (!Settle() || store.Holds(atom) || store.Holds(!atom)) return [];
        kernel.Decide(atom);
        HashSet<int> conflicts = [];
        var positions = Enumerable.Range(0, atoms.Length);
        if (!kernel.Propagate()) kernel.Learn();
        else if (kernel.AreImplicationsExact()) conflicts.UnionWith(positions.Where(i => store.Holds(!atoms[i])));
        store.Work += atoms.Length;
        kernel.Backtrack(0);
        return conflicts;
    }

    /// <summary>Propagates at the root; false if no solution is left.</summary>
    public bool Settle()
    {
        Debug.Assert(store.Level == 0);
        while (!kernel.IsRefuted && !kernel.Propagate()) kernel.Learn();
        return !kernel.IsRefuted && !kernel.IsCancelled;
    }

    private Trial Search(long lastConflict)
    {
        while (!kernel.IsRefuted)
        {
            if (!kernel.Propagate())
            {
                kernel.Learn();
                continue;
            }
            if (kernel.IsCancelled) return Trial.Undecided;
            kernel.ReduceClauses();
            bool isAssuming = assumptions.TryChoose(out var decision);
            if (assumptions.Refuted is { } refuted)
            {
                kernel.FindDecisionsBehind(!refuted, core);
                core.Add(refuted);
                break;
            }
            if (kernel.Statistics.Conflicts >= lastConflict) return Trial.Undecided;
            if (!isAssuming && !branchers.TryChoose(out decision))
            {
                onSolution();
                return Trial.Satisfied;
            }
            kernel.Decide(decision);
        }
        return Trial.Refuted;
    }
}
