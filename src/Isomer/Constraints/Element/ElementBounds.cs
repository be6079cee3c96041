using Isomer.Engine;

namespace Isomer.Constraints;

/// <summary>An entry of an array, and the literal that says the index points at it.</summary>
internal readonly record struct Candidate(Lit IsChosen, View Entry);

/// <summary>
/// Enforces that the result equals the one chosen entry: on bounds, and on single values where one of the two is fixed.
/// </summary>
internal sealed class ElementBounds(View index, Candidate[] candidates, View result) : Propagator
{
    private const int ResultMin = -1;
    private const int ResultMax = -2;

    // Other payloads are 4 · candidate plus these flags, for a bound that was carried between the result and the chosen
    // entry.
    private const int Upper = 1;
    private const int ToEntry = 2;

    private Reversible chosen;

    public override void Subscribe(Subscriptions on)
    {
        chosen = on.NewReversible(-1);
        on.Domain(index);
        on.Bounds(result);
        foreach (var candidate in candidates) on.Bounds(candidate.Entry);
    }

    public override bool Propagate(Store store)
    {
        if (store[chosen] >= 0) return Equate(store, (int)store[chosen]);
        long floor = store.Min(result);
        long ceiling = store.Max(result);
        long lowest = long.MaxValue;
        long highest = long.MinValue;
        store.Work += candidates.Length;
        for (int i = 0; i < candidates.Length; i++)
        {
            var (isChosen, entry) = candidates[i];
            if (store.IsFalse(isChosen)) continue;
            if (store.IsTrue(isChosen))
            {
                store[chosen] = i;
                return Equate(store, i);
            }
            long min = store.Min(entry);
            long max = store.Max(entry);
            if (min > ceiling)
            {
                store.Assign(!isChosen, store.Because(result.AtMost(ceiling), entry.AtLeast(ceiling + 1)));
            }
            else if (max < floor)
            {
                store.Assign(!isChosen, store.Because(result.AtLeast(floor), entry.AtMost(floor - 1)));
            }
            else if ((floor == ceiling && Lacks(store, entry, result, out var cause))
                || (min == max && Lacks(store, result, entry, out cause)))
            {
                store.Assign(!isChosen, cause);
            }
            else
            {
                lowest = Math.Min(lowest, min);
                highest = Math.Max(highest, max);
            }
        }
        // If the index became fixed on the way, the next run takes it from there.
        if (store.IsFixed(index)) return true;
        return store.SetMin(result, lowest, Lazily(ResultMin)) && store.SetMax(result, highest, Lazily(ResultMax));
    }

    public override void Explain(int payload, Atom needed, Snapshot then, Reason reason)
    {
        if (payload >= 0)
        {
            var (from, to) = Sides(payload, reason);
            reason.Add(from.AtLeast(to.BoundFor(needed)));
            return;
        }
        bool upper = payload == ResultMax;
        long bound = (upper ? -result : result).BoundFor(needed);
        foreach (var (isChosen, entry) in candidates)
        {
            var reaches = (upper ? -entry : entry).AtLeast(bound);
            bool isFree = reason.FreeMin(reaches.Var) >= reaches.Bound && then.Holds(reaches);
            if (!isFree && then.IsTrue(!isChosen)) reason.Add(!isChosen);
            else reason.Add(reaches);
        }
    }

    public override Step? AsStep(int payload, Snapshot then, Reason conditions)
    {
        if (payload < 0) return null;
        var (from, to) = Sides(payload, conditions);
        return Steps.Between(from, to);
    }

    /// <summary>Whether x has lost the value of a fixed variable.</summary>
    private static bool Lacks(Store store, View x, View known, out Cause cause)
    {
        cause = default;
        if (!store.TryFindEquality(x, store.Min(known), out var equality) || !store.IsFalse(equality)) return false;
        var (first, second) = store.ValueAtoms(known);
        cause = store.Because(first, second, store.AtomOf(!equality));
        return true;
    }

    private bool Equate(Store store, int candidate)
    {
        var entry = candidates[candidate].Entry;
        return store.SetMin(result, store.Min(entry), Lazily(4 * candidate))
            && store.SetMax(result, store.Max(entry), Lazily((4 * candidate) + Upper))
            && store.SetMin(entry, store.Min(result), Lazily((4 * candidate) + ToEntry))
            && store.SetMax(entry, store.Max(result), Lazily((4 * candidate) + ToEntry + Upper));
    }

    /// <summary>The two sides between which a bound was carried, citing the choice that makes them equal.</summary>
    private (View From, View To) Sides(int payload, Reason reason)
    {
        var (isChosen, entry) = candidates[payload / 4];
        reason.Add(isChosen);
        var (from, to) = (payload & ToEntry) != 0 ? (result, entry) : (entry, result);
        return (payload & Upper) != 0 ? (-from, -to) : (from, to);
    }
}
