using Isomer.Modeling;

namespace Isomer.FlatZinc;

/// <summary>Reads the float builtins that take more than a line to state.</summary>
internal static class FloatArguments
{
    public static FloatSum Compare(Arguments a, FloatRelation relation) =>
        FloatSum.Compare(a.Float(0), relation, a.Float(1));

    public static FloatSum Sum(Arguments a, FloatRelation relation)
    {
        a.RequireSameLength(0, 1);
        return new FloatSum([.. a.Floats(1).Zip(a.Numbers(0), (x, coefficient) => new FloatTerm(x, coefficient))],
            relation, a.Number(2));
    }

    public static FloatMaximum Minimum(Real[] operands, Real result) =>
        new(Array.ConvertAll(operands, operand => -operand), -result);

    /// <summary>The first argument lies within one of some ranges, which are given by their ends.</summary>
    public static FloatMembership Within(Arguments a, params double[] ends) => ends.Length % 2 == 0
        ? new(a.Float(0),
            IntSet.Of(ends.Chunk(2).Select(range => new Interval(Ordinals.Of(range[0]), Ordinals.Of(range[1])))))
        : throw new ModelException($"the ranges of {a.Name} need two ends each");

    /// <summary>The integer in the second argument is the first, rounded.</summary>
    public static FloatSum Rounded(Arguments a, Rounding rounding)
    {
        var (x, whole) = (a.Float(0), new Real(a.Int(1), 1));
        if (rounding == Rounding.Up) (x, whole) = (-x, -whole);
        var excess = FloatSum.Compare(x, FloatRelation.Less, whole);
        if (rounding != Rounding.Nearest)
        {
            a.Post(excess.Negate());
            return excess with { Constant = 1 };
        }
        // A half goes away from zero.
        foreach (var (side,
            isNegative) in new[] { (excess, whole.Operand.AtMost(-1)), (excess.Mirror(), whole.Operand.AtLeast(1)) })
            a.Post(side with { Constant = 0.5, Guard = !isNegative });
        a.Post(excess.Mirror() with { Relation = FloatRelation.AtMost, Constant = 0.5 });
        return excess with { Relation = FloatRelation.AtMost, Constant = 0.5 };
    }
}

internal enum Rounding
{
    Down,
    Up,
    Nearest,
}
