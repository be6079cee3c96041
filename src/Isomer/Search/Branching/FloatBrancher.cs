using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Lp;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// Fixes the continuous variables once all else is fixed. It first dives, giving each a plain value. A failed dive
/// teaches next to nothing, so after one it bisects, each time for longer, and that alone is complete.
/// </summary>
/// <param name="kernel">The kernel.</param>
/// <param name="variables">The variables.</param>
/// <param name="freeCount">How many come first because no others define them.</param>
/// <param name="relaxedValue">A variable's value at the relaxation's optimum, if there is one.</param>
/// <param name="misfits">The arguments of the function that the relaxation's optimum violates most.</param>
/// <param name="cost">The cost, if that is continuous.</param>
internal sealed class FloatBrancher(
    Kernel kernel,
    IntVar[] variables,
    int freeCount,
    Func<IntVar, double?> relaxedValue,
    Func<IntVar[]> misfits,
    IntVar? cost) : IBrancher
{
    // From a bound that is all but infinite, a split moves outward by this factor.
    private const double Stride = 1024;

    // Splitting the free variables narrows the others as well.
    private const double WeightOfDefined = 1e-3;

    private const int SplitsPerWidest = 4;

    private readonly Store store = kernel.Store;
    private long? conflictsBeforeDive;
    private long splitsLeft, pause, splits;
    private int failedDives;
    private (IntVar Variable, long Value)? target;

    /// <summary>Whether the relaxation encloses nonlinear functions.</summary>
    public bool HasEstimators { get; init; }

    /// <summary>Whether a dive has only variables left that propagation has all but fixed.</summary>
    public bool IsFinishingDive =>
        kernel.Statistics.Conflicts == conflictsBeforeDive && Array.TrueForAll(variables, IsAllButFixed);

    /// <summary>A decision that keeps the lower half of an interval.</summary>
    public static Atom LowerHalf(Store store, RealView x)
    {
        double min = x.Min(store), max = x.Max(store);
        long low = store.Min(x.View), high = store.Max(x.View);
        // Halving by value would take a thousand steps to get from a tiny number to zero.
        if (!x.IsOrdinal || Math.Max(-min, max) < Tolerances.Slack) return x.View.AtMost(low + ((high - low) >> 1));
        double reach = Reach(min, max);
        double middle = Math.Clamp((min / 2) + (max / 2), -reach, reach);
        return x.View.AtMost(Math.Clamp(Ordinals.Of(middle), low, high - 1));
    }

    public bool TryChoose(out Atom decision)
    {
        if (kernel.Statistics.Conflicts > conflictsBeforeDive)
        {
            EndDive();
            // Where estimators lead the splitting, a few splits already give the next dive a better aim.
            pause += (HasEstimators ? Math.Max(1, freeCount) : variables.Length) + (pause / 2);
            splitsLeft = pause;
            failedDives++;
        }
        bool isSplitting = splitsLeft > 0;
        var next = isSplitting ? ToSplit() : FirstOpen();
        if (next is not { } x)
        {
            EndDive();
            splitsLeft = pause = failedDives = 0;
            decision = default;
            return false;
        }
        decision = isSplitting ? Split(x) : Dive(x);
        return true;
    }

    private static double Reach(double min, double max) => Stride * Math.Max(1, Math.Abs(Math.Clamp(0, min, max)));

    private bool IsAllButFixed(IntVar x)
    {
        double min = Ordinals.ValueOf(store.Min(x));
        return Ordinals.ValueOf(store.Max(x)) - min <= Tolerances.Of(Tolerances.Resolution, min);
    }

    private void EndDive()
    {
        conflictsBeforeDive = null;
        target = null;
    }

    private IntVar? FirstOpen()
    {
        store.Work += variables.Length / 4;
        foreach (var x in variables)
            if (!store.IsFixed(x)) return x;
        return null;
    }

    /// <summary>
    /// The relaxation says where splitting pays, and now and then the widest variable keeps the search fair.
    /// </summary>
    private IntVar? ToSplit()
    {
        splits++;
        var misfit = splits % SplitsPerWidest == 0 ? null : Widest(misfits(), freeCount: int.MaxValue);
        return misfit ?? Widest(variables, freeCount);
    }

    private IntVar? Widest(IntVar[] variables, int freeCount)
    {
        IntVar? widest = null;
        double largest = -1;
        store.Work += variables.Length;
        for (int i = 0; i < variables.Length; i++)
        {
            var x = variables[i];
            if (store.IsFixed(x)) continue;
            double min = Ordinals.ValueOf(store.Min(x)), max = Ordinals.ValueOf(store.Max(x));
            double width = ((max / 2) - (min / 2)) / Math.Max(1, Math.Max(-min, max));
            if (i >= freeCount) width *= WeightOfDefined;
            if (width <= largest) continue;
            widest = x;
            largest = width;
        }
        return widest;
    }

    private Atom Split(IntVar x)
    {
        splitsLeft = Math.Max(0, splitsLeft - 1);
        var lower = LowerHalf(store, new RealView(x));
        long wanted = x == cost ? store.Min(x) : Ordinals.Of(relaxedValue(x) ?? 0);
        return wanted <= -lower.Bound ? lower : !lower;
    }

    private Atom Dive(IntVar x)
    {
        conflictsBeforeDive = kernel.Statistics.Conflicts;
        // A value takes two decisions, one for each bound.
        bool isHalfFixed = target == (x, store.Min(x));
        long value = isHalfFixed ? store.Min(x) : Math.Clamp(Choose(x), store.Min(x), store.Max(x));
        target = (x, value);
        return value > store.Min(x) ? new Atom(x, value) : ((View)x).AtMost(value);
    }

    private long Choose(IntVar x)
    {
        double min = Ordinals.ValueOf(store.Min(x)), max = Ordinals.ValueOf(store.Max(x));
        // The relaxation only approximates functions, which its corners may never satisfy.
        double? aim = failedDives % 2 == 0 ? relaxedValue(x) : null;
        if (x == cost) aim ??= min;
        // An aim that misses so narrow an interval would end at the very edge of the tolerances.
        bool misses = HasEstimators && IsAllButFixed(x) && !(aim >= min && aim <= max);
        if (!misses && aim is { } wanted)
        {
            wanted = Math.Clamp(wanted, min, max);
            double plain = PointCompletion.Plain(wanted);
            // Many small values that are each rounded would miss a sum that is tight.
            bool isNear = Math.Abs(plain - wanted) <= Tolerances.Slack / 2 * Math.Abs(wanted) || plain == 0;
            return Ordinals.Of(isNear && plain >= min && plain <= max ? plain : wanted);
        }
        double reach = Reach(min, max);
        min = Math.Max(min, -reach);
        max = Math.Min(max, reach);
        double rim = failedDives == 0 && min <= 0 && max >= 0 ? 0 : (max / 8) - (min / 8);
        return Ordinals.Of(Ordinals.Simplest(min + rim, max - rim));
    }
}
