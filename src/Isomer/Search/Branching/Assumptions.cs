using System.Diagnostics;
using Isomer.Collections;
using Isomer.Engine;

namespace Isomer.Search;

/// <summary>Decides given atoms before anything else. What is learnt under them holds without them.</summary>
internal sealed class Assumptions(Store store) : IBrancher
{
    private readonly Reversible next = store.NewReversible(0);
    private Vec<Atom> atoms = new();

    /// <summary>An assumption that the earlier ones have made false, which ends the search under them.</summary>
    public Atom? Refuted { get; private set; }

    public void Clear()
    {
        Debug.Assert(store.Level == 0);
        atoms.Clear();
        store[next] = 0;
        Refuted = null;
    }

    public void Add(Atom atom) => atoms.Add(atom);

    public bool TryChoose(out Atom decision)
    {
        int index = (int)store[next];
        while (index < atoms.Count && store.Holds(atoms[index])) index++;
        if (index != store[next]) store[next] = index;
        decision = index < atoms.Count ? atoms[index] : default;
        if (index < atoms.Count && store.Holds(!decision)) Refuted = decision;
        return index < atoms.Count;
    }
}
