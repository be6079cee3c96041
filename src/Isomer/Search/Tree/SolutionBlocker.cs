using Isomer.Collections;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>Excludes the present values of the shown variables, and nothing else, from all later solutions.</summary>
/// <param name="kernel">The kernel.</param>
/// <param name="shown">The shown variables other than floats.</param>
/// <param name="floats">The shown floats, whose values stand for all within the resolution.</param>
internal sealed class SolutionBlocker(Kernel kernel, IntVar[] shown, IntVar[] floats)
{
    private readonly Store store = kernel.Store;
    private readonly HashSet<int> shownIds = [.. shown.Select(x => x.Positive.Id)];
    private Vec<Atom> atoms = new();

    /// <summary>
    /// Whether a subtree can be left without a clause. Floats exclude more than their values, and only a clause tells
    /// whether a narrowed bound was used.
    /// </summary>
    public bool IsExact => floats.Length == 0 && !store.IsNarrowed;

    /// <summary>The last level up to which all decisions after a given level are on shown variables.</summary>
    public int LastLevelOnShown(int level)
    {
        while (level < store.Level && IsShown(store.DecisionAt(level + 1).Var)) level++;
        return level;
    }

    /// <summary>Adds the atoms for the values of shown variables, but for those that held at a level.</summary>
    public void AddValuesFixedAfter(int level, ref Vec<Atom> values)
    {
        foreach (var x in shown)
        {
            var (first, second) = store.ValueAtoms(x);
            if (store.LevelOf(first) > level || store.IsNarrowed) values.Add(first);
            if (store.LevelOf(second) > level || store.IsNarrowed) values.Add(second);
        }
    }

    public void Block()
    {
        // Decisions on shown variables stand for all that they implied, up to the first decision on anything else.
        atoms.Clear();
        int covered = LastLevelOnShown(0);
        for (int level = 1; level <= covered; level++) atoms.Add(store.DecisionAt(level));
        AddValuesFixedAfter(covered, ref atoms);
        foreach (var x in floats)
        {
            double value = Ordinals.ValueOf(store.Min(x));
            double reach = Tolerances.Of(Tolerances.Resolution, value);
            atoms.Add(new Atom(x, Ordinals.Of(value - reach)));
            atoms.Add(new Atom(-x, -Ordinals.Of(value + reach)));
        }
        kernel.Forbid(atoms.Span);
    }

    public bool IsShown(IntVar x) =>
        shownIds.Contains((store.IsEquality(x, out var owner, out _) ? owner : x).Positive.Id)
        || shownIds.Contains(x.Positive.Id);
}
