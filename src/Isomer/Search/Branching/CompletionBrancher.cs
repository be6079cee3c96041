using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>Fixes variables in order, each to its value in the best solution or else to its least.</summary>
/// <remarks>
/// A wide variable whose least value has failed is halved from then on, lest it fail value by value. One without an
/// upper bound is split at twice its lower one.
/// </remarks>
internal sealed class CompletionBrancher(Store store, SolutionPhase? solutionPhase, IntVar[] variables, Tuning tuning)
    : IBrancher
{
    // A bound this far out that is no root fact comes from narrowing, as the square root of the limit does.
    private const long Remote = 1 << 30;

    private readonly int narrowestHalved = tuning.NarrowestHalvedDomain;
    private readonly Reversible firstOpen = store.NewReversible(0);
    private readonly bool[] hasFailed = new bool[variables.Length];
    private (int Index, Atom Decision)? lastTry;

    /// <summary>Values to try in place of the least.</summary>
    public Dictionary<IntVar, long> FirstValues { get; init; } = [];

    /// <summary>Whether a variable without a lower bound starts from zero even within a window.</summary>
    public bool PrefersZero { get; init; }

    public bool TryChoose(out Atom decision)
    {
        if (lastTry is { } tried && store.Holds(!tried.Decision)) hasFailed[tried.Index] = true;
        lastTry = null;
        int index = (int)store[firstOpen];
        while (index < variables.Length && store.IsFixed(variables[index])) index++;
        if (index != store[firstOpen]) store[firstOpen] = index;
        decision = default;
        if (index == variables.Length) return false;

        var x = variables[index];
        long min = store.Min(x);
        long max = store.Max(x);
        // An unbounded variable starts from zero, where sums and products of it stay in range.
        bool startsFromZero = IsOpenEnded(x) || (PrefersZero && store.RootMin(x) == Store.NoRootMin);
        if (solutionPhase is null || !solutionPhase.TryGetValue(x, out long target))
            target = FirstValues.GetValueOrDefault(x, startsFromZero ? 0 : min);
        if (target > min)
        {
            decision = new Atom(x, Math.Min(target, max));
            return true;
        }
        long width = max - min;
        bool isWide = width >= narrowestHalved;
        long stride = IsOpenEnded(-x) ? Math.Min(width / 2, Math.Max(Math.Abs(min), narrowestHalved)) : width / 2;
        long highestKept = isWide && hasFailed[index] ? min + stride : min;
        decision = !new Atom(x, highestKept + 1);
        if (isWide) lastTry = (index, decision);
        return true;
    }

    private bool IsOpenEnded(IntVar x) =>
        store.Min(x) < (store.RootMin(x) == Store.NoRootMin ? -Remote : -Limits.Value / 4);
}
