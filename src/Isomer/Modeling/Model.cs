namespace Isomer.Modeling;

/// <summary>A problem as immutable data. Variables are indices into <paramref name="Domains"/>; variable 0 is fixed to zero.</summary>
/// <param name="Domains">The values of each variable.</param>
/// <param name="Constraints">What a solution satisfies.</param>
/// <param name="Objective">What to optimise, if anything.</param>
/// <param name="Search">The modeller's search annotations.</param>
/// <param name="Shown">The variables that tell solutions apart.</param>
internal sealed record Model(IntSet[] Domains, Constraint[] Constraints, Objective? Objective, SearchPlan Search, int[] Shown)
{
    public long Min(Affine x) => x.Bound(Domains[x.Variable], upper: false);

    public long Max(Affine x) => x.Bound(Domains[x.Variable], upper: true);
}

/// <summary>The goal of an optimisation.</summary>
/// <param name="Cost">The operand to minimise; for a maximisation, the negation of the modeller's.</param>
/// <param name="IsMaximisation">Whether the modeller's objective is the negated cost.</param>
internal sealed record Objective(Affine Cost, bool IsMaximisation = false)
{
    /// <summary>After presolve, the cost traced back through its defining sums, up to a constant and the size of its scale.</summary>
    public Term[] Terms { get; init; } = [];

    public long ValueOfCost(long cost) => IsMaximisation ? -cost : cost;
}
