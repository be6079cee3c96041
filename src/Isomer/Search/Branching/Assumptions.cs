using Isomer.Collections;
using Isomer.Engine;

namespace Isomer.Search;

/// <summary>Decides given atoms before anything else. Being decisions, they taint nothing that is learnt under them.</summary>
internal sealed class Assumptions(Store store) : IBrancher
{
    private readonly Reversible next = store.NewReversible(0);
    private Vec<Atom> atoms = new();

    /// <summary>An assumption that the earlier ones have made false, which ends the search under them.</summary>
    public Atom? Refuted { get; private set; }

    /// <summary>The search must be at the root.</summary>
    public void Clear()
    {
        atoms.Clear();
        (store[next], Refuted) = (0, null);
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
