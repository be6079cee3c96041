namespace Isomer.Modeling;

/// <summary>Collects the parts of a <see cref="Model"/>.</summary>
internal sealed class ModelBuilder
{
    private readonly List<IntSet> domains = [IntSet.Range(0, 0)];
    private readonly List<Constraint> constraints = [];
    private readonly List<int> shown = [];

    public Objective? Objective { get; set; }

    public SearchPlan Search { get; set; } = SearchPlan.None;

    public Affine NewVariable(IntSet domain)
    {
        domains.Add(domain);
        return Affine.Of(domains.Count - 1);
    }

    public SetOperand NewSet(IntSet universe)
    {
        var set = new SetOperand(universe, domains.Count);
        domains.AddRange(Enumerable.Repeat(IntSet.Boolean, (int)universe.Count));
        return set;
    }

    public void Add(Constraint constraint) => constraints.Add(constraint);

    public void Show(Affine operand)
    {
        if (!operand.IsConstant) shown.Add(operand.Variable);
    }

    public Model Build() => new([.. domains], [.. constraints], Objective, Search, [.. shown.Distinct()]);
}
