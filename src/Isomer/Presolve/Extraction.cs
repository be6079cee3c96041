using Isomer.Constraints;
using Isomer.Modeling;

namespace Isomer.Presolve;

/// <summary>Writes out what presolve has left as a model whose variables are numbered without gaps.</summary>
internal sealed class Extraction(Workspace workspace, Model original) : Substitution
{
    private readonly Variables variables = workspace.Variables;
    private readonly int[] numbers = new int[workspace.Variables.Count];
    private int variableCount;

    public PresolvedModel Build()
    {
        var dropped = DropUnusedDefinitions();
        HashSet<int> slacks = [.. workspace.Slacks.Select(slack => slack.Variable)];
        List<IntSet> domains = [variables.Domain(0)];
        for (int first = 1; first < numbers.Length; first++)
        {
            // A variable takes the place of its first view, which keeps the modeller's variables ahead of those they
            // define.
            int variable = variables.Resolve(Affine.Of(first)).Variable;
            if (variable == 0 || numbers[variable] != 0) continue;
            if (dropped.ContainsKey(variable) || slacks.Contains(variable)) continue;
            numbers[variable] = domains.Count;
            domains.Add(variables.Domain(variable));
        }
        variableCount = domains.Count;
        int next = variableCount;
        foreach (int variable in dropped.Keys.Concat(workspace.Slacks.Select(slack => slack.Variable)))
            numbers[variable] = next++;

        var left = workspace.Constraints.OfType<Constraint>();
        Constraint[] constraints = [.. left.Where(constraint => !constraint.IsImplied).Select(Map)];
        var objective = original.Objective is { } goal ? goal with { Cost = Map(goal.Cost) } : null;
        var model = new Model(
            [.. domains],
            constraints,
            objective is null ? null : objective with
            {
                Terms =
                ObjectiveUnfolding.Unfold(objective.Cost, constraints, domains)
            },
            original.Search.Map(MapOrDrop),
            DecidingVariables(original.Shown))
        {
            Floats = DecidingVariables(original.Floats),
            Implied = [.. left.Where(constraint => constraint.IsImplied).Select(Map)],
        };
        return new PresolvedModel(
            model,
            [.. dropped.Values.Select(Map)],
            [.. workspace.Slacks.Select(slack => Map(slack.Sum))],
            [.. Enumerable.Range(0, original.Domains.Length).Select(variable => Map(Affine.Of(variable)))]);
    }

    public override Affine Map(Affine operand)
    {
        var resolved = variables.Resolve(operand);
        return resolved with { Variable = numbers[resolved.Variable] };
    }

    public override Condition Map(Condition condition)
    {
        var resolved = variables.ResolveViews(condition);
        return resolved with { Variable = numbers[resolved.Variable] };
    }

    private int[] DecidingVariables(int[] originals)
    {
        var images = originals.Select(variable => MapOrDrop(Affine.Of(variable)).Variable);
        return [.. images.Where(variable => variable != 0).Distinct()];
    }

    /// <summary>An operand to search on or to show; one that is computed afterwards counts as a constant.</summary>
    private Affine MapOrDrop(Affine x)
    {
        var image = Map(x);
        return image.Variable < variableCount ? image : Affine.Constant(0);
    }

    /// <summary>
    /// Removes the Booleans that only name a comparison, with that equivalence, and returns the comparison of each.
    /// </summary>
    private Dictionary<int, Condition> DropUnusedDefinitions()
    {
        int[] uses = new int[numbers.Length];
        List<int> scope = [.. original.Shown, .. original.Search.Variables(), original.Objective?.Cost.Variable ?? 0];
        CountUses();
        foreach (var constraint in workspace.Constraints.OfType<Constraint>())
        {
            constraint.CollectVariables(scope);
            CountUses();
        }

        Dictionary<int, Condition> dropped = [];
        for (int i = 0; i < workspace.Constraints.Count; i++)
        {
            if (workspace.Constraints[i] is not Parity { IsUnconditional: true, Conditions: [var first, var second] })
                continue;
            if (variables.IsView(first.Variable) || !variables.Domain(first.Variable).IsBoolean) continue;
            if (uses[first.Variable] > 1 || first != Affine.Of(first.Variable).IsTrue) continue;
            if (variables.Domain(variables.ResolveViews(second).Variable).IsBoolean) continue;
            dropped.Add(first.Variable, !second);
            workspace.Constraints[i] = null;
        }
        return dropped;

        void CountUses()
        {
            foreach (int variable in scope) uses[variables.Resolve(Affine.Of(variable)).Variable]++;
        }
    }

    private Constraint Map(Constraint constraint) =>
        constraint is Linear linear ? Map(linear) : constraint.Map(this);

    /// <summary>The terms are merged first, in case presolve stopped before it had seen the last views.</summary>
    private Linear Map(Linear linear)
    {
        var merged = workspace.Linears.Resolve(linear);
        if (merged.Guard != linear.Guard) merged = merged with { Guard = linear.Guard };
        return merged.Map(this);
    }
}
