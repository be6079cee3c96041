namespace Isomer.Modeling;

/// <summary>At least one condition holds.</summary>
internal sealed record Clause(params Condition[] Conditions) : Reifiable
{
    public override ConstraintKind Kind => ConstraintKind.Clause;

    public override Clause Map(Substitution substitution) =>
        this with { Conditions = substitution.Map(Conditions), Guard = substitution.Map(Guard) };

    protected override void CollectVariables(Scope scope) => scope.Add(Conditions);
}

/// <summary>All conditions hold.</summary>
internal sealed record Conjunction(params Condition[] Conditions) : Reifiable
{
    public override ConstraintKind Kind => ConstraintKind.Conjunction;

    public override Conjunction Map(Substitution substitution) =>
        this with { Conditions = substitution.Map(Conditions), Guard = substitution.Map(Guard) };

    protected override void CollectVariables(Scope scope) => scope.Add(Conditions);
}

/// <summary>An odd number of the conditions hold.</summary>
internal sealed record Parity(params Condition[] Conditions) : Reifiable
{
    public override ConstraintKind Kind => ConstraintKind.Parity;

    public override Parity Map(Substitution substitution) =>
        this with { Conditions = substitution.Map(Conditions), Guard = substitution.Map(Guard) };

    protected override void CollectVariables(Scope scope) => scope.Add(Conditions);
}

internal readonly record struct Term(int Variable, long Coefficient);

internal enum Relation : byte
{
    AtMost,
    Equal,
    NotEqual,
}

/// <summary>A sum compared with a constant. The magnitudes of its coefficients add up within 64 bits.</summary>
internal sealed record Linear(Term[] Terms, Relation Relation, Int128 Constant) : Reifiable
{
    public override ConstraintKind Kind => ConstraintKind.Linear;

    public static Linear Of(
        ReadOnlySpan<long> coefficients, ReadOnlySpan<Affine> operands, Relation relation, Int128 constant)
    {
        var terms = new Term[operands.Length];
        int count = 0;
        for (int i = 0; i < operands.Length; i++)
        {
            var x = operands[i];
            if (x.Offset != 0) constant -= Math.BigMul(coefficients[i], x.Offset);
            if (!x.IsConstant) terms[count++] = new(x.Variable, checked(coefficients[i] * x.Scale));
        }
        return new(count == terms.Length ? terms : terms[..count], relation, constant);
    }

    /// <summary>The comparison of x - y with a constant.</summary>
    public static Linear Difference(Affine x, Affine y, Relation relation, long constant = 0) =>
        Of([1, -1], [x, y], relation, constant);

    /// <summary>The opposite comparison, under the same guard.</summary>
    public Linear Negate() => Relation switch
    {
        Relation.Equal => this with { Relation = Relation.NotEqual },
        Relation.NotEqual => this with { Relation = Relation.Equal },
        Relation.AtMost => Mirror() with { Constant = -Constant - 1 },
    };

    /// <summary>Both sides multiplied by -1, with the relation left as it is.</summary>
    public Linear Mirror() => this with
    {
        Terms = Array.ConvertAll(Terms, term => term with { Coefficient = -term.Coefficient }),
        Constant = -Constant,
    };

    /// <summary>Terms whose variables get the same image are not merged.</summary>
    public override Linear Map(Substitution substitution)
    {
        var terms = new Term[Terms.Length];
        var constant = Constant;
        int count = 0;
        foreach (var (variable, coefficient) in Terms)
        {
            var x = substitution.Map(Affine.Of(variable));
            if (x.Offset != 0) constant -= Math.BigMul(coefficient, x.Offset);
            if (!x.IsConstant) terms[count++] = new Term(x.Variable, checked(coefficient * x.Scale));
        }
        Array.Resize(ref terms, count);
        return this with { Terms = terms, Constant = constant, Guard = substitution.Map(Guard) };
    }

    protected override void CollectVariables(Scope scope)
    {
        foreach (var term in Terms) scope.Add(term.Variable);
    }
}

/// <summary>The operand takes one of the values.</summary>
internal sealed record Membership(Affine Operand, IntSet Values) : Reifiable
{
    public override ConstraintKind Kind => ConstraintKind.Membership;

    public override Membership Map(Substitution substitution) =>
        this with { Operand = substitution.Map(Operand), Guard = substitution.Map(Guard) };

    protected override void CollectVariables(Scope scope) => scope.Add(Operand);
}

internal enum Operation : byte
{
    Times,

    /// <summary>Rounds toward zero.</summary>
    Divide,

    /// <summary>Has the sign of the dividend.</summary>
    Modulo,
    Power,
}

/// <summary>Result = Left (operation) Right. Where that is undefined, the constraint fails.</summary>
internal sealed record Arithmetic(Operation Operation, Affine Left, Affine Right, Affine Result) : Constraint
{
    public override ConstraintKind Kind => ConstraintKind.Arithmetic;

    public override Arithmetic Map(Substitution substitution) =>
        this with { Left = substitution.Map(Left), Right = substitution.Map(Right), Result = substitution.Map(Result) };

    protected override void CollectVariables(Scope scope) => scope.Add(Left, Right, Result);
}

/// <summary>
/// Result is the largest operand. Negated operands give the minimum, and x with -x the absolute value.
/// </summary>
internal sealed record Maximum(Affine[] Operands, Affine Result) : Constraint
{
    public override ConstraintKind Kind => ConstraintKind.Maximum;

    public override Maximum Map(Substitution substitution) =>
        this with { Operands = substitution.Map(Operands), Result = substitution.Map(Result) };

    protected override void CollectVariables(Scope scope)
    {
        scope.Add(Operands);
        scope.Add(Result);
    }
}

/// <summary>Result = Entries[Index], counting from 1.</summary>
internal sealed record Element(Affine Index, Affine[] Entries, Affine Result) : Constraint
{
    public override ConstraintKind Kind => ConstraintKind.Element;

    public override Element Map(Substitution substitution) => this with
    {
        Entries = substitution.Map(Entries),
        Index = substitution.Map(Index),
        Result = substitution.Map(Result),
    };

    protected override void CollectVariables(Scope scope)
    {
        scope.Add(Entries);
        scope.Add(Index, Result);
    }
}

internal sealed record AllDifferent(Affine[] Operands) : Constraint
{
    public override ConstraintKind Kind => ConstraintKind.AllDifferent;

    /// <summary>Reasoning on bounds is not expected to pay.</summary>
    public bool PrefersValuePropagation { get; init; }

    public override AllDifferent Map(Substitution substitution) => this with { Operands = substitution.Map(Operands) };

    protected override void CollectVariables(Scope scope) => scope.Add(Operands);
}

/// <summary>Values[i] occurs Counts[i] times among the operands.</summary>
internal sealed record Cardinality(Affine[] Operands, long[] Values, Affine[] Counts) : Constraint
{
    public override ConstraintKind Kind => ConstraintKind.Cardinality;

    public override Cardinality Map(Substitution substitution) =>
        this with { Operands = substitution.Map(Operands), Counts = substitution.Map(Counts) };

    protected override void CollectVariables(Scope scope)
    {
        scope.Add(Operands);
        scope.Add(Counts);
    }
}

/// <summary>How often a value should occur.</summary>
internal readonly record struct Quota(long Value, long Low, long High);

/// <summary>
/// Violation is the number of occurrences by which the operands miss the quotas or, if those are null, the number of
/// pairs of equal operands. Its greatest possible value is within the limits.
/// </summary>
internal sealed record SoftCardinality(Affine[] Operands, Quota[]? Quotas, Affine Violation) : Constraint
{
    public override ConstraintKind Kind => ConstraintKind.SoftCardinality;

    public override SoftCardinality Map(Substitution substitution) =>
        this with { Operands = substitution.Map(Operands), Violation = substitution.Map(Violation) };

    protected override void CollectVariables(Scope scope)
    {
        scope.Add(Operands);
        scope.Add(Violation);
    }
}

/// <summary>
/// The operands, of which there is at least one, equal some row. Rows lie one after another in Cells.
/// </summary>
internal sealed record Table(Affine[] Operands, long[] Cells) : Constraint
{
    public override ConstraintKind Kind => ConstraintKind.Table;

    public int RowCount => Cells.Length / Operands.Length;

    /// <summary>Whether the first column rises from row to row, as the positions of an array do.</summary>
    public bool HasRisingKeys
    {
        get
        {
            for (int start = Operands.Length; start < Cells.Length; start += Operands.Length)
                if (Cells[start] <= Cells[start - Operands.Length]) return false;
            return true;
        }
    }

    public ReadOnlySpan<long> Row(int index) => Cells.AsSpan(index * Operands.Length, Operands.Length);

    public override Table Map(Substitution substitution) => this with { Operands = substitution.Map(Operands) };

    protected override void CollectVariables(Scope scope) => scope.Add(Operands);
}

/// <summary>
/// Left comes lexicographically before Right, or equals it unless strict. A proper prefix comes first.
/// </summary>
internal sealed record Lex(Affine[] Left, Affine[] Right, bool IsStrict) : Constraint
{
    public override ConstraintKind Kind => ConstraintKind.Lex;

    public override Lex Map(Substitution substitution) =>
        this with { Left = substitution.Map(Left), Right = substitution.Map(Right) };

    protected override void CollectVariables(Scope scope)
    {
        scope.Add(Left);
        scope.Add(Right);
    }
}

/// <summary>
/// The nodes, numbered from 0, that are not their own successor form one cycle or none. Other constraints must keep the
/// successors distinct and in range.
/// </summary>
internal sealed record Circuit(Affine[] Successors) : Constraint
{
    public override ConstraintKind Kind => ConstraintKind.Circuit;

    /// <summary>A circuit through nodes that are numbered from the first on, with those other constraints.</summary>
    public static Constraint[] Whole(Affine[] successors, long first, bool mayLeaveOut)
    {
        var nodes = IntSet.Range(first, first + successors.Length - 1);
        return
        [
            new AllDifferent(successors),
            .. successors.Select((successor, node) => new Membership(successor, SuccessorsOf(node))),
            new Circuit(Array.ConvertAll(successors, successor => successor + -first)),
        ];

        IntSet SuccessorsOf(int node) => mayLeaveOut ? nodes : nodes.Without(first + node);
    }

    public override Circuit Map(Substitution substitution) => this with { Successors = substitution.Map(Successors) };

    protected override void CollectVariables(Scope scope) => scope.Add(Successors);
}

internal readonly record struct Transition(long From, long Letter, long To);

/// <summary>Some path from the start to an accepting state spells the word.</summary>
internal sealed record Automaton(Affine[] Word, Transition[] Transitions, long Start, IntSet Accepting) : Constraint
{
    public override ConstraintKind Kind => ConstraintKind.Automaton;

    public override Automaton Map(Substitution substitution) => this with { Word = substitution.Map(Word) };

    protected override void CollectVariables(Scope scope) => scope.Add(Word);
}

internal readonly record struct Job(Affine Start, Affine Duration, Affine Usage);

/// <summary>At no time do the running jobs use more than the capacity. No duration or usage is negative.</summary>
internal sealed record Cumulative(Job[] Jobs, Affine Capacity) : Constraint
{
    public override ConstraintKind Kind => ConstraintKind.Cumulative;

    public override Cumulative Map(Substitution substitution) =>
        this with { Jobs = substitution.Map(Jobs), Capacity = substitution.Map(Capacity) };

    protected override void CollectVariables(Scope scope)
    {
        foreach (var job in Jobs) scope.Add(job.Start, job.Duration, job.Usage);
        scope.Add(Capacity);
    }
}
