using System.Diagnostics;
using Isomer.Collections;
using Isomer.Engine;

namespace Isomer.Structures.CostNetworks;

/// <summary>
/// Finds the removed values that a bound rests on. The offsets are a certificate that needs no history: if no pair of
/// values costs less than zero and no value less than its variable's floor, every assignment costs at least the sum of
/// the floors. A removed value is put back if offsets can be found for it that keep this true; the others are the
/// reason.
/// </summary>
internal sealed class BoundExplainer
{
    // Any offset up to the least cost of its row is right, and this one keeps sums of forbidden costs from wrapping.
    private const long LargestOffset = 4 * CostNetwork.LargestTotal;

    private readonly Store store;
    private readonly ShiftedNetwork network;
    private readonly Lit[] literals;
    private readonly int[][] arcsOf;
    private readonly long[] firstUnaries, offsets, floors;

    // The values that the certificate covers, from each variable's first slot on.
    private readonly int[] covered, coveredCounts;

    // The variables whose removed values need no more thought.
    private readonly bool[] isPinned;
    private readonly int[] ownerOfSlot;

    // The slot of each removed value, below the position of its removal on the kernel's trail.
    private Vec<(long Position, int Slot)> removals = new();

    /// <summary>Takes a network in which nothing has been moved yet, and the literal of each of its slots.</summary>
    public BoundExplainer(Store store, ShiftedNetwork network, Lit[] literals)
    {
        this.store = store;
        this.network = network;
        this.literals = literals;
        Debug.Assert(network.Time == 0);
        int[] all = [.. Enumerable.Range(0, network.VariableCount)];
        arcsOf = Array.ConvertAll(all, x => Array.ConvertAll(network.ArcsOf(x).ToArray(), arc => (int)arc));
        ownerOfSlot = [.. all.SelectMany(x => Enumerable.Repeat(x, network.Width(x)))];
        firstUnaries = [.. network.Cells[..network.SlotCount]];
        offsets = new long[network.CellCount];
        floors = new long[all.Length];
        covered = new int[network.SlotCount];
        coveredCounts = new int[all.Length];
        isPinned = new bool[all.Length];
    }

    /// <summary>
    /// Names why, at some time, the scaled cost was at least a target; unless the variable is -1, given its value.
    /// </summary>
    public void Explain(int time, long target, int assumed, int assumedValue, Snapshot then, Reason reason)
    {
        network.Visit(time);
        if (assumed >= 0 && TryExplainByOneConstraint(assumed, assumedValue, reason)) return;
        network.Cells.CopyTo(offsets);
        network.Steps += offsets.Length / 4;
        removals.Clear();
        for (int x = 0; x < floors.Length; x++)
        {
            floors[x] = network.Taken(x);
            isPinned[x] = false;
            Cover(x, x == assumed ? [assumedValue] : network.Values(x));
            if (x != assumed) ListRemovals(x);
        }
        long slack = network.Bound - target;
        if (assumed >= 0) slack += Assume(assumed, assumedValue);

        // The latest go back first, as a reason of early removals makes the search jump further.
        removals.Span.SortByKey();
        for (int i = removals.Count - 1; i >= 0; i--)
        {
            int slot = removals[i].Slot;
            int x = ownerOfSlot[slot];
            if (isPinned[x] || TryPutBack(x, slot - network.Slot(x, 0), ref slack)) continue;
            var only = network.Size(x) == 1 ? literals[network.Slot(x, network.Values(x)[0])] : Lit.False;
            // If the removal came from fixing the variable, that one literal stands for all of them.
            isPinned[x] = then.IsTrue(only) && store.PositionOf(store.AtomOf(only)) < removals[i].Position;
            if (isPinned[x]) Cover(x, network.Values(x));
            reason.Add(isPinned[x] ? only : !literals[slot]);
        }
    }

    /// <summary>
    /// The cheap case of a value that some function forbids with all remaining partners: the other ones are the reason.
    /// </summary>
    private bool TryExplainByOneConstraint(int x, int value, Reason reason)
    {
        foreach (int number in arcsOf[x])
        {
            ref readonly var arc = ref network.ArcAt(number);
            network.Cheapest(arc, value, full: false, out int best);
            if (network.Entry(arc, value, best) < CostNetwork.Forbidden) continue;
            for (int partner = 0; partner < arc.Width; partner++)
            {
                if (network.Entry(arc, value, partner) < CostNetwork.Forbidden)
                    reason.Add(!literals[network.Slot(arc.To, partner)]);
            }
            return true;
        }
        return false;
    }

    private void Cover(int x, ReadOnlySpan<int> values)
    {
        values.CopyTo(covered.AsSpan(network.Slot(x, 0)));
        coveredCounts[x] = values.Length;
    }

    private void ListRemovals(int x)
    {
        network.Steps += 2 * network.Width(x);
        for (int value = 0; value < network.Width(x); value++)
        {
            if (network.Contains(x, value)) continue;
            var removal = store.AtomOf(!literals[network.Slot(x, value)]);
            if (!store.HoldsAtRoot(removal)) removals.Add((store.PositionOf(removal), network.Slot(x, value)));
        }
    }

    /// <summary>
    /// Raises the floors by what a value costs with its best partners, and returns how much that adds.
    /// </summary>
    private long Assume(int x, int value)
    {
        long gain = Math.Min(network.Unary(x, value), LargestOffset);
        foreach (int number in arcsOf[x])
        {
            ref readonly var arc = ref network.ArcAt(number);
            long least = Math.Min(network.Cheapest(arc, value, full: true, out _), LargestOffset - gain);
            floors[arc.To] += least;
            gain += least;
        }
        return gain;
    }

    private bool TryPutBack(int x, int value, ref long slack)
    {
        Int128 excess = firstUnaries[network.Slot(x, value)] - floors[x];
        foreach (int number in arcsOf[x])
        {
            ref readonly var arc = ref network.ArcAt(number);
            long least = LargestOffset;
            foreach (int partner in covered.AsSpan(network.Slot(arc.To, 0), coveredCounts[arc.To]))
                least = Math.Min(least, network.Entry(arc, value, partner) - offsets[arc.ToOffsets + partner]);
            network.Steps += coveredCounts[arc.To] + 4;
            offsets[arc.Offsets + value] = least;
            excess += least;
        }
        if (excess < -slack) return false;
        if (excess < 0)
        {
            slack += (long)excess;
            floors[x] += (long)excess;
        }
        else if (arcsOf[x].Length > 0)
        {
            // What the value does not need is left in its functions, for the neighbours' values that are yet to go
            // back.
            long share = (long)Int128.Min(excess, LargestOffset) / arcsOf[x].Length;
            foreach (int number in arcsOf[x]) offsets[network.ArcAt(number).Offsets + value] -= share;
        }
        covered[network.Slot(x, coveredCounts[x])] = value;
        coveredCounts[x]++;
        return true;
    }
}
