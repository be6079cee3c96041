using System.Runtime.CompilerServices;
using Isomer.Modeling;

namespace Isomer.Engine;

/// <summary>
/// An integer variable or its negation. Only lower bounds are stored: the upper bound of x is minus the lower bound
/// of -x.
/// </summary>
internal readonly record struct IntVar(int Id)
{
    public static IntVar Zero => default;

    public bool IsNegated => (Id & 1) != 0;

    public IntVar Positive => new(Id & ~1);

    public static IntVar operator -(IntVar x) => new(x.Id ^ 1);
}

/// <summary>
/// A fact that clauses can hold: a Boolean, [x = v] or [x ≥ v], or the negation of one. Literals and variables share
/// one range of ids, and the literal of a Boolean has the id of the variable whose lower bound it raises.
/// </summary>
internal readonly record struct Lit(int Id)
{
    public static Lit False => new(0);

    public static Lit True => new(1);

    /// <summary>A number that the literal shares with its negation alone.</summary>
    public int Pair => Id >> 1;

    public static Lit operator !(Lit literal) => new(literal.Id ^ 1);
}

/// <summary>The fact [Var ≥ Bound], which needs no literal.</summary>
internal readonly record struct Atom(IntVar Var, long Bound)
{
    public static Atom operator !(Atom atom) => new(-atom.Var, 1 - atom.Bound);
}

/// <summary>
/// Scale · Var + Offset with a positive scale, so that one algorithm serves shifted, scaled and negated variables.
/// </summary>
internal readonly record struct View(IntVar Var, int Scale, long Offset)
{
    public static View Constant(long value) => new(IntVar.Zero, 1, value);

    public static implicit operator View(IntVar x) => new(x, 1, 0);

    public static View operator -(View x) => new(-x.Var, x.Scale, -x.Offset);

    public static View operator +(View x, long offset) => x with { Offset = x.Offset + offset };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Atom AtLeast(long bound)
    {
        // No value lies beyond the limit, so a bound may be cut there, where the subtraction cannot wrap.
        long shifted = Math.Clamp(bound, -Limits.Value - 2, Limits.Value + 2) - Offset;
        return new(Var, Scale == 1 ? shifted : IntMath.CeilDiv(shifted, Scale));
    }

    public Atom AtMost(long bound) => (-this).AtLeast(-bound);

    /// <summary>The weakest lower bound of this view that implies an atom on its variable.</summary>
    public long BoundFor(Atom atom) => (Scale * (atom.Bound - 1)) + 1 + Offset;
}
