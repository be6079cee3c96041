using System.Runtime.CompilerServices;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Lp;

/// <summary>A column in the kernel, or its negation: an integer, a float, or a literal as 0 or 1.</summary>
internal readonly struct ColumnView
{
    private readonly Atom atom;
    private readonly long offset;
    private readonly Form form;

    private ColumnView(Form form, Atom atom, long offset)
    {
        this.form = form;
        this.atom = atom;
        this.offset = offset;
    }

    private enum Form : byte
    {
        /// <summary>The atom's variable plus the offset.</summary>
        Integer,

        /// <summary>The float that has the atom's variable plus the offset as its ordinal.</summary>
        Float,

        /// <summary>The offset, plus 1 if the atom holds.</summary>
        Indicator,
    }

    public bool IsFloat => form == Form.Float;

    /// <summary>Takes a view of scale 1.</summary>
    public static ColumnView Of(View x, bool isFloat) =>
        new(isFloat ? Form.Float : Form.Integer, new Atom(x.Var, 0), x.Offset);

    public static ColumnView Of(Atom holds) => new(Form.Indicator, holds, 0);

    public static ColumnView operator -(ColumnView x) =>
        new(x.form, !x.atom, x.form == Form.Indicator ? -x.offset - 1 : -x.offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Min(Store store) => ValueAt(store.Min(atom.Var));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Max(Store store) => -(-this).Min(store);

    /// <summary>The lower bound that holds in every solution.</summary>
    public double RootMin(Store store)
    {
        long bound = store.RootMin(atom.Var);
        return bound == Store.NoRootMin && form != Form.Indicator ? double.NegativeInfinity : ValueAt(bound);
    }

    /// <summary>
    /// The atom for a lower bound, which must be whole for an integer, and the upper value of a literal.
    /// </summary>
    public Atom AtLeast(double bound) => form switch
    {
        Form.Integer => new(atom.Var, (long)bound - offset),
        Form.Float => new(atom.Var, Ordinals.Of(bound) - offset),
        _ => atom,
    };

    public Atom AtMost(double bound) => (-this).AtLeast(-bound);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ValueAt(long bound) => form switch
    {
        Form.Indicator => bound >= atom.Bound ? offset + 1 : offset,
        Form.Integer => Column.LowerBound(bound + offset, isWhole: true),
        _ => Column.LowerBound(Ordinals.ValueOf(bound + offset), isWhole: false),
    };
}
