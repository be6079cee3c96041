using System.Diagnostics;
using Isomer.Engine;

namespace Isomer.Search;

/// <summary>
/// Gives each variable in turn the value after which propagation leaves the least bound on the cost (Fages and
/// Prud'homme 2017). Of a wide domain it takes the better half. After a backjump it repeats its choices unseen.
/// </summary>
internal sealed class LookaheadBrancher(Kernel kernel, View cost) : IBrancher
{
    private readonly Store store = kernel.Store;
    private readonly Reversible firstOpen = kernel.Store.NewReversible(0);
    private IntVar[] variables = [];
    private (long Min, long Max)?[] choices = [];

    /// <summary>Takes the variables for the next run, at the root.</summary>
    public void Reset(IntVar[] order)
    {
        Debug.Assert(store.Level == 0);
        variables = order;
        choices = new (long, long)?[order.Length];
        store[firstOpen] = 0;
    }

    public bool TryChoose(out Atom decision)
    {
        int index = (int)store[firstOpen];
        while (index < variables.Length && store.IsFixed(variables[index])) index++;
        if (index != store[firstOpen]) store[firstOpen] = index;
        decision = default;
        if (index == variables.Length) return false;

        var x = variables[index];
        if (choices[index] is not { } choice || !Narrows(x, choice)) choice = Choose(x);
        choices[index] = choice;
        decision = StepToward(x, choice);
        return true;
    }

    /// <summary>Whether a range has some of a variable's values, but not all.</summary>
    private bool Narrows(IntVar x, (long Min, long Max) range)
    {
        if (range.Min == range.Max) return !store.IsFixed(x) && store.Contains(x, range.Min);
        bool overlaps = range.Min <= store.Max(x) && range.Max >= store.Min(x);
        return overlaps && (range.Min > store.Min(x) || range.Max < store.Max(x));
    }

    private Atom StepToward(IntVar x, (long Min, long Max) range)
    {
        if (range.Min == range.Max && store.TryFindEquality(x, range.Min, out var equality) && store.IsOpen(equality))
            return store.AtomOf(equality);
        return range.Min > store.Min(x) ? new Atom(x, range.Min) : !new Atom(x, range.Max + 1);
    }

    private (long Min, long Max) Choose(IntVar x)
    {
        long min = store.Min(x);
        long max = store.Max(x);
        long present = store.Min(cost);
        if (max - min >= kernel.Tuning.MostValuesLookedAt)
        {
            long middle = min + ((max - min) / 2);
            long lower = BoundWithin(x, (min, middle));
            return lower == present || lower <= BoundWithin(x, (middle + 1, max)) ? (min, middle) : (middle + 1, max);
        }
        long best = min;
        long leastBound = long.MaxValue;
        for (long value = min; value <= max && leastBound > present; value++)
        {
            long bound = store.Contains(x, value) ? BoundWithin(x, (value, value)) : long.MaxValue;
            if (bound >= leastBound) continue;
            best = value;
            leastBound = bound;
        }
        return (best, best);
    }

    /// <summary>The bound on the cost with a variable in a range, or the largest number if that fails.</summary>
    private long BoundWithin(IntVar x, (long Min, long Max) range)
    {
        int level = store.Level;
        bool isConsistent = true;
        while (isConsistent && Narrows(x, range))
        {
            kernel.Decide(StepToward(x, range));
            kernel.Statistics.Decisions--;
            isConsistent = kernel.Propagate();
        }
        isConsistent &= store.Min(x) >= range.Min && store.Max(x) <= range.Max;
        long bound = isConsistent ? store.Min(cost) : long.MaxValue;
        kernel.Backtrack(level);
        return bound;
    }
}
