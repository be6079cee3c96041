using System.Diagnostics;
using Isomer.Collections;
using Isomer.Engine;

namespace Isomer.Constraints;

/// <summary>An operand's change to another of its values, as a link to that value.</summary>
internal readonly record struct Shift(int Operand, Link To);

/// <summary>
/// A value for each operand, read as a flow, and the alternating paths along which it can change. Values are the nodes
/// of the residual graph: one leads to another if one of its takers could move there. Backtracking leaves the flow as
/// it is, since it only gives choices back.
/// </summary>
/// <remarks>The last node stands for all values outside the cover.</remarks>
internal sealed class ValueGraph
{
    private const int None = -1;

    private readonly Store store;
    private readonly Link[][] candidates;
    private readonly Link[] taken;
    private readonly int[] loads;

    // Where the last search found a way through each value's candidates, so that the next need not pass the same ones.
    private readonly int[] cursors;

    // The tree of the last search.
    private readonly NodeSet reached;
    private readonly Shift[] cameBy;

    /// <param name="store">The store.</param>
    /// <param name="cover">The values that have a node of their own, in ascending order.</param>
    /// <param name="encoded">For each operand, its values with their literals, of which exactly one is true.</param>
    public ValueGraph(Store store, long[] cover, (long Value, Lit Literal)[][] encoded)
    {
        this.store = store;
        Choices = Array.ConvertAll(encoded, entries => Array.ConvertAll(entries, LinkTo));
        candidates = Link.Reverse(Choices, cover.Length + 1);
        taken = new Link[encoded.Length];
        Array.Fill(taken, new Link(None, Lit.False));
        loads = new int[ValueCount];
        cursors = new int[ValueCount];
        reached = new NodeSet(ValueCount);
        cameBy = new Shift[ValueCount];
        Size = ValueCount + Choices.Sum(links => 1L + links.Length);

        Link LinkTo((long Value, Lit Literal) choice)
        {
            int position = Array.BinarySearch(cover, choice.Value);
            return new Link(position >= 0 ? position : cover.Length, choice.Literal);
        }
    }

    /// <summary>The values of each operand.</summary>
    public Link[][] Choices { get; }

    public int ValueCount => candidates.Length;

    /// <summary>The number of operands, values and choices.</summary>
    public long Size { get; }

    /// <summary>The values that the last search reached. If it failed, no path goes on from them.</summary>
    public NodeSet Reached => reached;

    /// <summary>How many operands take a value.</summary>
    public int LoadOf(int value) => loads[value];

    public int CandidateCount(int value) => candidates[value].Length;

    public Link ChoiceOf(int operand) => taken[operand];

    /// <summary>Gives each operand that has lost its value the cheapest that it has left.</summary>
    public void Reassign(Func<int, long> costOfOneMore)
    {
        store.Work += 1 + (taken.Length / 4);
        for (int operand = 0; operand < taken.Length; operand++)
        {
            if (store.IsFalse(taken[operand].IsUsed)) Apply(new Shift(operand, Cheapest(operand, costOfOneMore)));
        }
    }

    /// <summary>Moves one unit of a value's load along a shortest path to another value that accepts it.</summary>
    public bool TryDrain(int from, Func<int, bool> accepts)
    {
        reached.StartFrom(from);
        for (int i = 0; i < reached.Count; i++)
        {
            int value = FindExit(reached[i], accepts);
            if (value == None) continue;
            while (value != from) value = Apply(cameBy[value]);
            return true;
        }
        return false;
    }

    /// <summary>Brings a value one unit along a shortest path from another value that spares it.</summary>
    public bool TryFill(int to, Func<int, bool> spares)
    {
        reached.StartFrom(to);
        for (int i = 0; i < reached.Count; i++)
        {
            int value = FindEntry(reached[i], spares);
            if (value == None) continue;
            for (; value != to; value = cameBy[value].To.Node) Apply(cameBy[value]);
            return true;
        }
        return false;
    }

    /// <summary>Makes <see cref="Reached"/> all the values that one leads to.</summary>
    public void ReachFrom(int value) => TryDrain(value, static _ => false);

    /// <summary>Makes <see cref="Reached"/> all the values that lead to one.</summary>
    public void ReachBackFrom(int value) => TryFill(value, static _ => false);

    /// <summary>Adds the arcs that leave a value.</summary>
    public void ListShiftsFrom(int value, ref Vec<Shift> shifts)
    {
        store.Work += 1 + (candidates[value].Length / 4);
        foreach (var candidate in candidates[value])
        {
            if (!IsOpenTaker(candidate, value)) continue;
            store.Work += 1 + (Choices[candidate.Node].Length / 2);
            foreach (var choice in Choices[candidate.Node])
                if (choice.Node != value && !store.IsFalse(choice.IsUsed)) shifts.Add(new(candidate.Node, choice));
        }
    }

    /// <summary>Adds why no taker of the values reached can leave them.</summary>
    public void CiteMissingExits(ref Vec<Atom> reason)
    {
        store.Work += taken.Length / 4;
        for (int operand = 0; operand < taken.Length; operand++)
        {
            if (!reached.Contains(taken[operand].Node)) continue;
            int start = reason.Count;
            store.Work += 1 + (Choices[operand].Length / 2);
            foreach (var (value, isUsed) in Choices[operand])
                if (!reached.Contains(value)) CiteLoss(isUsed, ref reason);
            FoldLosses(taken[operand].IsUsed, start, ref reason);
        }
    }

    /// <summary>Adds why no other operand can enter the values reached.</summary>
    public void CiteMissingEntries(ref Vec<Atom> reason)
    {
        foreach (int value in reached.Members)
        {
            store.Work += 1 + (candidates[value].Length / 2);
            foreach (var (operand, isUsed) in candidates[value])
                if (!reached.Contains(taken[operand].Node)) CiteLoss(isUsed, ref reason);
        }
    }

    /// <summary>Adds that a choice is gone, unless that is a fact.</summary>
    private void CiteLoss(Lit isUsed, ref Vec<Atom> reason)
    {
        var isGone = store.AtomOf(!isUsed);
        if (!store.HoldsAtRoot(isGone)) reason.Add(isGone);
    }

    /// <summary>Replaces the losses of one operand that end a reason by its choice, if that caused any.</summary>
    public void FoldLosses(Lit isChosen, int start, ref Vec<Atom> reason)
    {
        if (reason.Count - start < 2 || !store.IsTrue(isChosen)) return;
        var choice = store.AtomOf(isChosen);
        int chosenAt = store.PositionOf(choice);
        foreach (var loss in reason.Span[start..])
        {
            if (store.PositionOf(loss) <= chosenAt) continue;
            reason.Truncate(start);
            reason.Add(choice);
            return;
        }
    }

    private bool IsOpenTaker(Link candidate, int value) =>
        taken[candidate.Node] == new Link(value, candidate.IsUsed) && !store.IsTrue(candidate.IsUsed);

    private Link Cheapest(int operand, Func<int, long> costOfOneMore)
    {
        var best = new Link(None, Lit.False);
        long least = long.MaxValue;
        store.Work += Choices[operand].Length;
        foreach (var choice in Choices[operand])
        {
            if (store.IsFalse(choice.IsUsed)) continue;
            long cost = costOfOneMore(choice.Node);
            if (cost >= least) continue;
            best = choice;
            least = cost;
        }
        Debug.Assert(best.Node != None, "One choice of each operand is true in the end.");
        return best;
    }

    /// <summary>Returns the value that the operand has left.</summary>
    private int Apply(Shift shift)
    {
        int left = taken[shift.Operand].Node;
        if (left != None) loads[left]--;
        loads[shift.To.Node]++;
        taken[shift.Operand] = shift.To;
        return left;
    }

    /// <summary>Reaches the values that one leads to, and stops at the first that accepts.</summary>
    private int FindExit(int value, Func<int, bool> accepts)
    {
        var links = candidates[value];
        for (int seen = 0; seen < links.Length; seen++, Advance(value))
        {
            var candidate = links[cursors[value]];
            if (!IsOpenTaker(candidate, value)) continue;
            store.Work += 1 + (Choices[candidate.Node].Length / 2);
            foreach (var choice in Choices[candidate.Node])
            {
                if (store.IsFalse(choice.IsUsed) || !reached.Add(choice.Node)) continue;
                cameBy[choice.Node] = new Shift(candidate.Node, choice);
                if (accepts(choice.Node)) return choice.Node;
            }
        }
        store.Work += 1 + (links.Length / 2);
        return None;
    }

    /// <summary>Reaches the values that lead to one, and stops at the first that spares.</summary>
    private int FindEntry(int value, Func<int, bool> spares)
    {
        var links = candidates[value];
        for (int seen = 0; seen < links.Length; seen++, Advance(value))
        {
            var (operand, isUsed) = links[cursors[value]];
            int from = taken[operand].Node;
            if (store.IsFalse(isUsed) || !reached.Add(from)) continue;
            cameBy[from] = new Shift(operand, new Link(value, isUsed));
            if (!spares(from)) continue;
            store.Work += 2 + (seen / 2);
            return from;
        }
        store.Work += 1 + (links.Length / 2);
        return None;
    }

    private void Advance(int value)
    {
        cursors[value]++;
        if (cursors[value] == candidates[value].Length) cursors[value] = 0;
    }
}
