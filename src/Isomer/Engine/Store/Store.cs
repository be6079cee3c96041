using System.Runtime.CompilerServices;
using Isomer.Collections;
using Isomer.Modeling;

namespace Isomer.Engine;

/// <summary>
/// The domains of all variables and the truth of all literals, which agree after every change. This part creates
/// variables and answers questions about the present.
/// </summary>
internal sealed partial class Store
{
    /// <summary>The <see cref="RootMin"/> of a narrowed variable. It may be compared, but not computed with.</summary>
    public const long NoRootMin = long.MinValue;

    private Vec<Slot> slots = new();
    private Vec<sbyte> truth = new();
    private Vec<long> rootMin = new();
    private Vec<OrderLiterals> orderLiterals = new();

    public Store()
    {
        // Order literals number 0 mean "none", and variable 0 is the constant zero, whose literals are False and True.
        orderLiterals.GrowTo(2, new OrderLiterals());
        AddPair(SlotKind.Boolean, 0, 0);
        SetTruth(Lit.True);
    }

    private enum SlotKind : byte
    {
        Integer,
        Boolean,

        /// <summary>A Boolean that stands for [Owner = Value].</summary>
        Equality,

        /// <summary>The literal [Owner ≥ Value]. It mirrors a bound and has no place on the trail.</summary>
        Order,

        /// <summary>An id that names an event, or waits to be reused.</summary>
        Unused,
    }

    /// <summary>One more than the largest id of a variable or literal.</summary>
    public int IdCount => slots.Count;

    /// <summary>A deterministic measure of effort; every budget is counted in it.</summary>
    public long Work { get; set; }

    /// <summary>
    /// Whether any variable was cut to <see cref="Limits.Value"/>. Such bounds are never root facts. To use the bounds
    /// of a given variable, ask <see cref="HasRootBounds"/>.
    /// </summary>
    public bool IsNarrowed { get; private set; }

    public IntVar NewBoolean() => AddPair(SlotKind.Boolean, 0, 1);

    public Lit NewLiteral() => new(NewBoolean().Id);

    public IntVar NewInteger(IntSet domain)
    {
        var held = domain.Intersect(-Limits.Value, Limits.Value);
        var x = AddPair(SlotKind.Integer, held.Min.Value, held.Max.Value);
        if (domain.Min < held.Min) rootMin[x.Id] = NoRootMin;
        if (domain.Max > held.Max) rootMin[(-x).Id] = NoRootMin;
        IsNarrowed |= domain.Min < held.Min || domain.Max > held.Max;
        if (!held.IsRange)
        {
            OrderLiteralsOf(x).Domain = held;
            OrderLiteralsOf(-x).Domain = held.Negate();
        }
        return x;
    }

    public long Min(IntVar x) => slots[x.Id].Min;

    public long Max(IntVar x) => -slots[x.Id ^ 1].Min;

    public bool IsFixed(IntVar x) => Min(x) == Max(x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Min(View x) => (Min(x.Var) * x.Scale) + x.Offset;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Max(View x) => (Max(x.Var) * x.Scale) + x.Offset;

    public bool IsFixed(View x) => IsFixed(x.Var);

    /// <summary>The present lower bound as an atom.</summary>
    public Atom MinAtom(View x) => new(x.Var, Min(x.Var));

    public Atom MaxAtom(View x) => MinAtom(-x);

    /// <summary>Two atoms that give a fixed variable's value: its equality twice if it has one, else bounds.</summary>
    public (Atom, Atom) ValueAtoms(View x) => TryFindEquality(x.Var, Min(x.Var), out var equality)
        ? (AtomOf(equality), AtomOf(equality))
        : (MinAtom(x), MaxAtom(x));

    /// <summary>The lower bound that holds in every solution, and so needs no mention in a reason.</summary>
    public long RootMin(IntVar x) => rootMin[x.Id];

    public bool Holds(Atom atom) => Min(atom.Var) >= atom.Bound;

    public bool HoldsAtRoot(Atom atom) => RootMin(atom.Var) >= atom.Bound;

    /// <summary>Whether both present bounds hold in every solution, and so owe nothing to narrowing.</summary>
    public bool HasRootBounds(View x) => HoldsAtRoot(MinAtom(x)) && HoldsAtRoot(MaxAtom(x));

    /// <summary>Whether a true atom rests on no decision, and yet is no root fact.</summary>
    public bool HoldsByNarrowing(Atom atom) => IsNarrowed && !HoldsAtRoot(atom) && LevelOf(atom) == 0;

    public bool IsTrue(Lit literal) => truth[literal.Id] > 0;

    public bool IsFalse(Lit literal) => truth[literal.Id] < 0;

    public bool IsOpen(Lit literal) => truth[literal.Id] == 0;

    public bool IsBoolean(IntVar x) => slots[x.Id].Kind != SlotKind.Integer;

    /// <summary>Whether a literal is an open Boolean, as opposed to a bound or an id that is not in use.</summary>
    public bool IsBranchable(Lit literal) =>
        IsOpen(literal) && slots[literal.Id].Kind is SlotKind.Boolean or SlotKind.Equality;

    public bool Contains(View x, long value) => TryInvert(x, value, out long inner) && Contains(x.Var, inner);

    public bool Contains(IntVar x, long value)
    {
        if (value < Min(x) || value > Max(x)) return false;
        if (slots[x.Id].OrderLiterals == 0) return true;
        var order = orderLiterals[slots[x.Id].OrderLiterals];
        return order.FirstValueFrom(value) == value && !IsFalse(order.Find(value + 1).ValueBelow);
    }

    /// <summary>The least remaining value above one that is below the upper bound.</summary>
    public long NextValue(IntVar x, long value)
    {
        var order = orderLiterals[slots[x.Id].OrderLiterals];
        do value = order.FirstValueFrom(value + 1);
        while (IsFalse(order.Find(value + 1).ValueBelow));
        return value;
    }

    /// <summary>The number of remaining values.</summary>
    public long Size(IntVar x) => CountUpTo(x, Max(x));

    /// <summary>The number of remaining values that do not exceed one within the bounds.</summary>
    public long CountUpTo(IntVar x, long last)
    {
        var order = orderLiterals[slots[x.Id].OrderLiterals];
        long count = order.Domain?.CountBetween(Min(x), last) ?? last - Min(x) + 1;
        for (int i = order.ReachedCount; i < order.Entries.Count && order.Entries[i].Bound <= last + 1; i++)
            if (IsFalse(order.Entries[i].ValueBelow)) count--;
        return count;
    }

    public IEnumerable<long> Values(View x)
    {
        for (long value = Min(x.Var); ; value = NextValue(x.Var, value))
        {
            yield return (value * x.Scale) + x.Offset;
            if (value == Max(x.Var)) yield break;
        }
    }

    /// <summary>The id that is announced when an integer variable becomes fixed.</summary>
    public int FixedEvent(IntVar x)
    {
        var order = OrderLiteralsOf(x);
        if (order.EventId == 0)
        {
            order.EventId = AddPair(SlotKind.Unused, 0, 0).Id;
            OrderLiteralsOf(-x).EventId = order.EventId;
        }
        return order.EventId;
    }

    /// <summary>The id that is announced when an integer variable loses a value between its bounds.</summary>
    public int HoleEvent(IntVar x) => FixedEvent(x) + 1;

    private static bool TryInvert(View x, long value, out long inner)
    {
        inner = value - x.Offset;
        if (!Limits.Fits(value)) return false;
        if (x.Scale == 1) return true;
        (inner, long remainder) = Math.DivRem(inner, x.Scale);
        return remainder == 0;
    }

    private IntVar AddPair(SlotKind kind, long min, long max)
    {
        slots.Add(new Slot { Kind = kind, Min = min, LastChange = -1 });
        slots.Add(new Slot { Kind = kind, Min = -max, LastChange = -1 });
        rootMin.Add(min);
        rootMin.Add(-max);
        truth.GrowTo(slots.Count, 0);
        return new IntVar(slots.Count - 2);
    }

    private OrderLiterals OrderLiteralsOf(IntVar x)
    {
        if (slots[x.Id].OrderLiterals == 0)
        {
            slots[x.Id].OrderLiterals = orderLiterals.Count;
            orderLiterals.Add(new OrderLiterals());
            slots[x.Id ^ 1].OrderLiterals = orderLiterals.Count;
            orderLiterals.Add(new OrderLiterals());
        }
        return orderLiterals[slots[x.Id].OrderLiterals];
    }

    private void SetTruth(Lit literal)
    {
        truth[literal.Id] = 1;
        truth[literal.Id ^ 1] = -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ClearTruth(Lit literal)
    {
        truth[literal.Id] = 0;
        truth[literal.Id ^ 1] = 0;
    }

    /// <summary>One side of a variable or literal; both sides share a cache line.</summary>
    private struct Slot
    {
        public long Min;
        public long Value;
        public IntVar Owner;
        public int LastChange;
        public int OrderLiterals;
        public SlotKind Kind;
    }
}
