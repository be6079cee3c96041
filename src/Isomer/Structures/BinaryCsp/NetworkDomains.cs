using System.Numerics;
using Isomer.Collections;

namespace Isomer.Structures.BinaryCsp;

/// <summary>The domains of a search on a binary network, with the three ways to filter them.</summary>
internal sealed class NetworkDomains
{
    private readonly BinaryNetwork network;
    private readonly int words;
    private readonly ulong[] cells;
    private readonly int[] sizes;
    private readonly ulong[] waiting;
    private Vec<(int Variable, int Cell, ulong Word)> trail = new();

    public NetworkDomains(BinaryNetwork network)
    {
        this.network = network;
        words = network.Domains.Words;
        cells = [.. network.Domains.Cells];
        sizes = [.. Enumerable.Range(0, network.VariableCount).Select(variable => this[variable].Size())];
        waiting = new ulong[Bits.WordsFor(network.VariableCount)];
        Weights = [.. Enumerable.Repeat(1L, network.ConstraintCount)];
    }

    /// <summary>For each constraint, one more than the number of domains that it has emptied.</summary>
    public long[] Weights { get; }

    /// <summary>Pairs of values tested. One operation on a word counts for each pair that it decides.</summary>
    public long Checks { get; private set; }

    /// <summary>How often an arc was used.</summary>
    public long Revisions { get; private set; }

    public int Mark => trail.Count;

    public ReadOnlySpan<ulong> this[int variable] => cells.AsSpan(variable * words, words);

    public int SizeOf(int variable) => sizes[variable];

    public void Undo(int mark)
    {
        while (trail.Count > mark)
        {
            var (variable, cell, word) = trail.Pop();
            sizes[variable] += BitOperations.PopCount(word ^ cells[cell]);
            cells[cell] = word;
        }
    }

    public void Assign(int variable, int value)
    {
        for (int word = 0; word < words; word++)
            Drop(variable, word, word == value >> 6 ? ~(1UL << value) : ulong.MaxValue);
    }

    public void Remove(int variable, int value) => Drop(variable, value >> 6, 1UL << value);

    /// <summary>Whether the variable's one value agrees with those of the assigned variables.</summary>
    public bool CheckBackward(int variable, ReadOnlySpan<bool> isAssigned)
    {
        int value = this[variable].FirstFrom(0);
        foreach (var arc in network.Arcs[variable])
        {
            if (!isAssigned[arc.Target]) continue;
            Checks++;
            Revisions++;
            if (!arc.Supports[value].Has(this[arc.Target].FirstFrom(0))) return false;
        }
        return true;
    }

    /// <summary>Filters the unassigned neighbours of a variable; false if one has no value left.</summary>
    public bool CheckForward(int variable, ReadOnlySpan<bool> isAssigned)
    {
        foreach (var arc in network.Arcs[variable])
            if (!isAssigned[arc.Target] && Revise(variable, arc) && sizes[arc.Target] == 0) return false;
        return true;
    }

    /// <summary>
    /// Restores arc consistency after a variable has lost values, always going on from the smallest domain.
    /// </summary>
    public bool Propagate(int changed)
    {
        if (sizes[changed] == 0) return false;
        for (int variable = changed; variable >= 0; variable = TakeSmallestWaiting())
        {
            foreach (var arc in network.Arcs[variable])
            {
                if (!Revise(variable, arc)) continue;
                waiting.Put(arc.Target);
                if (sizes[arc.Target] > 0) continue;
                Weights[arc.Constraint]++;
                Array.Clear(waiting);
                return false;
            }
        }
        return true;
    }

    private int TakeSmallestWaiting()
    {
        int best = -1;
        for (int word = 0; word < waiting.Length; word++)
        {
            for (ulong bits = waiting[word]; bits != 0; bits &= bits - 1)
            {
                int variable = (word << 6) + BitOperations.TrailingZeroCount(bits);
                if (best < 0 || sizes[variable] < sizes[best]) best = variable;
            }
        }
        if (best >= 0) waiting.Drop(best);
        return best;
    }

    /// <summary>Removes the target's values that no value of the source allows; true if there were any.</summary>
    private bool Revise(int source, Arc arc)
    {
        Revisions++;
        ulong[] supports = arc.Supports.Cells;
        bool changed = false;
        long checks = 0;
        for (int word = 0; word < words; word++)
        {
            ulong left = cells[(arc.Target * words) + word];
            for (int sourceWord = 0; sourceWord < words; sourceWord++)
            {
                ulong values = cells[(source * words) + sourceWord];
                for (; values != 0 && left != 0; values &= values - 1)
                {
                    checks += BitOperations.PopCount(left);
                    int value = (sourceWord << 6) + BitOperations.TrailingZeroCount(values);
                    left &= ~supports[(value * words) + word];
                }
            }
            if (left == 0) continue;
            Drop(arc.Target, word, left);
            changed = true;
        }
        Checks += checks;
        return changed;
    }

    private void Drop(int variable, int word, ulong values)
    {
        int cell = (variable * words) + word;
        trail.Add((variable, cell, cells[cell]));
        sizes[variable] -= BitOperations.PopCount(cells[cell] & values);
        cells[cell] &= ~values;
    }
}
