using Isomer.Modeling;

namespace Isomer.Structures.BinaryCsp;

/// <summary>
/// The variables that flattening introduced for the parts of an expression. Each is the last variable of a constraint
/// that computes it, and depends in the end on one or two others, its roots. Any other variable is its own root.
/// </summary>
internal sealed class Roots
{
    private readonly int[][] roots;
    private readonly List<int> scope = [];

    public Roots(ModelIndex index)
    {
        roots = [[], .. Enumerable.Range(1, index.Model.Domains.Length - 1).Select(variable => new[] { variable })];
        List<Definition> kept = [];
        foreach (var definition in new DefinitionGraph(index, new LastVariable(index)).Order)
        {
            int[] found = Of(definition.Inputs);
            if (found.Length is not (1 or 2)) continue;
            roots[definition.Variable] = found;
            kept.Add(definition);
        }
        Definitions = [.. kept];
    }

    /// <summary>Those of the variables that are no roots, each after those of its inputs.</summary>
    public Definition[] Definitions { get; }

    public bool IsRoot(int variable) => roots[variable] is [var only] && only == variable;

    /// <summary>In ascending order.</summary>
    public int[] Of(int variable) => roots[variable];

    public int[] Of(Constraint constraint)
    {
        constraint.CollectVariables(scope);
        return Of(scope);
    }

    private int[] Of(IEnumerable<int> variables) => [.. variables.SelectMany(Of).Distinct().Order()];

    private sealed class LastVariable(ModelIndex index) : IDefinitionPolicy
    {
        public IEnumerable<int> Rank(int constraint, IReadOnlyList<int> candidates)
        {
            int last = 0;
            foreach (int variable in index.ScopeOf(constraint)) last = Math.Max(last, variable);
            return candidates.Contains(last) ? [last] : [];
        }
    }
}
