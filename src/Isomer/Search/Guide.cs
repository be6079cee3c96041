using Isomer.Engine;

namespace Isomer.Search;

/// <summary>The values of the best solution so far, toward which free search branches (Demirović, Chu and Stuckey 2018).</summary>
internal sealed class Guide(Store store)
{
    private Vec<long> values = new();

    public bool HasSolution => values.Count > 0;

    /// <summary>Takes the store's present assignment as the one to follow.</summary>
    public void Capture()
    {
        values.Clear();
        for (int id = 0; id < store.IdCount; id++) values.Add(store.Min(new IntVar(id)));
    }

    public bool TryGetValue(IntVar x, out long value)
    {
        bool known = x.Id < values.Count;
        value = known ? values[x.Id] : 0;
        return known;
    }

    /// <summary>The atom or its negation, whichever the solution satisfies; without one, the atom.</summary>
    public Atom Orient(Atom atom) => TryGetValue(atom.Var, out long value) && value < atom.Bound ? !atom : atom;
}
