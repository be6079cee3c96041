using Isomer.Modeling;

namespace Isomer.Evaluation;

/// <summary>What a gate makes of its sum or its operands. The range is that from its Low to its High.</summary>
internal enum GateKind : byte
{
    /// <summary>A value that moves set.</summary>
    Input,
    Sum,

    /// <summary>1 if the sum is in the range, or else 0.</summary>
    Within,

    /// <summary>1 if the only operand equals Low. It is woken only by a change to or from that value.</summary>
    Equal,

    /// <summary>How far the sum is from the range.</summary>
    Distance,

    /// <summary>The same as a violation, which has a weight and which no gate reads.</summary>
    Penalty,

    /// <summary>How far the sum is from the nearest member of the set.</summary>
    SetDistance,

    /// <summary>The value of the range that is nearest to the sum.</summary>
    Clamp,
    Odd,

    /// <summary>The entry of the table at the sum, counting from 0, or the nearest entry.</summary>
    Lookup,

    /// <summary>The same among the operands, clamped to the range. Of the operands only that one wakes it.</summary>
    Element,

    /// <summary>The largest operand plus the sum.</summary>
    Maximum,
    Times,

    /// <summary>Rounds toward zero. The divisor is a constant other than 0.</summary>
    Divide,

    /// <summary>Gives 0 where it is undefined.</summary>
    Power,

    /// <summary>What a <see cref="Evaluation.Measure"/> says.</summary>
    Measure,
}

/// <summary>
/// A function of other gates, as the variables of its terms and operands number them. Gate 0 is the constant zero.
/// </summary>
/// <param name="Kind">Which function it is.</param>
/// <param name="Min">No inputs within their bounds give it a lower value.</param>
/// <param name="Max">Nor a higher one.</param>
internal sealed record Gate(GateKind Kind, long Min, long Max)
{
    /// <summary>With the constant they make its sum, which is kept up to date by differences.</summary>
    public Term[] Terms { get; init; } = [];

    public long Constant { get; init; }

    public Affine[] Operands { get; init; } = [];

    public long Low { get; init; }

    public long High { get; init; }

    public long[]? Table { get; init; }

    /// <summary>The values of an input or a lookup, or the set of a distance.</summary>
    public IntSet? Set { get; init; }

    public Measure? Measure { get; init; }

    /// <summary>Whether it may read later gates, and so lie on a cycle.</summary>
    public bool LooksAhead { get; init; }
}
