namespace Isomer.Modeling;

/// <summary>Collects the parts of a <see cref="Model"/>.</summary>
internal sealed class ModelBuilder
{
    private readonly List<IntSet> domains = [IntSet.Range(0, 0)];
    private readonly List<Constraint> constraints = [];
    private readonly List<int> shown = [];
    private readonly List<int> floats = [];
    private readonly Constraint[] implied = [];
    private readonly SharedData? shared;

    public ModelBuilder()
    {
    }

    /// <summary>Goes on from a model.</summary>
    public ModelBuilder(Model model)
    {
        domains = [.. model.Domains];
        constraints = [.. model.Constraints];
        shown = [.. model.Shown];
        floats = [.. model.Floats];
        implied = model.Implied;
        shared = model.Shared;
        Search = model.Search;
        HasWidenedDomains = model.HasWidenedDomains;
        if (model.Objective is { } first) Objectives = [first, .. model.TieBreaks];
    }

    /// <summary>The most important first.</summary>
    public List<Objective> Objectives { get; } = [];

    public SearchPlan Search { get; set; } = SearchPlan.None;

    /// <inheritdoc cref="Model.HasWidenedDomains"/>
    public bool HasWidenedDomains { get; set; }

    /// <summary>The cells of the tables so far, by the array that each was read from.</summary>
    public Dictionary<Affine[], long[]> SharedCells { get; } = [];

    public int VariableCount => domains.Count;

    public int ConstraintCount => constraints.Count;

    public Affine NewVariable(IntSet domain)
    {
        RequireRoom(1);
        domains.Add(domain);
        return Affine.Of(domains.Count - 1);
    }

    public Real NewFloat(IntSet ordinals)
    {
        floats.Add(domains.Count);
        return new Real(NewVariable(ordinals));
    }

    public SetOperand NewSet(IntSet universe)
    {
        RequireRoom(universe.Count);
        var set = new SetOperand(universe, domains.Count);
        domains.AddRange(Enumerable.Repeat(IntSet.Boolean, (int)universe.Count));
        return set;
    }

    public void Add(Constraint constraint) => constraints.Add(constraint);

    /// <summary>A new variable for the left side of an equation less its right.</summary>
    public Affine NewTotal(Linear equation)
    {
        var total = NewVariable(IntSet.All);
        Add(equation with { Terms = [.. equation.Terms, new(total.Variable, -1)] });
        return total;
    }

    /// <summary>A new Boolean that is true exactly if the constraint holds.</summary>
    public Condition Reify(Reifiable constraint)
    {
        var holds = NewVariable(IntSet.Boolean).IsTrue;
        Add(constraint with { Guard = holds, IsEquivalence = true });
        return holds;
    }

    public void Show(Affine operand)
    {
        if (!operand.IsConstant) shown.Add(operand.Variable);
    }

    public Model Build() =>
        new([.. domains], [.. constraints], Objectives.FirstOrDefault(), Search, DistinctShown())
        {
            Floats = [.. floats],
            HasWidenedDomains = HasWidenedDomains,
            Implied = implied,
            Shared = shared ?? new(),
            TieBreaks = [.. Objectives.Skip(1)],
        };

    public void RequireRoom(long count)
    {
        if (count <= Limits.Variables - domains.Count) return;
        throw new ModelException(
            $"the model has more than {Limits.Variables} variables, counting each element of a set's universe");
    }

    private int[] DistinctShown()
    {
        bool[] isListed = new bool[domains.Count];
        List<int> distinct = new(shown.Count);
        foreach (int variable in shown)
        {
            if (!isListed[variable]) distinct.Add(variable);
            isListed[variable] = true;
        }
        return [.. distinct];
    }
}
