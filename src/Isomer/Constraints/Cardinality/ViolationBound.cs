using Isomer.Collections;
using Isomer.Engine;

namespace Isomer.Constraints;

/// <summary>
/// Keeps a violation at or above the least sum of convex costs on the loads of the values, which is a flow of minimum
/// cost (van Hoeve, Pesant and Rousseau 2006), and removes each choice that would exceed its upper bound.
/// </summary>
/// <remarks>
/// Give each value a price between what its last taker costs and what one more would. Any assignment then costs at
/// least a constant plus the prices of the values that its operands take. So a reason is a list of prices: it cites,
/// for each operand, the loss of the values that are cheaper than all it had left.
/// </remarks>
internal sealed class ViolationBound : Propagator
{
    private const int None = -1;

    private readonly Store store;
    private readonly View[] operands;
    private readonly View violation;
    private readonly ValueGraph graph;
    private readonly ValueComponents components;
    private readonly Throttle throttle;
    private readonly Func<int, long> costOfOneMore;
    private readonly Func<int, bool> isCheaper;

    // For each value, the cost of each load.
    private readonly long[][] costs;

    // For each value, the least cost of one more taker at any value that it leads to, and the most that any value
    // which leads to it saves by one less. The flow is optimal if the second never exceeds the first.
    private readonly long[] entryPrices;
    private readonly long[] exitPrices;

    // The prices of a reason, followed by their constant, and for each component the note of those that close it.
    private readonly long[] prices;
    private readonly int[] closingNotes;
    private Vec<(Lit Choice, Cause Cause)> removals = new();
    private long saving;

    /// <param name="kernel">The kernel.</param>
    /// <param name="operands">The operands.</param>
    /// <param name="graph">Their choices.</param>
    /// <param name="violation">What is bounded.</param>
    /// <param name="costOf">The cost of a value and a load, convex in the load.</param>
    public ViolationBound(Kernel kernel, View[] operands, ValueGraph graph, View violation, Func<int, int, long> costOf)
    {
        store = kernel.Store;
        this.operands = operands;
        this.graph = graph;
        this.violation = violation;
        components = new ValueComponents(graph);
        throttle = Throttle.ForConstraint(kernel, kernel.Tuning.ViolationBoundReward);
        costs = [.. Enumerable.Range(0, graph.ValueCount).Select(CostsOf)];
        costOfOneMore = value => costs[value][graph.LoadOf(value) + 1] - costs[value][graph.LoadOf(value)];
        isCheaper = value => costOfOneMore(value) < saving;
        entryPrices = new long[graph.ValueCount];
        exitPrices = new long[graph.ValueCount];
        prices = new long[graph.ValueCount + 1];
        closingNotes = new int[graph.ValueCount];

        long[] CostsOf(int value) =>
            [.. Enumerable.Range(0, graph.CandidateCount(value) + 2).Select(load => costOf(value, load))];
    }

    public override Priority Priority => Priority.Slow;

    public override bool ExplainsCheaply => false;

    public override void Subscribe(Subscriptions on)
    {
        on.Max(violation);
        foreach (var operand in operands) on.Domain(operand);
    }

    public override bool Propagate(Store store) => throttle.Skips() || throttle.Record(Filter());

    /// <summary>Makes the graph's flow a cheapest one, and returns its cost.</summary>
    public long Minimise()
    {
        graph.Reassign(costOfOneMore);
        do FindPrices();
        while (Improve());
        long total = 0;
        for (int value = 0; value < graph.ValueCount; value++) total += costs[value][graph.LoadOf(value)];
        return total;
    }

    public override void Explain(int payload, Atom needed, Snapshot then, Reason reason)
    {
        var note = then.Note(payload);
        var priceOf = then.Note((int)note[0]);
        int moved = (int)note[1];
        long bound = priceOf[graph.ValueCount] + (moved == None ? 0 : priceOf[(int)note[2]]);
        var floors = reason.Scratch(operands.Length);
        for (int operand = 0; operand < operands.Length; operand++)
        {
            if (operand == moved) continue;
            floors[operand] = FloorOf(operand, priceOf, then);
            bound += floors[operand];
        }

        long spare = bound - (moved == None ? violation.BoundFor(needed) : then.Max(violation) + 1);
        for (int operand = 0; operand < operands.Length; operand++)
            if (operand != moved) spare -= CiteCheaperValues(operand, floors[operand], spare, priceOf, then, reason);
        if (moved != None) reason.Add(violation.AtMost(then.Max(violation) + spare));
        store.Work += graph.Size;
    }

    private long SavingOfOneLess(int value)
    {
        int load = graph.LoadOf(value);
        return load == 0 ? long.MinValue : costs[value][load] - costs[value][load - 1];
    }

    private void FindPrices()
    {
        components.Find();
        for (int value = 0; value < graph.ValueCount; value++)
        {
            entryPrices[value] = costOfOneMore(value);
            exitPrices[value] = SavingOfOneLess(value);
        }
        components.SpreadLeastBackward(entryPrices);
        components.SpreadGreatestForward(exitPrices);
        store.Work += 3 * graph.ValueCount;
    }

    /// <summary>Moves load to cheaper values as far as the last prices show any; false if they show none.</summary>
    private bool Improve()
    {
        bool hasMoved = false;
        for (int value = 0; value < graph.ValueCount; value++)
        {
            saving = SavingOfOneLess(value);
            while (saving > entryPrices[value] && graph.TryDrain(value, isCheaper))
            {
                saving = SavingOfOneLess(value);
                hasMoved = true;
            }
        }
        return hasMoved;
    }

    private bool Filter()
    {
        long least = Minimise();
        long slack = store.Max(violation) - least;
        // All reasons come first, since a change may reach operands that share a variable, and so the graph.
        removals.Clear();
        if (slack >= 0) ListRemovals(slack);
        if (least > store.Min(violation))
        {
            // Prices near zero set the fewest values apart.
            var cause = Lazily(store.Note(NotePrices(static _ => 0), None));
            if (!store.SetMin(violation, least, cause)) return false;
        }
        foreach (var (choice, cause) in removals.Span)
            if (!store.Set(!choice, cause)) return false;
        return true;
    }

    private void ListRemovals(long slack)
    {
        Array.Fill(closingNotes, None);
        foreach (var ((operand, (value, isUsed)), tail, head) in components.Crossings)
        {
            if (entryPrices[head] - exitPrices[tail] <= slack) continue;
            if (closingNotes[head] == None) closingNotes[head] = NoteClosingPrices(head, slack);
            removals.Add((isUsed, Lazily(store.Note(closingNotes[head], operand, value))));
        }
    }

    /// <summary>Prices under which a component, and all it leads to, costs more to enter than the slack.</summary>
    private int NoteClosingPrices(int component, long slack)
    {
        graph.ReachFrom(component);
        long inside = entryPrices[component];
        return NotePrices(value => graph.Reached.Contains(value) ? inside : inside - slack - 1);
    }

    /// <summary>Notes the optimal prices nearest to some that never fall along an arc.</summary>
    private int NotePrices(Func<int, long> wanted)
    {
        long constant = 0;
        for (int value = 0; value < graph.ValueCount; value++)
        {
            prices[value] = Math.Clamp(wanted(value), exitPrices[value], entryPrices[value]);
            constant += costs[value][graph.LoadOf(value)] - (prices[value] * graph.LoadOf(value));
        }
        prices[^1] = constant;
        store.Work += graph.ValueCount;
        return store.Note(prices);
    }

    /// <summary>The least price of the values that an operand had. Without any, each price is such a floor.</summary>
    private long FloorOf(int operand, ReadOnlySpan<long> priceOf, Snapshot then)
    {
        long floor = long.MaxValue;
        long highest = long.MinValue;
        foreach (var (value, isUsed) in graph.Choices[operand])
        {
            highest = Math.Max(highest, priceOf[value]);
            if (priceOf[value] < floor && !then.IsTrue(!isUsed)) floor = priceOf[value];
        }
        return Math.Min(floor, highest);
    }

    /// <summary>Cites the loss of the values below a floor, or returns what doing without them costs.</summary>
    private long CiteCheaperValues(
        int operand, long floor, long spare, ReadOnlySpan<long> priceOf, Snapshot then, Reason reason)
    {
        int start = reason.Atoms.Count;
        long lowest = floor;
        var isChosen = Lit.False;
        foreach (var (value, isUsed) in graph.Choices[operand])
        {
            if (priceOf[value] >= floor)
            {
                if (then.IsTrue(isUsed)) isChosen = isUsed;
            }
            else if (!reason.IsFact(store.AtomOf(!isUsed)))
            {
                reason.Add(!isUsed);
                lowest = Math.Min(lowest, priceOf[value]);
            }
        }
        if (floor - lowest > spare)
        {
            graph.FoldLosses(isChosen, start, ref reason.Atoms);
            return 0;
        }
        reason.Atoms.Truncate(start);
        return floor - lowest;
    }
}
