using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>Fixes variables in order, each to its value in the best solution or else to its least.</summary>
/// <remarks>A wide variable whose least value has once failed is halved from then on, as it might else fail value by value.</remarks>
internal sealed class CompletionBrancher(Store store, SolutionPhase? guide, IntVar[] variables) : IBrancher
{
    private const int NarrowestHalved = 64;

    private readonly Reversible firstOpen = store.NewReversible(0);
    private readonly bool[] hasFailed = new bool[variables.Length];
    private (int Index, Atom Decision)? lastTry;

    public bool TryChoose(out Atom decision)
    {
        if (lastTry is var (tried, atom) && store.Holds(!atom)) hasFailed[tried] = true;
        lastTry = null;
        int index = (int)store[firstOpen];
        while (index < variables.Length && store.IsFixed(variables[index])) index++;
        if (index != store[firstOpen]) store[firstOpen] = index;
        decision = default;
        if (index == variables.Length) return false;

        var x = variables[index];
        // An unbounded variable starts from zero, where sums and products of it stay in range.
        var (min, max) = (store.Min(x), store.Max(x));
        if (guide is null || !guide.TryGetValue(x, out long target)) target = min < -Limits.Value / 4 ? 0 : min;
        bool isWide = max - min is >= NarrowestHalved and < Limits.Value / 4;
        decision = target > min
            ? new Atom(x, Math.Min(target, max))
            : !new Atom(x, min + 1 + (isWide && hasFailed[index] ? (max - min) / 2 : 0));
        if (isWide && target <= min) lastTry = (index, decision);
        return true;
    }
}
