using Isomer.Collections;
using Isomer.Engine;

namespace Isomer.Constraints;

/// <summary>
/// Raises the lower bounds of distinct variables past Hall intervals, those that other variables fill completely. A
/// second instance on the negated variables lowers the upper bounds, and the two give bounds consistency.
/// </summary>
/// <remarks>
/// In order of upper bound, each variable takes the least free value from its lower bound on. A run of taken values
/// that ends at the upper bound just reached is a Hall interval. Only the values that get taken have a slot, so huge
/// domains cost nothing.
/// </remarks>
internal sealed class HallIntervals : Propagator
{
    private readonly View[] operands;
    private readonly Throttle? throttle;
    private readonly (long Bound, int Index)[] byMin;
    private readonly (long Bound, int Index)[] byMax;

    // For each operand, the slot of its lower bound.
    private readonly int[] firstSlot;
    private readonly long[] slotValues;

    // A union-find forest in which each taken slot leads to the next free one.
    private readonly int[] nextFree;

    // For the last slot of a run of taken ones, the first.
    private readonly int[] runStart;

    // The maximal Hall intervals found so far, in ascending order.
    private Vec<(long First, long Last)> halls = new();

    public HallIntervals(Store store, View[] operands, Throttle? throttle)
    {
        this.operands = operands;
        this.throttle = throttle;
        byMin = [.. operands.Select((x, i) => (Bound: store.Min(x), i)).OrderBy(entry => entry.Bound)];
        byMax = [.. operands.Select((x, i) => (Bound: store.Max(x), i)).OrderBy(entry => entry.Bound)];
        firstSlot = new int[operands.Length];
        int slots = (2 * operands.Length) + 1;
        slotValues = new long[slots];
        nextFree = new int[slots];
        runStart = new int[slots];
    }

    public override Priority Priority => Priority.Slow;

    public override bool ExplainsCheaply => false;

    public override void Subscribe(Subscriptions on)
    {
        foreach (var operand in operands) on.Bounds(operand);
    }

    public override bool Propagate(Store store)
    {
        if (throttle is null) return Filter(store);
        return throttle.Skips() || throttle.Record(Filter(store));
    }

    public override void Explain(int payload, Atom needed, Snapshot then, Reason reason)
    {
        var note = then.Note(payload);
        int pushed = (int)note[0];
        long last = note[2];
        long first = NarrowestStart(pushed, note[1], last, then, reason);
        reason.Add(operands[pushed].AtLeast(first));
        long missing = last - first + 1;
        for (int i = 0; missing > 0; i++)
        {
            if (i == pushed || then.Min(operands[i]) < first || then.Max(operands[i]) > last) continue;
            reason.Add(operands[i].AtLeast(first));
            reason.Add(operands[i].AtMost(last));
            missing--;
        }
    }

    /// <summary>The start of the narrowest Hall interval with a given end that still holds the pushed bound.</summary>
    private long NarrowestStart(int pushed, long widestStart, long last, Snapshot then, Reason reason)
    {
        var startingAt = reason.Scratch((int)(last - widestStart + 1));
        startingAt.Clear();
        for (int i = 0; i < operands.Length; i++)
        {
            if (i == pushed) continue;
            long min = then.Min(operands[i]);
            if (min >= widestStart && then.Max(operands[i]) <= last) startingAt[(int)(min - widestStart)]++;
        }
        long pushedMin = then.Min(operands[pushed]);
        long first = last;
        long inside = startingAt[^1];
        while (first > pushedMin || inside <= last - first)
        {
            first--;
            inside += startingAt[(int)(first - widestStart)];
        }
        return first;
    }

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
            if (hall >= 0 && !PushPast(store, operand, halls[hall].First, halls[hall].Last)) return false;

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

    private bool PushPast(Store store, int operand, long first, long last) =>
        store.Min(operands[operand]) > last
        || store.SetMin(operands[operand], last + 1, Lazily(store.Note(operand, first, last)));

    /// <summary>Gives a slot to each value that will be taken, and one that stays free to each gap.</summary>
    private void LayOutSlots()
    {
        int slot = -1;
        long value = long.MinValue;
        foreach (var (min, operand) in byMin)
        {
            slot += min > value + 1 ? 2 : 1;
            value = Math.Max(min, value + 1);
            slotValues[slot] = value;
            firstSlot[operand] = slot - (int)(value - min);
        }
        for (int i = 0; i <= slot + 1; i++) nextFree[i] = i;
    }

    private int FindFree(int slot)
    {
        while (nextFree[slot] != slot)
        {
            nextFree[slot] = nextFree[nextFree[slot]];
            slot = nextFree[slot];
        }
        return slot;
    }
}
