namespace Isomer.Modeling;

/// <summary>
/// The operand Scale · Variable + Offset, with a scale other than zero. Variable 0 of every model is fixed to zero, so
/// a constant is an operand like any other; a Boolean is a variable with the values 0 and 1.
/// </summary>
internal readonly record struct Affine(int Variable, int Scale, long Offset)
{
    public bool IsConstant => Variable == 0;

    /// <summary>For a Boolean operand, the condition that it is true.</summary>
    public Condition IsTrue => AtLeast(1);

    public static Affine Of(int variable) => new(variable, 1, 0);

    public static Affine Constant(long value) => new(0, 1, value);

    public static Affine operator -(Affine x) =>
        x.IsConstant ? Constant(-x.Offset) : new(x.Variable, -x.Scale, -x.Offset);

    public static Affine operator +(Affine x, long offset) => x with { Offset = x.Offset + offset };

    public long ValueAt(long variableValue) => (Scale * variableValue) + Offset;

    public long ValueIn(ReadOnlySpan<long> values) => ValueAt(values[Variable]);

    /// <summary>The least value over a domain of the variable.</summary>
    public Bound MinOver(IntSet domain)
    {
        var end = Scale > 0 ? domain.Min : domain.Max;
        return end.IsAbsent ? Bound.MinusInfinity : ValueAt(end.Value);
    }

    /// <summary>The greatest value over a domain of the variable.</summary>
    public Bound MaxOver(IntSet domain)
    {
        var end = Scale > 0 ? domain.Max : domain.Min;
        return end.IsAbsent ? Bound.PlusInfinity : ValueAt(end.Value);
    }

    /// <summary>Whether it takes a value for some member of a domain of the variable.</summary>
    public bool CanEqual(long value, IntSet domain)
    {
        var equal = EqualTo(value);
        return equal.Variable == 0 ? equal == Condition.True : domain.Contains(equal.Value);
    }

    /// <summary>This operand with its variable replaced by another operand.</summary>
    public Affine Substitute(Affine inner) =>
        new(inner.Variable, inner.IsConstant ? 1 : Scale * inner.Scale, ValueAt(inner.Offset));

    public Condition AtLeast(long bound)
    {
        if (IsConstant) return Condition.Of(Offset >= bound);
        if (Scale == 1) return new(Variable, Comparison.AtLeast, bound - Offset);
        return Scale > 0
            ? new(Variable, Comparison.AtLeast, IntMath.CeilDiv(bound - Offset, Scale))
            : new(Variable, Comparison.AtMost, IntMath.FloorDiv(bound - Offset, Scale));
    }

    public Condition AtMost(long bound) => !AtLeast(bound + 1);

    public Condition EqualTo(long value)
    {
        if (IsConstant) return Condition.Of(Offset == value);
        var (quotient, remainder) = Math.DivRem(value - Offset, Scale);
        return remainder == 0 ? new(Variable, Comparison.Equal, quotient) : Condition.False;
    }

    public Condition Compare(Comparison comparison, long value) => comparison switch
    {
        Comparison.AtLeast => AtLeast(value),
        Comparison.AtMost => AtMost(value),
        Comparison.Equal => EqualTo(value),
        Comparison.NotEqual => !EqualTo(value),
    };
}
