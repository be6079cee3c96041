using Isomer.Collections;
using Isomer.Engine;

namespace Isomer.Search;

/// <summary>
/// Tries both values of each Boolean at the root. A value that fails is learnt from, and a bound that both values give is a
/// fact. It goes on where it stopped, so that it can be given work bit by bit.
/// </summary>
internal sealed class Prober(Kernel kernel)
{
    private readonly Store store = kernel.Store;
    private readonly int end = kernel.Store.IdCount;
    private Vec<Atom> common = new();
    private int next = 2;

    public long Work { get; private set; }

    public bool IsDone => next >= end;

    /// <summary>Probes until it finds something that has to be propagated; the kernel must be at its root fixpoint.</summary>
    public void Run(long budget)
    {
        long start = store.Work;
        for (bool found = false; !found && !IsDone && store.Work - start < budget && !kernel.IsCancelled; next += 2, store.Work++)
            if (store.IsBranchable(new Lit(next))) found = Probe(store.AtomOf(new Lit(next)));
        Work += store.Work - start;
    }

    private bool Probe(Atom atom)
    {
        if (Fails(atom)) return true;
        common.Clear();
        for (int position = store.LevelStart(1); position < store.TrailLength; position++)
            common.Add(store.MinAtom(store.ChangeAt(position).Var));
        kernel.Backtrack(0);

        if (Fails(!atom)) return true;
        foreach (ref var bound in common.Span) bound = bound with { Bound = Math.Min(bound.Bound, store.Min(bound.Var)) };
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
