using System.Runtime.CompilerServices;
using Isomer.Collections;

namespace Isomer.Engine;

/// <summary>A literal turned true, or a lower bound rose by <paramref name="Gain"/>.</summary>
internal readonly record struct Event(int Id, long Gain);

// This part narrows domains. A method that returns false has found a conflict and changed nothing.
internal sealed partial class Store
{
    /// <summary>The changes that clauses and propagators have yet to hear of.</summary>
    public Vec<Event> Events = new();

    /// <summary>The inference that failed last: the atom is implied, but its negation holds.</summary>
    public (Atom Implied, Cause Cause) Conflict { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Set(Atom atom, Cause cause) => Holds(atom) || Raise(atom.Var, atom.Bound, cause);

    public bool SetMin(IntVar x, long bound, Cause cause) => Set(new Atom(x, bound), cause);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool SetMin(View x, long bound, Cause cause) => bound <= Min(x) || Set(x.AtLeast(bound), cause);

    public bool SetMax(View x, long bound, Cause cause) => SetMin(-x, -bound, cause);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Set(Lit literal, Cause cause)
    {
        if (IsOpen(literal)) Assign(literal, cause);
        else if (IsFalse(literal)) return Fail(AtomOf(literal), cause);
        return true;
    }

    /// <summary>Sets an atom that true atoms imply, for inferences whose reason is as cheap to write down as to defer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Infer(Atom implied, params ReadOnlySpan<Atom> reason) =>
        Holds(implied) || Raise(implied.Var, implied.Bound, Because(reason));

    /// <summary>Reports a cause whose reason is a contradiction in itself.</summary>
    public bool Fail(Cause cause) => Fail(AtomOf(Lit.False), cause);

    /// <summary>Makes an open literal true, which cannot fail.</summary>
    public void Assign(Lit literal, Cause cause)
    {
        ref var slot = ref slots[literal.Id];
        if (slot.Kind == SlotKind.Threshold)
        {
            Climb(slot.Owner, slot.Value, cause);
            return;
        }
        RecordBoolean(literal, cause);
        if (slot.Kind != SlotKind.Equality) return;

        var (x, value) = (slot.Owner, slot.Value);
        if ((literal.Id & 1) == 0)
        {
            if (value > Min(x)) Climb(x, value, Cause.ImpliedBy(literal));
            if (value < Max(x)) Climb(-x, -value, Cause.ImpliedBy(literal));
        }
        else if (value == Min(x)) Climb(x, value + 1, new Cause(Cause.SkippedValuesSource, 0));
        else if (value == Max(x)) Climb(-x, 1 - value, new Cause(Cause.SkippedValuesSource, 0));
        else if (ladders[slots[x.Id].OrderLiterals].EventId is var id and not 0) Events.Add(new Event(id + 1, 0));
    }

    private bool Fail(Atom implied, Cause cause)
    {
        Conflict = (implied, cause);
        return false;
    }

    private bool Raise(IntVar x, long bound, Cause cause)
    {
        if (bound > Max(x)) return Fail(new Atom(x, bound), cause);
        ref var slot = ref slots[x.Id];
        if (slot.Kind != SlotKind.Integer) Assign(LiteralOfBoolean(x), cause);
        else if (slot.OrderLiterals != 0) Climb(x, bound, cause);
        else Record(x, bound, bound, cause);
        return true;
    }

    /// <summary>Raises a bound to the first remaining value from <paramref name="claimed"/> on, deciding literals on the way.</summary>
    private void Climb(IntVar x, long claimed, Cause cause)
    {
        var ladder = ladders[slots[x.Id].OrderLiterals];
        var rungs = ladder.Rungs;
        int next = ladder.Climbed;
        long bound;
        while (true)
        {
            bound = ladder.FirstValueFrom(claimed);
            Record(x, claimed, bound, cause);
            for (; next < rungs.Count && rungs[next].Bound <= bound; next++)
            {
                ref var rung = ref rungs[next];
                if (rung.Reached != Rung.None)
                {
                    SetTruth(rung.Reached);
                    Events.Add(new Event(rung.Reached.Id, 1));
                }
                if (IsOpen(rung.ValueBelow)) RecordBoolean(!rung.ValueBelow, new Cause(Cause.PassedValueSource, x.Id));
            }
            claimed = SkipRemovedValues(ladder, next, bound);
            if (claimed == bound) break;
            cause = new Cause(Cause.SkippedValuesSource, 0);
        }
        ladder.Climbed = next;
        if (bound < Max(x)) return;

        if (next < rungs.Count && rungs[next].Bound == bound + 1 && IsOpen(rungs[next].ValueBelow))
            RecordBoolean(rungs[next].ValueBelow, new Cause(Cause.BoundsMetSource, 0));
        if (ladder.EventId != 0) Events.Add(new Event(ladder.EventId, 0));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long SkipRemovedValues(OrderLiterals ladder, int next, long value)
    {
        for (; next < ladder.Rungs.Count && ladder.Rungs[next].Bound <= value + 1; next++)
            if (ladder.Rungs[next].Bound > value && IsFalse(ladder.Rungs[next].ValueBelow)) value = ladder.FirstValueFrom(value + 1);
        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RecordBoolean(Lit literal, Cause cause)
    {
        SetTruth(literal);
        Record(new IntVar(literal.Id), ~literal.Id & 1, ~literal.Id & 1, cause);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Record(IntVar x, long claimed, long bound, Cause cause)
    {
        ref var slot = ref slots[x.Id];
        trail.Add(new Change(slot.Min, claimed, cause, x, slot.LastChange, Level));
        Events.Add(new Event(x.Id, bound - slot.Min));
        slot.Min = bound;
        slot.LastChange = trail.Count - 1;
    }
}
