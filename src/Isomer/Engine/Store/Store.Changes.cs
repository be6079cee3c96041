using System.Diagnostics;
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

    /// <summary>Sets an atom that true atoms imply, where the reason is as cheap to write down as to defer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Infer(Atom implied, params ReadOnlySpan<Atom> reason) =>
        Holds(implied) || Raise(implied.Var, implied.Bound, Because(reason));

    /// <summary>Reports a cause whose reason is a contradiction in itself.</summary>
    public bool Fail(Cause cause) => Fail(AtomOf(Lit.False), cause);

    /// <summary>Makes an open literal true, which cannot fail.</summary>
    public void Assign(Lit literal, Cause cause)
    {
        Debug.Assert(IsOpen(literal));
        ref var slot = ref slots[literal.Id];
        if (slot.Kind == SlotKind.Order)
        {
            RaiseWithLiterals(slot.Owner, slot.Value, cause);
            return;
        }
        RecordBoolean(literal, cause);
        if (slot.Kind != SlotKind.Equality) return;

        var x = slot.Owner;
        long value = slot.Value;
        if ((literal.Id & 1) == 0)
        {
            if (value > Min(x)) RaiseWithLiterals(x, value, Cause.ImpliedBy(literal));
            if (value < Max(x)) RaiseWithLiterals(-x, -value, Cause.ImpliedBy(literal));
        }
        else if (value == Min(x)) RaiseWithLiterals(x, value + 1, new Cause(Cause.SkippedValuesSource, 0));
        else if (value == Max(x)) RaiseWithLiterals(-x, 1 - value, new Cause(Cause.SkippedValuesSource, 0));
        else
        {
            int fixedEvent = orderLiterals[slots[x.Id].OrderLiterals].EventId;
            if (fixedEvent != 0) Events.Add(new Event(fixedEvent + 1, 0));
        }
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
        else if (slot.OrderLiterals != 0) RaiseWithLiterals(x, bound, cause);
        else Record(x, bound, bound, cause);
        return true;
    }

    /// <summary>Raises a bound to the first remaining value from a claimed one on, and decides literals.</summary>
    private void RaiseWithLiterals(IntVar x, long claimed, Cause cause)
    {
        var order = orderLiterals[slots[x.Id].OrderLiterals];
        var entries = order.Entries;
        int next = order.ReachedCount;
        long bound;
        while (true)
        {
            bound = order.FirstValueFrom(claimed);
            Record(x, claimed, bound, cause);
            for (; next < entries.Count && entries[next].Bound <= bound; next++)
            {
                ref var entry = ref entries[next];
                if (entry.Reached != OrderEntry.None)
                {
                    SetTruth(entry.Reached);
                    Events.Add(new Event(entry.Reached.Id, 1));
                }
                if (IsOpen(entry.ValueBelow))
                    RecordBoolean(!entry.ValueBelow, new Cause(Cause.PassedValueSource, x.Id));
            }
            claimed = SkipRemovedValues(order, next, bound);
            if (claimed == bound) break;
            cause = new Cause(Cause.SkippedValuesSource, 0);
        }
        order.ReachedCount = next;
        if (bound < Max(x)) return;

        if (next < entries.Count && entries[next].Bound == bound + 1 && IsOpen(entries[next].ValueBelow))
            RecordBoolean(entries[next].ValueBelow, new Cause(Cause.BoundsMetSource, 0));
        if (order.EventId != 0) Events.Add(new Event(order.EventId, 0));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long SkipRemovedValues(OrderLiterals order, int next, long value)
    {
        for (; next < order.Entries.Count && order.Entries[next].Bound <= value + 1; next++)
        {
            ref var entry = ref order.Entries[next];
            if (entry.Bound > value && IsFalse(entry.ValueBelow)) value = order.FirstValueFrom(value + 1);
        }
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
