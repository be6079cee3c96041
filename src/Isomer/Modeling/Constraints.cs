namespace Isomer.Modeling;

/// <summary>A relation between variables. Its arrays are never changed, and may be shared.</summary>
internal abstract record Constraint
{
    /// <summary>The line of the input that stated it, or zero.</summary>
    public int Line { get; init; }

    /// <summary>The modeller has marked it as one that spoils a symmetry which the other constraints have.</summary>
    public bool IsMarkedAsymmetric { get; init; }

    /// <summary>The modeller asked that single values be pruned, not only bounds.</summary>
    public bool PrefersDomainPropagation { get; init; }

    /// <summary>This constraint with the mark of one that it was derived from.</summary>
    public Constraint MarkedLike(Constraint source) => source.IsMarkedAsymmetric ? this with { IsMarkedAsymmetric = true } : this;
}

/// <summary>A constraint that has to hold only if its guard does.</summary>
internal abstract record Reifiable : Constraint
{
    public Condition Guard { get; init; } = Condition.True;

    /// <summary>Whether it must also be violated if the guard is false (full reification, as opposed to half).</summary>
    public bool IsEquivalence { get; init; }

    public bool IsUnconditional => Guard == Condition.True;
}

/// <summary>At least one condition holds.</summary>
internal sealed record Clause(params Condition[] Conditions) : Reifiable;

/// <summary>All conditions hold.</summary>
internal sealed record Conjunction(params Condition[] Conditions) : Reifiable;

/// <summary>An odd number of the conditions hold.</summary>
internal sealed record Parity(params Condition[] Conditions) : Reifiable;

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
    public static Linear Of(ReadOnlySpan<long> coefficients, ReadOnlySpan<Affine> operands, Relation relation, Int128 constant)
    {
        var terms = new Term[operands.Length];
        int count = 0;
        for (int i = 0; i < operands.Length; i++)
        {
            if (operands[i].Offset != 0) constant -= Math.BigMul(coefficients[i], operands[i].Offset);
            if (!operands[i].IsConstant) terms[count++] = new(operands[i].Variable, checked(coefficients[i] * operands[i].Scale));
        }
        return new(count == terms.Length ? terms : terms[..count], relation, constant);
    }

    /// <summary>The comparison of x - y with a constant.</summary>
    public static Linear Difference(Affine x, Affine y, Relation relation, long constant = 0) => Of([1, -1], [x, y], relation, constant);

    /// <summary>The opposite comparison, under the same guard.</summary>
    public Linear Negate() => Relation switch
    {
        Relation.Equal => this with { Relation = Relation.NotEqual },
        Relation.NotEqual => this with { Relation = Relation.Equal },
        _ => Mirror() with { Constant = -Constant - 1 },
    };

    /// <summary>Both sides multiplied by -1, with the relation left as it is.</summary>
    public Linear Mirror() =>
        this with { Terms = Array.ConvertAll(Terms, term => term with { Coefficient = -term.Coefficient }), Constant = -Constant };
}

/// <summary>The operand takes one of the values.</summary>
internal sealed record Membership(Affine Operand, IntSet Values) : Reifiable;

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
internal sealed record Arithmetic(Operation Operation, Affine Left, Affine Right, Affine Result) : Constraint;

/// <summary>Result is the largest operand. Negated operands give the minimum, and x with -x the absolute value.</summary>
internal sealed record Maximum(Affine[] Operands, Affine Result) : Constraint;

/// <summary>Result = Entries[Index], counting from 1.</summary>
internal sealed record Element(Affine Index, Affine[] Entries, Affine Result) : Constraint;

internal sealed record AllDifferent(Affine[] Operands) : Constraint
{
    /// <summary>Reasoning on bounds is not expected to pay.</summary>
    public bool PrefersValuePropagation { get; init; }
}

/// <summary>Values[i] occurs Counts[i] times among the operands.</summary>
internal sealed record Cardinality(Affine[] Operands, long[] Values, Affine[] Counts) : Constraint;

/// <summary>The operands, of which there is at least one, equal some row. Rows lie one after another in Cells.</summary>
internal sealed record Table(Affine[] Operands, long[] Cells) : Constraint
{
    public int RowCount => Cells.Length / Operands.Length;

    public ReadOnlySpan<long> Row(int index) => Cells.AsSpan(index * Operands.Length, Operands.Length);
}

/// <summary>Left comes lexicographically before Right, or equals it unless strict. A proper prefix comes first.</summary>
internal sealed record Lex(Affine[] Left, Affine[] Right, bool IsStrict) : Constraint;

/// <summary>
/// The nodes, numbered from 0, that are not their own successor form one cycle or none. Other constraints must keep the
/// successors distinct and in range.
/// </summary>
internal sealed record Circuit(Affine[] Successors) : Constraint
{
    /// <summary>A circuit through nodes that are numbered from the first on, with those other constraints.</summary>
    public static Constraint[] Whole(Affine[] successors, long first, bool mayLeaveOut)
    {
        var nodes = IntSet.Range(first, first + successors.Length - 1);
        return
        [
            new AllDifferent(successors),
            .. successors.Select((successor, node) => new Membership(successor, mayLeaveOut ? nodes : nodes.Without(first + node))),
            new Circuit(Array.ConvertAll(successors, successor => successor + -first)),
        ];
    }
}

internal readonly record struct Transition(long From, long Letter, long To);

/// <summary>Some path from the start to an accepting state spells the word.</summary>
internal sealed record Automaton(Affine[] Word, Transition[] Transitions, long Start, IntSet Accepting) : Constraint;

internal readonly record struct Job(Affine Start, Affine Duration, Affine Usage);

/// <summary>At no time do the running jobs use more than the capacity. No duration or usage is negative.</summary>
internal sealed record Cumulative(Job[] Jobs, Affine Capacity) : Constraint;
