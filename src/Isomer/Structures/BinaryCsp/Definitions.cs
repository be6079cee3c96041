using Isomer.Modeling;

namespace Isomer.Structures.BinaryCsp;

/// <summary>
/// The variables that flattening introduced for the parts of an expression. Each is the last variable of a constraint that
/// computes it, and depends in the end on at most two others, its roots.
/// </summary>
internal sealed class Definitions
{
    private readonly Constraint?[] definers;
    private readonly int[][] roots;
    private readonly List<int> scope = [];

    public Definitions(Model model)
    {
        definers = new Constraint?[model.Domains.Length];
        foreach (var constraint in model.Constraints)
        {
            constraint.CollectVariables(scope);
            int last = scope.DefaultIfEmpty().Max();
            if (last != 0 && scope.Count(variable => variable == last) == 1
                && new Definition(last, constraint).IsFunctional(model.Domains[last]))
                definers[last] ??= constraint;
        }
        roots = new int[definers.Length][];
        roots[0] = [];
        for (int variable = 1; variable < definers.Length; variable++)
        {
            roots[variable] = [];
            if (definers[variable] is { } definer && RootsOf(definer) is { Length: 1 or 2 } found) roots[variable] = found;
            else (definers[variable], roots[variable]) = (null, [variable]);
        }
    }

    public bool IsDefined(int variable) => definers[variable] is not null;

    public int[] RootsOf(int variable) => roots[variable];

    public int[] RootsOf(Constraint constraint)
    {
        constraint.CollectVariables(scope);
        return [.. scope.SelectMany(variable => roots[variable]).Distinct().Order()];
    }

    public Definition Of(int variable) => new(variable, definers[variable]!);
}
