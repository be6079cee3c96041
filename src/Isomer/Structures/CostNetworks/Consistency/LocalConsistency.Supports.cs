using System.Runtime.CompilerServices;
using Isomer.Collections;

namespace Isomer.Structures.CostNetworks;

// This part revises one arc.
internal sealed partial class LocalConsistency
{
    // The values that lack a full support, each with its offset once it has one.
    private readonly (int Value, long Offset)[] gains;

    // Beside each offset, the partner that last supported its value: a guess that backtracking need not restore.
    private Vec<int> supports = new();

    /// <summary>Gives each value of an arc a partner of zero binary cost.</summary>
    private bool FindSupports(int number)
    {
        ref readonly var arc = ref network.ArcAt(number);
        var values = network.Values(arc.From);
        network.Steps += 2 * values.Length;
        bool changed = false;
        for (int i = values.Length - 1; i >= 0; i--)
        {
            int value = values[i];
            ref int support = ref Support(arc, value);
            if (network.Contains(arc.To, support) && network.Cost(arc, value, support) == 0) continue;
            long gain = network.Cheapest(arc, value, full: false, out support);
            if (gain == 0) continue;
            changed = true;
            if (IsTooDear(arc.From, value, gain)) Prune(arc.From, value);
            else Project(arc, value, gain);
        }
        return !changed || Conclude(number);
    }

    /// <summary>
    /// Gives each value a partner of zero binary and unary cost. It extends no more than that takes, so the partners
    /// keep theirs.
    /// </summary>
    private bool FindFullSupports(int number)
    {
        ref readonly var arc = ref network.ArcAt(number);
        var values = network.Values(arc.From);
        network.Steps += 2 * values.Length;
        int count = 0;
        for (int i = values.Length - 1; i >= 0; i--)
        {
            int value = values[i];
            long gain = FullGain(arc, value);
            if (gain == 0) continue;
            if (IsTooDear(arc.From, value, gain)) Prune(arc.From, value);
            else gains[count++] = (value, network.Offset(arc, value) + gain);
        }
        if (count == 0) return network.Size(arc.From) == values.Length || Conclude(number);

        var wanted = gains.AsSpan(0, count);
        ref readonly var back = ref network.ArcAt(number ^ 1);
        foreach (int partner in network.Values(arc.To))
        {
            if (network.Unary(arc.To, partner) == 0) continue;
            ref long row = ref network.Row(back, partner);
            long present = network.Offset(back, partner);
            long least = present;
            int neediest = 0;
            foreach (var (value, offset) in wanted)
            {
                // A minimum without a branch, as in the search for the cheapest partner.
                long change = Unsafe.Add(ref row, value) - offset - least;
                long isNeedier = change >> 63;
                least += change & isNeedier;
                neediest += (value - neediest) & (int)isNeedier;
            }
            network.Steps += count;
            if (least == present) continue;
            network.Shift(back, partner, least - present);
            Support(back, partner) = neediest;
        }
        foreach (var (value, offset) in wanted) Project(arc, value, offset - network.Offset(arc, value));
        return Conclude(number);
    }

    private bool IsSupported(int x, int value)
    {
        if (network.Unary(x, value) != 0) return false;
        foreach (long number in network.ArcsOf(x))
        {
            network.Steps += 2;
            if (FullGain(network.ArcAt(number), value) > 0) return false;
        }
        return true;
    }

    /// <summary>What a value could gain from an arc and the unary costs beyond it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long FullGain(in Arc arc, int value)
    {
        ref int support = ref Support(arc, value);
        // The unary cost comes first: a function that the search adds has no entries for removed values.
        bool stillHolds = network.Unary(arc.To, support) == 0 && network.Cost(arc, value, support) == 0;
        return stillHolds ? 0 : network.Cheapest(arc, value, full: true, out support);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref int Support(in Arc arc, int value)
    {
        // An arc that the search adds may inherit the guesses of one with more partners.
        ref int support = ref supports[arc.Offsets + value];
        if (support >= arc.Width) support = 0;
        return ref support;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsTooDear(int x, int value, long gain) => network.Bound + network.Unary(x, value) + gain >= Top;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Project(in Arc arc, int value, long gain)
    {
        if (network.Unary(arc.From, value) == 0) raised.Add(rank[arc.From]);
        network.Shift(arc, value, gain);
    }

    private bool Conclude(int number)
    {
        LastArc = number;
        return Settle(network.ArcAt(number).From);
    }
}
