using Isomer.Collections;
using Isomer.Engine;

namespace Isomer.Constraints;

/// <summary>
/// Raises the lower bounds of distinct variables past Hall intervals, those that other variables fill completely. A second
/// instance on the negated variables lowers the upper bounds.
/// </summary>
/// <remarks>
/// In order of upper bound, each variable takes the least free value from its lower bound on. A run of taken values that ends
/// at the upper bound just reached is a Hall interval. Only the values that get taken have a slot, so huge domains cost nothing.
/// </remarks>
internal sealed class HallIntervals : Propagator
{
    private readonly View[] operands;
    private readonly (long Bound, int Index)[] byMin, byMax;
    private readonly int[] firstSlot, nextFree, runStart;
    private readonly long[] slotValues;
    private readonly Throttle? throttle;
    private Vec<(long First, long Last)> halls = new();

    public HallIntervals(Store store, View[] operands, Throttle? throttle)
    {
        this.operands = operands;
        this.throttle = throttle;
        byMin = [.. operands.Select((x, i) => (store.Min(x), i)).OrderBy(entry => entry.Item1)];
        byMax = [.. operands.Select((x, i) => (store.Max(x), i)).OrderBy(entry => entry.Item1)];
        firstSlot = new int[operands.Length];
        int slots = (2 * operands.Length) + 1;
        (nextFree, runStart, slotValues) = (new int[slots], new int[slots], new long[slots]);
    }

    public override Priority Priority => Priority.Slow;

    public override bool ExplainsCheaply => false;

    public override void Subscribe(Subscriptions on)
    {
        foreach (var operand in operands) on.Bounds(operand);
    }

    public override bool Propagate(Store store) =>
        throttle is null ? Filter(store) : throttle.Skips() || throttle.Record(Filter(store));

    private bool Filter(Store store)
    {
        foreach (ref var entry in byMin.AsSpan()) entry.Bound = store.Min(operands[entry.Index]);
        foreach (ref var entry in byMax.AsSpan()) entry.Bound = store.Max(operands[entry.Index]);
        byMin.AsSpan().Resort();
        byMax.AsSpan().Resort();
        LayOutSlots();
        store.Work += 6 * operands.Length;

        halls.Clear();
        foreach (var (max, operand) in byMax)
        {
            long min = slotValues[firstSlot[operand]];
            int hall = halls.Count - 1;
            while (hall >= 0 && halls[hall].First > min) hall--;
            if (hall >= 0 && halls[hall] is var (first, last) && store.Min(operands[operand]) <= last
                && !store.SetMin(operands[operand], last + 1, Lazily(store.Note(operand, first, last))))
                return false;

            int slot = FindFree(firstSlot[operand]);
            int start = nextFree[slot - 1] == slot - 1 ? slot : runStart[slot - 1];
            nextFree[slot] = slot + 1;
            int end = FindFree(slot) - 1;
            runStart[end] = start;
            if (slotValues[end] != max) continue;
            while (halls.Count > 0 && halls.Last.First >= slotValues[start]) halls.Pop();
            halls.Add((slotValues[start], max));
        }
        return true;
    }

    public override void Explain(int payload, Atom needed, Snapshot then, Reason reason)
    {
        var note = then.Note(payload);
        var (pushed, widest, last) = ((int)note[0], note[1], note[2]);
        var startingAt = reason.Scratch((int)(last - widest + 1));
        startingAt.Clear();
        for (int i = 0; i < operands.Length; i++)
            if (i != pushed && then.Min(operands[i]) is var min && min >= widest && then.Max(operands[i]) <= last)
                startingAt[(int)(min - widest)]++;

        // The narrowest Hall interval with this end that still holds the pushed bound.
        long first = last, reach = then.Min(operands[pushed]);
        for (long inside = startingAt[^1]; first > reach || inside <= last - first;) inside += startingAt[(int)(--first - widest)];
        reason.Add(operands[pushed].AtLeast(first));
        for (long i = 0, missing = last - first + 1; missing > 0; i++)
        {
            if (i == pushed || then.Min(operands[i]) < first || then.Max(operands[i]) > last) continue;
            reason.Add(operands[i].AtLeast(first));
            reason.Add(operands[i].AtMost(last));
            missing--;
        }
    }

    /// <summary>Gives a slot to each value that will be taken, and a spare one, which stays free, to each gap between them.</summary>
    private void LayOutSlots()
    {
        int slot = -1;
        long value = long.MinValue;
        foreach (var (min, operand) in byMin)
        {
            if (min > value + 1) slot++;
            slotValues[++slot] = value = Math.Max(min, value + 1);
            firstSlot[operand] = slot - (int)(value - min);
        }
        for (int i = 0; i <= slot + 1; i++) nextFree[i] = i;
    }

    private int FindFree(int slot)
    {
        while (nextFree[slot] != slot) slot = nextFree[slot] = nextFree[nextFree[slot]];
        return slot;
    }
}
