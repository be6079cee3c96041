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
    private readonly HashSet<IntVar> isShown = [.. shown.Select(x => x.Positive)];
    private Vec<Atom> atoms = new();

    public void Block()
    {
        // Decisions on shown variables stand for all that they implied, up to the first decision on anything else.
        var store = kernel.Store;
        atoms.Clear();
        for (int level = 1; level <= store.Level; level++)
        {
            ref var decision = ref store.ChangeAt(store.LevelStart(level));
            bool isOnShown = isShown.Contains(decision.Var.Positive)
                || (store.IsEquality(decision.Var, out var owner, out _) && isShown.Contains(owner));
            if (!isOnShown) break;
            atoms.Add(new Atom(decision.Var, decision.Claimed));
        }
        int coveredLevels = atoms.Count;
        foreach (var x in shown)
        {
            var (first, second) = store.ValueAtoms(x);
            if (store.LevelOf(first) > coveredLevels || store.IsNarrowed) atoms.Add(first);
            if (store.LevelOf(second) > coveredLevels || store.IsNarrowed) atoms.Add(second);
        }
        foreach (var x in floats)
        {
            double value = Ordinals.ValueOf(store.Min(x));
            double reach = Tolerances.Of(Tolerances.Resolution, value);
            atoms.Add(new Atom(x, Ordinals.Of(value - reach)));
            atoms.Add(new Atom(-x, -Ordinals.Of(value + reach)));
        }
        kernel.Forbid(atoms.Span);
    }
}
