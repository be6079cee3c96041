using System.Diagnostics;
using System.Runtime.CompilerServices;
using Isomer.Collections;

namespace Isomer.Engine;

// This part finds, makes and recycles the literals of integer variables.
internal sealed partial class Store
{
    private Vec<Lit> recycled = new();
    private Vec<bool> transient = new();

    /// <summary>How many order literals last only while some clause holds them.</summary>
    public int TransientCount { get; private set; }

    /// <summary>The literal of a Boolean variable: true at its upper value.</summary>
    public static Lit LiteralOfBoolean(IntVar x) => new(x.Id);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Atom AtomOf(Lit literal)
    {
        ref var slot = ref slots[literal.Id];
        return slot.Kind == SlotKind.Order
            ? new(slot.Owner, slot.Value)
            : new(new IntVar(literal.Id), ~literal.Id & 1);
    }

    /// <summary>Whether a Boolean stands for [owner = value] or, if it is negated, for [owner ≠ value].</summary>
    public bool IsEquality(IntVar boolean, out IntVar owner, out long value)
    {
        ref var slot = ref slots[boolean.Id];
        owner = slot.Owner;
        value = slot.Value;
        return slot.Kind == SlotKind.Equality;
    }

    /// <summary>The literal of an atom, for good.</summary>
    public Lit Literal(Atom atom)
    {
        if (HoldsAtRoot(atom)) return Lit.True;
        if (HoldsAtRoot(!atom)) return Lit.False;
        var literal = TransientLiteral(atom);
        if (!IsTransient(literal)) return literal;
        transient[literal.Pair] = false;
        TransientCount--;
        return literal;
    }

    /// <summary>The literal of an atom that is open at the root. A new one lasts while some clause holds it.</summary>
    public Lit TransientLiteral(Atom atom)
    {
        if (TryFindLiteral(atom, out var literal)) return literal;
        literal = recycled.Count > 0 ? recycled.Pop() : new Lit(AddPair(SlotKind.Order, 0, 0).Id);
        transient.GrowTo(literal.Pair + 1, false);
        transient[literal.Pair] = true;
        TransientCount++;
        ClearTruth(literal);
        AttachOrderLiteral(literal, atom);
        AttachOrderLiteral(!literal, !atom);
        return literal;
    }

    public bool IsTransient(Lit literal) => literal.Pair < transient.Count && transient[literal.Pair];

    public bool TryFindLiteral(Atom atom, out Lit literal)
    {
        ref var slot = ref slots[atom.Var.Id];
        literal = slot.Kind != SlotKind.Integer
            ? LiteralOfBoolean(atom.Var)
            : orderLiterals[slot.OrderLiterals].Find(atom.Bound).Reached;
        return literal != OrderEntry.None;
    }

    /// <summary>The literal [x = value]. Below the root, a new one must be for a value within the bounds.</summary>
    public Lit Equality(View x, long value) => TryInvert(x, value, out long inner) ? Equality(x.Var, inner) : Lit.False;

    /// <summary>The literals of all remaining values, in ascending order of value.</summary>
    public (long Value, Lit Literal)[] Encode(View x)
    {
        EnsureEncoded(x.Var);
        return [.. Values(x).Select(value => (value, Equality(x, value)))];
    }

    /// <summary>Whether each remaining value has its literal, or needs none.</summary>
    public bool IsEncoded(IntVar x) =>
        IsBoolean(x) || IsFixed(x) || Values(x).All(value => TryFindEquality(x, value, out _));

    /// <summary>Gives each remaining value its literal, at the root.</summary>
    public void EnsureEncoded(IntVar x)
    {
        if (IsBoolean(x) || IsFixed(x) || OrderLiteralsOf(x).IsEncoded) return;
        Debug.Assert(Level == 0);
        long[] values = [.. Values(x)];
        // The negated side would otherwise get its entries last to first, each moving all the others.
        for (int i = values.Length - 1; i >= 0; i--) OrderLiteralsOf(-x).FindOrAdd(1 - values[i], Min(-x));
        foreach (long value in values) Equality(x, value);
        OrderLiteralsOf(x).IsEncoded = true;
        OrderLiteralsOf(-x).IsEncoded = true;
    }

    /// <summary>
    /// Makes room for the literals of ascending bounds, which can then be made in any order at no extra cost.
    /// </summary>
    public void ReserveLiterals(IntVar x, ReadOnlySpan<long> bounds)
    {
        foreach (long bound in bounds) OrderLiteralsOf(x).FindOrAdd(bound, Min(x));
        for (int i = bounds.Length - 1; i >= 0; i--) OrderLiteralsOf(-x).FindOrAdd(1 - bounds[i], Min(-x));
    }

    public bool TryFindEquality(IntVar x, long value, out Lit literal)
    {
        literal = orderLiterals[slots[x.Id].OrderLiterals].Find(value + 1).ValueBelow;
        return literal != OrderEntry.None;
    }

    public bool TryFindEquality(View x, long value, out Lit literal)
    {
        literal = Lit.False;
        return TryInvert(x, value, out long inner) && TryFindEquality(x.Var, inner, out literal);
    }

    /// <summary>
    /// Finds an atom that removes a remaining value: the negated equality or, given a premise, the next bound. An inner
    /// value without a literal has none.
    /// </summary>
    public bool TryExclude(View x, long value, out Atom exclusion, out Atom premise)
    {
        premise = AtomOf(Lit.True);
        exclusion = premise;
        if (TryFindEquality(x, value, out var equality))
        {
            exclusion = AtomOf(!equality);
        }
        else if (value == Min(x))
        {
            exclusion = x.AtLeast(value + 1);
            premise = MinAtom(x);
        }
        else if (value == Max(x))
        {
            exclusion = x.AtMost(value - 1);
            premise = MaxAtom(x);
        }
        return !Holds(exclusion);
    }

    /// <summary>Frees the transient literals that are not marked, by their pair, as in use, and counts them.</summary>
    public int RecycleLiterals(ReadOnlySpan<bool> inUse)
    {
        int freeBefore = recycled.Count;
        for (int pair = 0; pair < transient.Count; pair++)
        {
            if (!transient[pair] || inUse[pair]) continue;
            var literal = new Lit(2 * pair);
            DetachOrderLiteral(literal);
            DetachOrderLiteral(!literal);
            transient[pair] = false;
            TransientCount--;
            // Whoever still lists the literal as a choice passes over one that is assigned.
            SetTruth(literal);
            recycled.Add(literal);
        }
        foreach (ref var slot in slots.Span)
            if (slot.OrderLiterals != 0) orderLiterals[slot.OrderLiterals].RemoveEmptyEntries(slot.Min);
        return recycled.Count - freeBefore;
    }

    private Lit Equality(IntVar x, long value)
    {
        if (x.IsNegated) return Equality(-x, -value);
        if (HoldsAtRoot(new(x, value + 1)) || HoldsAtRoot(new(-x, 1 - value))) return Lit.False;
        if (RootMin(x) == value && RootMin(-x) == -value) return Lit.True;
        if (IsBoolean(x)) return value == 1 ? LiteralOfBoolean(x) : !LiteralOfBoolean(x);
        if (TryFindEquality(x, value, out var literal)) return literal;
        if (OrderLiteralsOf(x).FirstValueFrom(value) != value) return Lit.False;

        Debug.Assert(Contains(x, value) && !IsFixed(x));
        literal = new Lit(AddPair(SlotKind.Equality, 0, 1).Id);
        foreach (ref var slot in slots.Span[literal.Id..])
        {
            slot.Owner = x;
            slot.Value = value;
        }
        OrderLiteralsOf(x).FindOrAdd(value + 1, Min(x)).ValueBelow = literal;
        OrderLiteralsOf(-x).FindOrAdd(1 - value, Min(-x)).ValueBelow = literal;
        return literal;
    }

    private void AttachOrderLiteral(Lit literal, Atom atom)
    {
        ref var slot = ref slots[literal.Id];
        slot.Kind = SlotKind.Order;
        slot.Owner = atom.Var;
        slot.Value = atom.Bound;
        OrderLiteralsOf(atom.Var).FindOrAdd(atom.Bound, Min(atom.Var)).Reached = literal;
        if (Holds(atom)) SetTruth(literal);
    }

    private void DetachOrderLiteral(Lit literal)
    {
        var atom = AtomOf(literal);
        OrderLiteralsOf(atom.Var).FindOrAdd(atom.Bound, Min(atom.Var)).Reached = OrderEntry.None;
        slots[literal.Id].Kind = SlotKind.Unused;
    }
}
