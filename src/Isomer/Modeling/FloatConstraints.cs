namespace Isomer.Modeling;

/// <summary>
/// A float operand: an integer over a positive divisor or, if the divisor is zero, one of the <see cref="Ordinals"/>.
/// </summary>
internal readonly record struct Real(Affine Operand, double Divisor = 0)
{
    public bool IsOrdinal => Divisor == 0;

    public bool IsConstant => Operand.IsConstant;

    /// <summary>The value of a constant.</summary>
    public double Value => ValueAt(Operand.Offset);

    public static Real Constant(double value) => new(Affine.Constant(Ordinals.Of(value)));

    public static Real operator -(Real x) => x with { Operand = -x.Operand };

    public double ValueAt(long operandValue) => IsOrdinal ? Ordinals.ValueOf(operandValue) : operandValue / Divisor;

    public double ValueIn(ReadOnlySpan<long> values) => ValueAt(Operand.ValueIn(values));

    public Real Map(Converter<Affine, Affine> map) => this with { Operand = map(Operand) };
}

/// <summary>Marks the constraints that have <see cref="Real"/> operands.</summary>
internal interface IOnFloats;

internal readonly record struct FloatTerm(Real Operand, double Coefficient);

internal enum FloatRelation : byte
{
    AtMost,
    Less,
    Equal,
    NotEqual,
}

/// <summary>
/// A sum compared with a constant. Lowering leaves no equivalence and no <see cref="FloatRelation.NotEqual"/>.
/// </summary>
internal sealed record FloatSum(FloatTerm[] Terms, FloatRelation Relation, double Constant) : Reifiable, IOnFloats
{
    public override ConstraintKind Kind => ConstraintKind.FloatSum;

    /// <summary>The comparison of x with y.</summary>
    public static FloatSum Compare(Real x, FloatRelation relation, Real y) => new([new(x, 1), new(y, -1)], relation, 0);

    /// <summary>The opposite comparison, under the same guard.</summary>
    public FloatSum Negate() => Relation switch
    {
        FloatRelation.AtMost => Mirror() with { Relation = FloatRelation.Less },
        FloatRelation.Less => Mirror() with { Relation = FloatRelation.AtMost },
        FloatRelation.Equal => this with { Relation = FloatRelation.NotEqual },
        FloatRelation.NotEqual => this with { Relation = FloatRelation.Equal },
    };

    /// <summary>Both sides multiplied by -1, with the relation left as it is.</summary>
    public FloatSum Mirror() => this with
    {
        Terms = Array.ConvertAll(Terms, term => term with { Coefficient = -term.Coefficient }),
        Constant = -Constant,
    };

    public override FloatSum Map(Substitution substitution) => this with
    {
        Terms = Array.ConvertAll(Terms, term => term with { Operand = substitution.Map(term.Operand) }),
        Guard = substitution.Map(Guard),
    };

    protected override void CollectVariables(Scope scope)
    {
        foreach (var term in Terms) scope.Add(term.Operand);
    }
}

/// <summary>
/// The operand has one of some values. Like any constraint on a float, it has a tolerance and has to be lowered.
/// </summary>
internal sealed record FloatMembership(Real Operand, IntSet Ordinals) : Reifiable, IOnFloats
{
    public override ConstraintKind Kind => ConstraintKind.FloatMembership;

    public override FloatMembership Map(Substitution substitution) =>
        this with { Operand = substitution.Map(Operand), Guard = substitution.Map(Guard) };

    protected override void CollectVariables(Scope scope) => scope.Add(Operand);
}

/// <summary>The other functions are stated with these, most of them read backward.</summary>
internal enum FloatOperation : byte
{
    Times,
    Power,
    Sin,
    Cos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
}

/// <summary>Result = Left (operation) Right. A function of one argument ignores Right.</summary>
internal sealed record FloatFunction(FloatOperation Operation, Real Left, Real Right, Real Result)
    : Constraint, IOnFloats
{
    public override ConstraintKind Kind => ConstraintKind.FloatFunction;

    /// <summary>Whether other constraints say all that the linear relaxation needs to know of it.</summary>
    public bool IsEnclosed { get; init; }

    public override FloatFunction Map(Substitution substitution) =>
        this with { Left = substitution.Map(Left), Right = substitution.Map(Right), Result = substitution.Map(Result) };

    protected override void CollectVariables(Scope scope) => scope.Add(Left, Right, Result);
}

/// <summary>As <see cref="Maximum"/>, which lowering turns it into.</summary>
internal sealed record FloatMaximum(Real[] Operands, Real Result) : Constraint, IOnFloats
{
    public override ConstraintKind Kind => ConstraintKind.FloatMaximum;

    public override FloatMaximum Map(Substitution substitution) =>
        this with { Operands = substitution.Map(Operands), Result = substitution.Map(Result) };

    protected override void CollectVariables(Scope scope)
    {
        scope.Add(Operands);
        scope.Add(Result);
    }
}

/// <summary>As <see cref="Element"/>, which lowering turns it into.</summary>
internal sealed record FloatElement(Affine Index, Real[] Entries, Real Result) : Constraint, IOnFloats
{
    public override ConstraintKind Kind => ConstraintKind.FloatElement;

    public override FloatElement Map(Substitution substitution) => this with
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
