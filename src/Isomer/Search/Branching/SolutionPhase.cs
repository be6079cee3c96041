using Isomer.Collections;
using Isomer.Engine;

namespace Isomer.Search;

/// <summary>
/// Solution phase saving (Demirović, Chu and Stuckey 2018): the values of the best solution, toward which free search
/// branches. A variable that was added since has none.
/// </summary>
internal sealed class SolutionPhase(Store store)
{
    private const long Unknown = long.MinValue;

    private Vec<long> values = new();

    public bool HasSolution => values.Count > 0;

    /// <summary>Takes the store's present assignment as the one to follow.</summary>
    public void Capture()
    {
        values.Clear();
        for (int id = 0; id < store.IdCount; id++) values.Add(store.Min(new IntVar(id)));
    }

    /// <summary>Takes a solution that was found elsewhere.</summary>
    public void Follow(IEnumerable<(View Operand, long Value)> solution)
    {
        values.Clear();
        values.GrowTo(store.IdCount, Unknown);
        foreach (var (x, value) in solution)
        {
            values[x.Var.Id] = x.AtLeast(value).Bound;
            values[(-x.Var).Id] = -values[x.Var.Id];
        }
        for (var x = IntVar.Zero; x.Id < values.Count; x = new IntVar(x.Id + 2))
        {
            if (!store.IsEquality(x, out var owner, out long value) || values[owner.Id] == Unknown) continue;
            values[x.Id] = values[owner.Id] == value ? 1 : 0;
            values[(-x).Id] = -values[x.Id];
        }
    }

    public bool TryGetValue(IntVar x, out long value)
    {
        value = x.Id < values.Count ? values[x.Id] : Unknown;
        return value != Unknown;
    }

    /// <summary>The atom or its negation, whichever the solution satisfies; without one, the atom.</summary>
    public Atom Orient(Atom atom) => TryGetValue(atom.Var, out long value) && value < atom.Bound ? !atom : atom;
}
