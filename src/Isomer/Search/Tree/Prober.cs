using System.Diagnostics;
using Isomer.Collections;
using Isomer.Engine;

namespace Isomer.Search;

/// <summary>
/// Failed-literal probing: tries both values of each Boolean at the root. A value that fails is learnt from, and a
/// bound that both values give is a fact. It goes on where it stopped, so that it can be given work bit by bit.
/// </summary>
internal sealed class Prober(Kernel kernel)
{
    private readonly Store store = kernel.Store;
    private readonly int end = kernel.Store.IdCount;
    private Vec<Atom> common = new();
    private int next = 2;

    public long Work { get; private set; }

    public bool IsDone => next >= end;

    /// <summary>Probes until it finds something to propagate. The kernel must be at its root fixpoint.</summary>
    public void Run(long budget)
    {
        Debug.Assert(store.Level == 0);
        long start = store.Work;
        bool found = false;
        while (!found && !IsDone && store.Work - start < budget && !kernel.IsCancelled)
        {
            var literal = new Lit(next);
            if (store.IsBranchable(literal)) found = Probe(store.AtomOf(literal));
            next += 2;
            store.Work++;
        }
        Work += store.Work - start;
    }

    private bool Probe(Atom atom)
    {
        kernel.Statistics.Probes++;
        if (Fails(atom)) return true;
        common.Clear();
        for (int position = store.LevelStart(1); position < store.TrailLength; position++)
            common.Add(store.MinAtom(store.ChangeAt(position).Var));
        if (!kernel.AreImplicationsExact()) common.Clear();
        kernel.Backtrack(0);

        if (Fails(!atom)) return true;
        if (!kernel.AreImplicationsExact()) common.Clear();
        foreach (ref var bound in common.Span)
            bound = bound with { Bound = Math.Min(bound.Bound, store.Min(bound.Var)) };
        kernel.Backtrack(0);
        bool found = false;
        foreach (var bound in common.Span)
        {
            if (store.Holds(bound) || kernel.IsRefuted) continue;
            kernel.AddFact(bound);
            found = true;
        }
        return found;
    }

    private bool Fails(Atom atom)
    {
        kernel.Decide(atom);
        kernel.Statistics.Decisions--;
        if (kernel.Propagate()) return false;
        kernel.Learn();
        return true;
    }
}
