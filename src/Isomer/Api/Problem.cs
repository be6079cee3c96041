using Isomer.Modeling;

namespace Isomer;

/// <summary>
/// A constraint model, built in code or loaded from FlatZinc. Build it on one thread. Once nothing changes it, any
/// number of threads may solve it at once; it may also be extended and solved again.
/// </summary>
public sealed partial class Problem
{
    private const int LongestName = 10_000;

    private readonly List<IntExpr> penalties = [];

    // By position in the model. A constraint that only defines an expression has none, so no explanation drops it.
    private readonly Dictionary<int, string> constraintNames = [];
    private string? groupName;

    /// <summary>An empty problem.</summary>
    public Problem() => Builder = new ModelBuilder();

    internal ModelBuilder Builder { get; }

    /// <summary>Requires a condition of every solution.</summary>
    public void Require(BoolExpr condition)
    {
        RequireOwn(condition.Owner);
        foreach (var constraint in condition.AsConstraints()) Post(constraint);
    }

    /// <summary>Requires a condition under a name, as <see cref="Group"/> does.</summary>
    /// <exception cref="ArgumentException">The name is empty, or longer than 10,000 characters.</exception>
    public void Require(BoolExpr condition, string name) => Group(name, () => Require(condition));

    /// <summary>
    /// Gives a name to the constraints that an action adds, unless an inner group gives them another. All constraints
    /// of one name count as one in an explanation.
    /// </summary>
    /// <exception cref="ArgumentException">The name is empty, or longer than 10,000 characters.</exception>
    public void Group(string name, Action addConstraints)
    {
        RequireUsable(name);
        string? outer = groupName;
        groupName = name;
        try
        {
            addConstraints();
        }
        finally
        {
            groupName = outer;
        }
    }

    /// <summary>Adds a soft constraint: a penalty of this weight, unless the condition holds.</summary>
    public void Prefer(BoolExpr condition, long weight) => Penalise((IntExpr)(!condition) * weight);

    /// <summary>
    /// Adds a penalty. The sum of all is the last objective, after those that are minimised or maximised.
    /// </summary>
    public void Penalise(IntExpr cost)
    {
        RequireOwn(cost.Owner);
        penalties.Add(cost);
    }

    /// <summary>
    /// Adds an objective. Each later one decides only between solutions that the earlier ones find equal.
    /// </summary>
    public void Minimise(IntExpr objective) =>
        Builder.Objectives.Add(Objective.Of(Operand(objective), isMaximisation: false));

    /// <inheritdoc cref="Minimise(IntExpr)"/>
    public void Maximise(IntExpr objective) =>
        Builder.Objectives.Add(Objective.Of(Operand(objective), isMaximisation: true));

    /// <inheritdoc cref="Minimise(IntExpr)"/>
    public void Minimise(FloatExpr objective) =>
        Builder.Objectives.Add(Objective.Of(Operand(objective), isMaximisation: false));

    /// <inheritdoc cref="Minimise(IntExpr)"/>
    public void Maximise(FloatExpr objective) =>
        Builder.Objectives.Add(Objective.Of(Operand(objective), isMaximisation: true));

    /// <summary>The one problem that some expressions belong to; null if they are all constants.</summary>
    internal static Problem? OwnerOf(IEnumerable<Problem?> owners)
    {
        Problem? common = null;
        foreach (var owner in owners)
        {
            common ??= owner;
            common?.RequireOwn(owner);
        }
        return common;
    }

    internal void RequireOwn(Problem? owner)
    {
        if (owner is not null && owner != this)
            throw new ArgumentException("the expressions belong to different problems");
    }

    private static void RequireUsable(string name)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        if (name.Length > LongestName)
            throw new ArgumentException($"a name has more than {LongestName} characters", nameof(name));
    }

    /// <summary>Explanations tell constraints apart by identity, and one condition may be required twice.</summary>
    private static Constraint Copy(Constraint constraint) => constraint with { };

    /// <summary>Adds a constraint that was asked for, as opposed to one that defines an expression.</summary>
    private void Post(Constraint constraint)
    {
        if (groupName is not null) constraintNames.Add(Builder.ConstraintCount, groupName);
        Builder.Add(groupName is null ? constraint : Copy(constraint));
    }

    private Affine Operand(IntExpr expression)
    {
        RequireOwn(expression.Owner);
        return expression.Operand;
    }

    private Real Operand(FloatExpr expression)
    {
        RequireOwn(expression.Owner);
        return expression.Operand;
    }

    private Affine[] Operands(IEnumerable<IntExpr> expressions) => [.. expressions.Select(x => Operand(x))];
}
