using System.Globalization;
using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// Fixes the continuous variables once all else is fixed. It first dives, giving each a plain value. A failed dive teaches next
/// to nothing, so after one it bisects the widest variable, each time for longer, and that alone is complete.
/// </summary>
/// <param name="kernel">The kernel.</param>
/// <param name="variables">The variables.</param>
/// <param name="freeCount">How many come first because no others define them.</param>
/// <param name="relaxation">Says where the sums can be satisfied best.</param>
/// <param name="cost">The cost, if that is continuous.</param>
internal sealed class FloatBrancher(Kernel kernel, IntVar[] variables, int freeCount, LinearRelaxation? relaxation, IntVar? cost)
    : IBrancher
{
    // A value is rounded to nine digits if that moves it by no more than this, about what tolerances add to bounds.
    private const double Rounding = 2 * Tolerances.Slack;

    // From a bound that is all but infinite, a split moves outward by this factor.
    private const double Stride = 1024;

    // Splitting the free variables narrows the others as well.
    private const double WeightOfDefined = 1e-3;

    private readonly Store store = kernel.Store;
    private long? conflictsBeforeDive;
    private long splitsLeft, pause;
    private int failedDives;
    private (IntVar Variable, long Value)? target;

    /// <summary>A decision that keeps the lower half of an interval.</summary>
    public static Atom LowerHalf(Store store, RealView x)
    {
        double min = x.Min(store), max = x.Max(store), reach = Stride * Math.Max(1, Math.Abs(Math.Clamp(0, min, max)));
        var (low, high) = (store.Min(x.View), store.Max(x.View));
        // Halving by value would take a thousand steps to get from a tiny number to zero.
        if (!x.IsOrdinal || Math.Max(-min, max) < Tolerances.Slack) return x.View.AtMost(low + ((high - low) >> 1));
        return x.View.AtMost(Math.Clamp(Ordinals.Of(Math.Clamp((min / 2) + (max / 2), -reach, reach)), low, high - 1));
    }

    public bool TryChoose(out Atom decision)
    {
        if (kernel.Statistics.Conflicts > conflictsBeforeDive)
        {
            (conflictsBeforeDive, target) = (null, null);
            splitsLeft = pause += variables.Length + (pause / 2);
            failedDives++;
        }
        bool isSplitting = splitsLeft > 0;
        var next = isSplitting ? Widest() : FirstOpen();
        bool wasFollowed = relaxation?.IsFollowed ?? true;
        relaxation?.IsFollowed = next is not null;
        decision = default;
        if (next is not { } x)
        {
            (conflictsBeforeDive, target, splitsLeft, pause, failedDives) = (null, null, 0, 0, 0);
            return false;
        }
        // A relaxation that has been resting has no solution to go by, until a decision wakes it.
        decision = isSplitting || !wasFollowed ? Split(x) : Dive(x);
        return true;
    }

    private IntVar? FirstOpen()
    {
        store.Work += variables.Length / 4;
        foreach (var x in variables)
            if (!store.IsFixed(x)) return x;
        return null;
    }

    private IntVar? Widest()
    {
        var (widest, largest) = ((IntVar?)null, -1.0);
        store.Work += variables.Length;
        for (int i = 0; i < variables.Length; i++)
        {
            var x = variables[i];
            if (store.IsFixed(x)) continue;
            double min = Ordinals.ValueOf(store.Min(x)), max = Ordinals.ValueOf(store.Max(x));
            double width = ((max / 2) - (min / 2)) / Math.Max(1, Math.Max(-min, max)) * (i < freeCount ? 1 : WeightOfDefined);
            if (width > largest) (widest, largest) = (x, width);
        }
        return widest;
    }

    private Atom Split(IntVar x)
    {
        splitsLeft = Math.Max(0, splitsLeft - 1);
        var lower = LowerHalf(store, new RealView(x));
        long wanted = x == cost ? store.Min(x) : Ordinals.Of(relaxation?.ValueOf(x) ?? 0);
        return wanted <= -lower.Bound ? lower : !lower;
    }

    private Atom Dive(IntVar x)
    {
        conflictsBeforeDive = kernel.Statistics.Conflicts;
        long value = target is var (variable, chosen) && variable == x && chosen == store.Min(x) ? chosen : Choose(x);
        target = (x, value = Math.Clamp(value, store.Min(x), store.Max(x)));
        return value > store.Min(x) ? new Atom(x, value) : ((View)x).AtMost(value);
    }

    private long Choose(IntVar x)
    {
        double min = Ordinals.ValueOf(store.Min(x)), max = Ordinals.ValueOf(store.Max(x));
        // The relaxation knows nothing of functions, which its corners may never satisfy.
        if (((failedDives % 2 == 0 ? relaxation?.ValueOf(x) : null) ?? (x == cost ? min : null)) is { } aim)
        {
            double reach = Tolerances.Of(Rounding, aim = Math.Clamp(aim, min, max));
            double plain = double.Parse($"{(Math.Abs(aim) <= reach ? 0 : aim):E8}", CultureInfo.CurrentCulture);
            return Ordinals.Of(Math.Abs(plain - aim) <= reach && plain >= min && plain <= max ? plain : aim);
        }
        double far = Stride * Math.Max(1, Math.Abs(Math.Clamp(0, min, max)));
        (min, max) = (Math.Max(min, -far), Math.Min(max, far));
        double rim = failedDives == 0 && min <= 0 && max >= 0 ? 0 : (max / 8) - (min / 8);
        return Ordinals.Of(Ordinals.Simplest(min + rim, max - rim));
    }
}
