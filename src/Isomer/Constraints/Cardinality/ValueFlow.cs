using Isomer.Collections;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>How often a value may occur: from the lower bound of one view to the upper bound of the other.</summary>
internal readonly record struct LoadLimits(View AtLeast, View AtMost)
{
    public static LoadLimits UpTo(long most) => new(View.Constant(0), View.Constant(most));
}

/// <summary>
/// Flow reasoning on how often each value occurs (Régin 1996). With limits of 0 to 1 that is the matching of
/// all_different. A reason is a Hall set: values that their takers fill and cannot leave, or values that need all
/// their takers and that no other operand can enter.
/// </summary>
internal sealed class ValueFlow
{
    // The price of a value that cannot take one more operand, and the negated one of a value that cannot spare one.
    private const long Barred = 1;

    private readonly Store store;
    private readonly ValueGraph graph;
    private readonly ValueComponents components;
    private readonly LoadLimits[] limits;
    private readonly Func<int, bool> hasRoom;
    private readonly Func<int, bool> hasSpare;
    private readonly Func<int, long> urgency;
    private readonly long[] entryPrices;
    private readonly long[] exitPrices;

    // For each component, what keeps operands out of it and what keeps them in, once a run has needed that.
    private readonly Cause?[] causesToStayOut;
    private readonly Cause?[] causesToStayIn;
    private Vec<Atom> reason = new();
    private Vec<(Lit Choice, Cause Cause)> removals = new();
    private int nextCount;

    /// <param name="store">The store.</param>
    /// <param name="graph">The choices.</param>
    /// <param name="limits">Those of each value in the cover.</param>
    public ValueFlow(Store store, ValueGraph graph, IEnumerable<LoadLimits> limits)
    {
        this.store = store;
        this.graph = graph;
        this.limits = [.. limits, LoadLimits.UpTo(graph.Choices.Length + 1)];
        components = new ValueComponents(graph);
        hasRoom = value => graph.LoadOf(value) < Most(value);
        hasSpare = value => graph.LoadOf(value) > Least(value);
        urgency = value => graph.LoadOf(value) < Least(value) ? -1 : hasRoom(value) ? 0 : 1;
        entryPrices = new long[graph.ValueCount];
        exitPrices = new long[graph.ValueCount];
        causesToStayOut = new Cause?[graph.ValueCount];
        causesToStayIn = new Cause?[graph.ValueCount];
    }

    // Only narrowing ever asks for the reason of an inference at the root.
    private bool NeedsNoReason => store.Level == 0 && !store.IsNarrowed;

    /// <summary>Whether the modeller has asked for a flow at every node, and its literals are affordable.</summary>
    public static bool IsRequested(Constraint constraint, Store store, View[] operands) =>
        constraint.PrefersDomainPropagation
        && operands.Sum(operand => (double)store.Size(operand.Var)) <= Encoding.MostLiteralsPerConstraint;

    /// <summary>Makes the operands domain consistent with the limits.</summary>
    public bool FilterOperands()
    {
        if (!Repair()) return false;
        components.Find();
        for (int value = 0; value < graph.ValueCount; value++)
        {
            entryPrices[value] = hasRoom(value) ? 0 : Barred;
            exitPrices[value] = hasSpare(value) ? 0 : -Barred;
        }
        components.SpreadLeastBackward(entryPrices);
        components.SpreadGreatestForward(exitPrices);
        Array.Clear(causesToStayOut);
        Array.Clear(causesToStayIn);
        store.Work += 3 * graph.ValueCount;

        // All reasons come first, since a removal may change operands that share a variable, and so the graph.
        removals.Clear();
        foreach (var (shift, tail, head) in components.Crossings)
        {
            if (entryPrices[head] == Barred) removals.Add((shift.To.IsUsed, CauseToStayOut(head)));
            else if (exitPrices[tail] == -Barred) removals.Add((shift.To.IsUsed, CauseToStayIn(tail)));
        }
        foreach (var (choice, cause) in removals.Span)
            if (!store.Set(!choice, cause)) return false;
        return true;
    }

    /// <summary>
    /// Narrows the limits of some values to the least and greatest load that a flow gives them (Quimper et al. 2004).
    /// It stops at the first change or after so much work, and goes on from there the next time.
    /// </summary>
    public bool FilterCounts(int[] values, long budget)
    {
        if (!Repair()) return false;
        long end = store.Work + budget;
        int trailLength = store.TrailLength;
        for (int i = 0; i < values.Length && store.Work < end && store.TrailLength == trailLength; i++)
        {
            int value = values[nextCount];
            nextCount = (nextCount + 1) % values.Length;
            if (!RaiseLeast(value)) return false;
            if (store.TrailLength == trailLength && !LowerMost(value)) return false;
        }
        return true;
    }

    private long Least(int value) => store.Min(limits[value].AtLeast);

    private long Most(int value) => store.Max(limits[value].AtMost);

    private bool Repair()
    {
        graph.Reassign(urgency);
        store.Work += graph.ValueCount;
        for (int value = 0; value < graph.ValueCount; value++)
            if (!DrainTo(value, Most(value))) return store.Fail(BecauseFull());
        for (int value = 0; value < graph.ValueCount; value++)
            if (!FillTo(value, Least(value))) return store.Fail(BecauseNeedy());
        return true;
    }

    private bool RaiseLeast(int value) =>
        DrainTo(value, Least(value))
        || store.SetMin(limits[value].AtLeast, graph.LoadOf(value), BecauseFull(skipped: 1));

    private bool LowerMost(int value) =>
        FillTo(value, Most(value))
        || store.SetMax(limits[value].AtMost, graph.LoadOf(value), BecauseNeedy(skipped: 1));

    private bool DrainTo(int value, long load)
    {
        while (graph.LoadOf(value) > load)
            if (!graph.TryDrain(value, hasRoom)) return false;
        return true;
    }

    private bool FillTo(int value, long load)
    {
        while (graph.LoadOf(value) < load)
            if (!graph.TryFill(value, hasSpare)) return false;
        return true;
    }

    private Cause CauseToStayOut(int component)
    {
        if (NeedsNoReason) return Cause.Fact;
        if (causesToStayOut[component] is { } known) return known;
        graph.ReachFrom(component);
        return causesToStayOut[component] ??= BecauseFull();
    }

    private Cause CauseToStayIn(int component)
    {
        if (NeedsNoReason) return Cause.Fact;
        if (causesToStayIn[component] is { } known) return known;
        graph.ReachBackFrom(component);
        return causesToStayIn[component] ??= BecauseNeedy();
    }

    /// <summary>The takers of the values reached cannot leave, and all those but the first few have no room.</summary>
    private Cause BecauseFull(int skipped = 0)
    {
        reason.Clear();
        graph.CiteMissingExits(ref reason);
        foreach (int value in graph.Reached.Members[skipped..]) reason.Add(store.MaxAtom(limits[value].AtMost));
        return store.Because(reason.Span);
    }

    /// <summary>Nobody can enter the values reached, and all those but the first few have no taker to spare.</summary>
    private Cause BecauseNeedy(int skipped = 0)
    {
        reason.Clear();
        graph.CiteMissingEntries(ref reason);
        foreach (int value in graph.Reached.Members[skipped..]) reason.Add(store.MinAtom(limits[value].AtLeast));
        return store.Because(reason.Span);
    }
}
