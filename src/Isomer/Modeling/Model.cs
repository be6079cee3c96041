namespace Isomer.Modeling;

/// <summary>
/// A problem as immutable data. Variables are indices into <paramref name="Domains"/>; variable 0 is fixed to zero.
/// </summary>
/// <param name="Domains">The values of each variable.</param>
/// <param name="Constraints">What a solution satisfies.</param>
/// <param name="Objective">What to optimise, if anything.</param>
/// <param name="Search">The modeller's search annotations.</param>
/// <param name="Shown">The variables that tell solutions apart.</param>
internal sealed record Model(
    IntSet[] Domains, Constraint[] Constraints, Objective? Objective, SearchPlan Search, int[] Shown)
{
    /// <summary>The variables whose values are <see cref="Ordinals"/>.</summary>
    public int[] Floats { get; init; } = [];

    /// <summary>Further objectives, each of which decides between solutions that the earlier ones find equal.</summary>
    public Objective[] TieBreaks { get; init; } = [];

    /// <summary>Whether a domain had an end beyond the solver's range, which it now lacks.</summary>
    public bool HasWidenedDomains { get; init; }

    /// <summary>
    /// Constraints that follow from the domains and the other constraints. Only kernels read them, so they hide no
    /// structure from an analysis. Whoever loosens the model to get further solutions must drop them.
    /// </summary>
    public Constraint[] Implied { get; init; } = [];

    /// <summary>Models that are made from this one share it.</summary>
    public SharedData Shared { get; init; } = new();

    public bool HasFloats => Floats.Length > 0 || Array.Exists(Constraints, constraint => constraint is IOnFloats);

    public Bound Min(Affine x) => x.MinOver(Domains[x.Variable]);

    public Bound Max(Affine x) => x.MaxOver(Domains[x.Variable]);

    /// <summary>How often the constraints mention each variable.</summary>
    public int[] CountUses()
    {
        int[] uses = new int[Domains.Length];
        List<int> scope = [];
        foreach (var constraint in Constraints)
        {
            constraint.CollectVariables(scope);
            foreach (int variable in scope) uses[variable]++;
        }
        return uses;
    }
}
