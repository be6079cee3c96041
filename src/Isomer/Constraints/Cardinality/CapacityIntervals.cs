using Isomer.Engine;

namespace Isomer.Constraints;

/// <summary>
/// Raises the lower bounds of the operands past Hall intervals: runs of values whose greatest counts the operands
/// within them use up (Quimper et al. 2003). A second instance on the negated operands lowers the upper bounds. Unlike
/// a flow, a run takes time in proportion to operands plus values, and a reason has two bounds for each operand.
/// </summary>
/// <remarks>
/// A slot is a value of the cover, or a gap between two, which has room for all. In order of upper bound, each operand
/// takes the first slot with room from its lower bound on. The full slots that end at that upper bound are a Hall
/// interval.
/// </remarks>
internal sealed class CapacityIntervals
{
    private const int None = -1;

    private readonly Store store;
    private readonly View[] operands;

    // The least value of each slot, and its count.
    private readonly long[] starts;
    private readonly View[] counts;
    private readonly long[] room;

    // For each operand the slot of its lower bound, and for each slot a list of the operands that end in it.
    private readonly int[] firstSlots;
    private readonly int[] firstEnding;
    private readonly int[] nextEnding;

    // Union-find forests that lead to the next slot with room, and to the next that is in no Hall interval.
    private readonly int[] nextWithRoom;
    private readonly int[] nextOutsideHall;

    // For the last slot of a run of full ones, the first.
    private readonly int[] runStarts;

    /// <param name="store">The store.</param>
    /// <param name="operands">The operands.</param>
    /// <param name="cover">The values with their counts, in ascending order.</param>
    /// <param name="isClosed">Whether the operands have no other values.</param>
    public CapacityIntervals(Store store, View[] operands, IEnumerable<(long Value, View Count)> cover, bool isClosed)
    {
        this.store = store;
        this.operands = operands;
        var unlimited = View.Constant(operands.Length + 1);
        List<(long Start, View Count)> slots = [];
        long next = long.MinValue;
        foreach (var (value, count) in cover)
        {
            if (!isClosed && value > next) slots.Add((next, unlimited));
            slots.Add((value, count));
            next = value + 1;
        }
        // The last slot never fills, and so ends every search for the next.
        slots.Add((next, unlimited));
        starts = [.. slots.Select(slot => slot.Start)];
        counts = [.. slots.Select(slot => slot.Count)];
        room = new long[slots.Count];
        firstSlots = new int[operands.Length];
        firstEnding = new int[slots.Count];
        nextEnding = new int[operands.Length];
        nextWithRoom = new int[slots.Count];
        nextOutsideHall = new int[slots.Count];
        runStarts = new int[slots.Count];
    }

    /// <summary>About the work of a run.</summary>
    public long Cost => (4L * operands.Length) + (2L * starts.Length);

    /// <param name="causeOf">Gives the cause that leads <see cref="Explain"/> to an operand and a last slot.</param>
    public bool Filter(Func<int, int, Cause> causeOf)
    {
        Reset();
        for (int last = 0; last < starts.Length; last++)
        {
            for (int operand = firstEnding[last]; operand != None; operand = nextEnding[operand])
            {
                int slot = Find(nextWithRoom, firstSlots[operand]);
                // An operand without a slot is pushed past its own upper bound.
                int past = slot > last ? last + 1 : Find(nextOutsideHall, firstSlots[operand]);
                if (past > firstSlots[operand])
                {
                    var cause = causeOf(operand, past - 1);
                    if (!store.SetMin(operands[operand], starts[past - 1] + 1, cause)) return false;
                }
                room[slot]--;
                if (room[slot] == 0) MarkFull(slot);
            }
            if (room[last] == 0) MarkHallInterval(last);
        }
        return true;
    }

    /// <summary>Cites the narrowest Hall interval that ends in a slot and holds an operand's lower bound.</summary>
    public void Explain(int pushed, int last, Snapshot then, Reason reason)
    {
        var startingIn = reason.Scratch(last + 1);
        startingIn.Clear();
        for (int operand = 0; operand < operands.Length; operand++)
            if (EndsInTime(operand)) startingIn[SlotOf(then.Min(operands[operand]))]++;

        int first = last + 1;
        long capacity = 0;
        long inside = 0;
        do
        {
            first--;
            long most = Math.Max(0, then.Max(counts[first]));
            reason.Add(counts[first].AtMost(most));
            capacity += most;
            inside += startingIn[first];
        }
        while (starts[first] > then.Min(operands[pushed]) || inside < capacity);

        reason.Add(operands[pushed].AtLeast(starts[first]));
        for (int operand = 0; capacity > 0; operand++)
        {
            if (!EndsInTime(operand) || then.Min(operands[operand]) < starts[first]) continue;
            reason.Add(operands[operand].AtLeast(starts[first]));
            reason.Add(operands[operand].AtMost(starts[last]));
            capacity--;
        }
        store.Work += 2 * operands.Length;

        bool EndsInTime(int operand) => operand != pushed && then.Max(operands[operand]) <= starts[last];
    }

    private static int Find(int[] forest, int slot)
    {
        while (forest[slot] != slot)
        {
            forest[slot] = forest[forest[slot]];
            slot = forest[slot];
        }
        return slot;
    }

    private int SlotOf(long value)
    {
        ulong guess = unchecked((ulong)(value - starts[1] + 1));
        bool isConsecutive = guess < (ulong)starts.Length && starts[guess] == value;
        return isConsecutive ? (int)guess : starts.CountBelow(value + 1) - 1;
    }

    private void Reset()
    {
        for (int slot = 0; slot < starts.Length; slot++)
        {
            room[slot] = Math.Max(0, store.Max(counts[slot]));
            firstEnding[slot] = None;
            nextWithRoom[slot] = slot;
            nextOutsideHall[slot] = slot;
        }
        for (int slot = 0; slot < starts.Length; slot++)
            if (room[slot] == 0) MarkFull(slot);
        for (int operand = 0; operand < operands.Length; operand++)
        {
            firstSlots[operand] = SlotOf(store.Min(operands[operand]));
            int last = SlotOf(store.Max(operands[operand]));
            nextEnding[operand] = firstEnding[last];
            firstEnding[last] = operand;
        }
        store.Work += Cost;
    }

    private void MarkFull(int slot)
    {
        int start = slot > 0 && room[slot - 1] == 0 ? runStarts[slot - 1] : slot;
        nextWithRoom[slot] = slot + 1;
        runStarts[Find(nextWithRoom, slot) - 1] = start;
    }

    private void MarkHallInterval(int last)
    {
        int first = runStarts[Find(nextWithRoom, last) - 1];
        for (int slot = Find(nextOutsideHall, first); slot <= last; slot = Find(nextOutsideHall, slot))
            nextOutsideHall[slot] = slot + 1;
    }
}
