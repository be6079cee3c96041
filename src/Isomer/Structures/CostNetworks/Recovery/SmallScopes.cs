using Isomer.Modeling;

namespace Isomer.Structures.CostNetworks;

/// <summary>
/// Chooses the definitions that give the network which the modeller had in mind. A variable that many constraints join
/// to others stays a decision even if it could be defined, since each of them would get a larger scope.
/// </summary>
internal sealed class SmallScopes : IDefinitionPolicy
{
    // An auxiliary variable is in one constraint of three variables that defines it, and in one that uses it.
    private const int MostJoinsOfAuxiliary = 2;

    private readonly ModelIndex index;
    private readonly Model model;
    private readonly HashSet<int> terms, shown, sums;

    // For each variable, its constraints of three variables or more, but for the objective's sums.
    private readonly int[] joins;

    public SmallScopes(ModelIndex index)
    {
        this.index = index;
        model = index.Model;
        terms = [.. index.UnfoldedCost.Terms.Select(term => term.Variable)];
        sums = [.. index.UnfoldedCost.Sums.Select(sum => sum.Equation)];
        shown = [.. model.Shown];
        joins = new int[model.Domains.Length];
        for (int constraint = 0; constraint < model.Constraints.Length; constraint++)
        {
            var scope = index.ScopeOf(constraint);
            if (scope.Length <= 2 || sums.Contains(constraint)) continue;
            foreach (int variable in scope) joins[variable]++;
        }
    }

    public IEnumerable<int> Rank(int constraint, IReadOnlyList<int> candidates)
    {
        if (sums.Contains(constraint)) return candidates;
        var definable = candidates.Where(variable => IsDefinable(variable, constraint));
        if (candidates.Count == 1 && model.Constraints[constraint] is not Table) return definable;
        return model.Constraints[constraint] switch
        {
            Table { Operands.Length: > Supports.MostArity + 1 } => [],
            Table => definable.Reverse().OrderBy(variable => (joins[variable], !terms.Contains(variable))),
            Linear => definable.OrderBy(EquationKey),
            _ => definable.OrderBy(variable => joins[variable]),
        };
    }

    private bool IsDefinable(int variable, int constraint)
    {
        var domain = model.Domains[variable];
        bool isAuxiliary = joins[variable] <= MostJoinsOfAuxiliary || domain.Count > Supports.MostValues;
        return domain.IsBounded && (isAuxiliary || index.ScopeOf(constraint).Length <= 2);
    }

    /// <summary>An equation is solved for an auxiliary variable, if possible not shown, with most values.</summary>
    private (int, bool, long, int) EquationKey(int variable) => (
        Math.Max(joins[variable], MostJoinsOfAuxiliary),
        shown.Contains(variable),
        -model.Domains[variable].Count,
        variable);
}
