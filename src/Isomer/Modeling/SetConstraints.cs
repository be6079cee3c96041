namespace Isomer.Modeling;

/// <summary>
/// A subset of a universe, chosen by one Boolean variable for each element, numbered consecutively from
/// <paramref name="FirstMember"/>. If that is zero, the set is the constant <paramref name="Universe"/>.
/// </summary>
internal sealed record SetOperand(IntSet Universe, int FirstMember = 0)
{
    public bool IsConstant => FirstMember == 0;

    /// <summary>Each element that the set may hold, with the Boolean that says whether it does.</summary>
    public IEnumerable<(long Element, Affine Member)> Members => Universe.Values.Select(
        (element, index) => (element, IsConstant ? Affine.Constant(1) : Affine.Of(FirstMember + index)));

    public IntSet ValueIn(long[] values)
    {
        if (IsConstant) return Universe;
        List<long> elements = [];
        int member = FirstMember;
        foreach (var (min, max) in Universe.Intervals)
        {
            for (long element = min.Value, last = max.Value; element <= last; element++, member++)
                if (values[member] == 1) elements.Add(element);
        }
        return IntSet.Of(elements);
    }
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

internal sealed record SetComparison(SetOperand Left, SetRelation Relation, SetOperand Right) : Reifiable
{
    public override ConstraintKind Kind => ConstraintKind.SetComparison;

    public override SetComparison Map(Substitution substitution) =>
        this with { Left = substitution.Map(Left), Right = substitution.Map(Right), Guard = substitution.Map(Guard) };

    protected override void CollectVariables(Scope scope) => scope.Add(Left, Right);
}

internal sealed record SetMembership(Affine Operand, SetOperand Set) : Reifiable
{
    public override ConstraintKind Kind => ConstraintKind.SetMembership;

    public override SetMembership Map(Substitution substitution) =>
        this with { Operand = substitution.Map(Operand), Set = substitution.Map(Set), Guard = substitution.Map(Guard) };

    protected override void CollectVariables(Scope scope)
    {
        scope.Add(Operand);
        scope.Add(Set);
    }
}

internal sealed record SetOperation(SetOperator Operator, SetOperand Left, SetOperand Right, SetOperand Result)
    : Constraint
{
    public override ConstraintKind Kind => ConstraintKind.SetOperation;

    public override SetOperation Map(Substitution substitution) =>
        this with { Left = substitution.Map(Left), Right = substitution.Map(Right), Result = substitution.Map(Result) };

    protected override void CollectVariables(Scope scope) => scope.Add(Left, Right, Result);
}

internal sealed record SetCardinality(SetOperand Set, Affine Count) : Constraint
{
    public override ConstraintKind Kind => ConstraintKind.SetCardinality;

    public override SetCardinality Map(Substitution substitution) =>
        this with { Set = substitution.Map(Set), Count = substitution.Map(Count) };

    protected override void CollectVariables(Scope scope)
    {
        scope.Add(Set);
        scope.Add(Count);
    }
}

/// <summary>Result = Entries[Index], counting from 1.</summary>
internal sealed record SetElement(Affine Index, SetOperand[] Entries, SetOperand Result) : Constraint
{
    public override ConstraintKind Kind => ConstraintKind.SetElement;

    public override SetElement Map(Substitution substitution) => this with
    {
        Index = substitution.Map(Index),
        Entries = substitution.Map(Entries),
        Result = substitution.Map(Result),
    };

    protected override void CollectVariables(Scope scope)
    {
        scope.Add(Index);
        scope.Add(Entries);
        scope.Add(Result);
    }
}
