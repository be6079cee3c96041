namespace Isomer.Modeling;

/// <summary>A relation between variables. Its arrays are never changed, and may be shared.</summary>
internal abstract record Constraint
{
    public abstract ConstraintKind Kind { get; }

    /// <summary>The line of the input that stated it, or zero.</summary>
    public int Line { get; init; }

    /// <summary>The modeller has marked it as one that spoils a symmetry which the other constraints have.</summary>
    public bool IsMarkedAsymmetric { get; init; }

    /// <summary>The modeller asked that single values be pruned, not only bounds.</summary>
    public bool PrefersDomainPropagation { get; init; }

    /// <summary>Presolve has stated it in other constraints too, and moves it to <see cref="Model.Implied"/>.</summary>
    public bool IsImplied { get; init; }

    /// <summary>This constraint with the mark of one that it was derived from.</summary>
    public Constraint MarkedLike(Constraint source) =>
        source.IsMarkedAsymmetric ? this with { IsMarkedAsymmetric = true } : this;

    /// <summary>Fills the list with its variables. Some may repeat, and variable 0 may be among them.</summary>
    public void CollectVariables(List<int> variables)
    {
        variables.Clear();
        if (this is Reifiable reifiable) variables.Add(reifiable.Guard.Variable);
        CollectVariables(new Scope(variables));
    }

    /// <summary>The same constraint over other operands and conditions, its guard included.</summary>
    public abstract Constraint Map(Substitution substitution);

    /// <summary>Adds all that it reads but its guard.</summary>
    protected abstract void CollectVariables(Scope scope);

    /// <summary>The list to which a constraint adds its variables.</summary>
    protected readonly struct Scope(List<int> variables)
    {
        public void Add(int variable) => variables.Add(variable);

        public void Add(params ReadOnlySpan<Affine> operands)
        {
            foreach (var operand in operands)
                if (!operand.IsConstant) variables.Add(operand.Variable);
        }

        public void Add(Condition[] conditions)
        {
            foreach (var condition in conditions) variables.Add(condition.Variable);
        }

        public void Add(params ReadOnlySpan<Real> operands)
        {
            foreach (var operand in operands) Add(operand.Operand);
        }

        public void Add(params ReadOnlySpan<SetOperand> sets)
        {
            foreach (var set in sets)
                if (!set.IsConstant) variables.AddRange(Enumerable.Range(set.FirstMember, (int)set.Universe.Count));
        }
    }
}

/// <summary>A constraint that has to hold only if its guard does.</summary>
internal abstract record Reifiable : Constraint
{
    public Condition Guard { get; init; } = Condition.True;

    /// <summary>Whether it must also be violated if the guard is false: full reification, as opposed to half.</summary>
    public bool IsEquivalence { get; init; }

    public bool IsUnconditional => Guard == Condition.True;
}
