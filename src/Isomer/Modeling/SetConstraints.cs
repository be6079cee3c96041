namespace Isomer.Modeling;

/// <summary>
/// A subset of a universe, chosen by one Boolean variable for each element, numbered consecutively from
/// <paramref name="FirstMember"/>. If that is zero, the set is the constant <paramref name="Universe"/>.
/// </summary>
internal sealed record SetOperand(IntSet Universe, int FirstMember = 0)
{
    public bool IsConstant => FirstMember == 0;

    /// <summary>Each element that the set may hold, with the Boolean that says whether it does.</summary>
    public IEnumerable<(long Element, Affine Member)> Members =>
        Universe.Values.Select((element, index) => (element, IsConstant ? Affine.Constant(1) : Affine.Of(FirstMember + index)));

    public IntSet ValueIn(long[] values) =>
        IsConstant ? Universe : IntSet.Of(Universe.Values.Where((_, index) => values[FirstMember + index] == 1));
}

internal enum SetRelation : byte
{
    Equal,
    NotEqual,
    Subset,

    /// <summary>The ascending lists of elements are in lexicographic order.</summary>
    AtMost,
    Less,
}

internal enum SetOperator : byte
{
    Union,
    Intersection,
    Difference,
    SymmetricDifference,
}

internal sealed record SetComparison(SetOperand Left, SetRelation Relation, SetOperand Right) : Reifiable;

internal sealed record SetMembership(Affine Operand, SetOperand Set) : Reifiable;

internal sealed record SetOperation(SetOperator Operator, SetOperand Left, SetOperand Right, SetOperand Result) : Constraint;

internal sealed record SetCardinality(SetOperand Set, Affine Count) : Constraint;

/// <summary>Result = Entries[Index], counting from 1.</summary>
internal sealed record SetElement(Affine Index, SetOperand[] Entries, SetOperand Result) : Constraint;
