using Isomer.Engine;

namespace Isomer.Search;

/// <summary>Excludes the present values of the shown variables, and nothing else, from all later solutions.</summary>
internal sealed class SolutionBlocker(Kernel kernel, IntVar[] shown)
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
            if (!isShown.Contains(decision.Var.Positive)
                && !(store.IsEquality(decision.Var, out var owner, out _) && isShown.Contains(owner)))
                break;
            atoms.Add(new Atom(decision.Var, decision.Claimed));
        }
        int coveredLevels = atoms.Count;
        foreach (var x in shown)
        {
            var (first, second) = store.ValueAtoms(x);
            if (store.LevelOf(first) > coveredLevels || store.IsNarrowed) atoms.Add(first);
            if (store.LevelOf(second) > coveredLevels || store.IsNarrowed) atoms.Add(second);
        }
        kernel.Forbid(atoms.Span);
    }
}
