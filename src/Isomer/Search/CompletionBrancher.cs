using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>Fixes variables in order, each to its value in the best solution or else to its least.</summary>
internal sealed class CompletionBrancher(Store store, Guide? guide, IntVar[] variables) : IBrancher
{
    private readonly Reversible firstOpen = store.NewReversible(0);

    public bool TryChoose(out Atom decision)
    {
        int index = (int)store[firstOpen];
        while (index < variables.Length && store.IsFixed(variables[index])) index++;
        if (index != store[firstOpen]) store[firstOpen] = index;
        decision = default;
        if (index == variables.Length) return false;

        var x = variables[index];
        // An unbounded variable starts from zero, where sums and products of it stay in range.
        if (guide is null || !guide.TryGetValue(x, out long target)) target = store.Min(x) < -Limits.Value / 4 ? 0 : store.Min(x);
        target = Math.Clamp(target, store.Min(x), store.Max(x));
        decision = target > store.Min(x) ? new Atom(x, target) : !new Atom(x, target + 1);
        return true;
    }
}
