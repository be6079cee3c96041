using System.Runtime.CompilerServices;
using Isomer.Collections;

namespace Isomer.Engine;

/// <summary>A reused buffer for the atoms of a reason. It drops those that hold at the root.</summary>
internal sealed class Reason(Store store, Nogood? nogood)
{
    public Vec<Atom> Atoms = new();
    private Vec<long> scratch = new();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Atom atom)
    {
        if (!store.HoldsAtRoot(atom)) Atoms.Add(atom);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Lit literal) => Add(store.AtomOf(literal));

    public bool IsFact(Atom atom) => store.HoldsAtRoot(atom);

    /// <summary>The strongest lower bound that can be cited without making the learnt clause any longer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long FreeMin(IntVar x) => nogood is not null && nogood.Has(x) ? nogood.BoundOf(x) : store.RootMin(x);

    /// <summary>Working space of unspecified content for one explanation.</summary>
    public Span<long> Scratch(int length)
    {
        scratch.Clear();
        scratch.Extend(length);
        return scratch.Span;
    }
}
