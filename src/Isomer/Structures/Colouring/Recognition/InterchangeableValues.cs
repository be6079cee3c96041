using Isomer.Modeling;

namespace Isomer.Structures.Colouring;

/// <summary>
/// Finds values of a network that the whole model treats alike, and keeps only the solutions in which they first occur
/// in ascending order. Renaming them so never raises the highest value, so a count of colours loses no optimum.
/// </summary>
internal static class InterchangeableValues
{
    /// <summary>
    /// The classes of two or more values; none if some constraint does more than compare the variables.
    /// </summary>
    public static long[][] Find(Model model, NotEqualNetwork network, ColourCount? count)
    {
        HashSet<int> vertices = [.. network.Variables];
        if (network.HasCutLists || vertices.Contains(model.Objective?.Cost.Variable ?? 0)) return [];
        if (count is not null && !FollowsTheColours(model, network, count)) return [];
        HashSet<long> named = [];
        List<int> scope = [];
        foreach (var constraint in network.Others.Where(constraint => count?.Definition.Contains(constraint) != true))
        {
            constraint.CollectVariables(scope);
            if (scope.Exists(vertices.Contains) && !OnlyCompares(constraint, vertices, named)) return [];
        }
        long[] palette = network.Palette;
        var colours = Enumerable.Range(0, palette.Length).Where(colour => !named.Contains(palette[colour]));
        var classes = colours.GroupBy(
            colour => string.Join(' ', network.Problem.Holders[colour].ToArray()),
            colour => palette[colour]);
        return [.. classes.Select(values => values.ToArray()).Where(values => values.Length > 1)];
    }

    /// <summary>
    /// Whether any colouring with fewer or lower colours than a solution's leaves the objective free to follow it.
    /// </summary>
    public static bool FollowsTheColours(Model model, NotEqualNetwork network, ColourCount count) =>
        IsSelfContained(model, network, count) && CanFollowTheValuesDown(model, network, count);

    /// <summary>Adds value precedence along an order of the variables, through the highest rank so far.</summary>
    public static void Break(Model model, ModelBuilder extended, long[][] classes, int[] order)
    {
        foreach (long[] values in classes)
        {
            var highest = Affine.Constant(0);
            foreach (int variable in order.Where(variable => model.Domains[variable].Contains(values[0])))
            {
                var rank = RankOf(variable, values);
                var next = NewVariable(values.Length);
                extended.Add(Linear.Difference(rank, highest, Relation.AtMost, 1));
                extended.Add(new Maximum([highest, rank], next));
                highest = next;
            }
        }

        Affine NewVariable(int max) => extended.NewVariable(IntSet.Range(0, max));

        // A value's position in its class, from 1; 0 for a value outside it.
        Affine RankOf(int variable, long[] values)
        {
            var domain = model.Domains[variable];
            if (domain.IsRange && domain.Count == values.Length) return Affine.Of(variable) + (1 - domain.Min.Value);
            var rank = NewVariable(values.Length);
            extended.Add(new Table([Affine.Of(variable), rank],
                [.. domain.Values.SelectMany(value => new[] { value, Array.IndexOf(values, value) + 1 })]));
            return rank;
        }
    }

    /// <summary>
    /// Whether the count is over vertices, and the other variables of its definition occur nowhere else.
    /// </summary>
    private static bool IsSelfContained(Model model, NotEqualNetwork network, ColourCount count)
    {
        HashSet<int> inner = [];
        List<int> scope = [];
        foreach (var constraint in count.Definition)
        {
            constraint.CollectVariables(scope);
            inner.UnionWith(scope);
        }
        var results = count.Definition.OfType<Maximum>().Select(maximum => maximum.Result.Variable);
        if (results.Intersect(network.Variables).Any()) return false;
        if (count.CountsDistinctValues && !count.Counted.SetEquals(network.Variables)) return false;
        inner.ExceptWith([0, .. network.Variables]);
        return model.Constraints.Where(constraint => !count.Definition.Contains(constraint)).All(constraint =>
        {
            constraint.CollectVariables(scope);
            return !scope.Exists(inner.Contains);
        });
    }

    /// <summary>
    /// A maximum is an equation, so its result must be free to take whatever value renaming leaves it.
    /// </summary>
    private static bool CanFollowTheValuesDown(Model model, NotEqualNetwork network, ColourCount count) =>
        network.Variables.All(count.Counted.Contains)
        && count.Definition.OfType<Maximum>().All(maximum => AdmitsEveryResult(maximum, model));

    private static bool AdmitsEveryResult(Maximum maximum, Model model)
    {
        var least = maximum.Operands.Max(model.Min);
        var most = maximum.Operands.Max(model.Max);
        var reachable = IntSet.Of(maximum.Operands.SelectMany(x => ValuesOf(x).Intervals.ToArray()));
        return reachable.Intersect(least, most).IsSubsetOf(ValuesOf(maximum.Result));

        IntSet ValuesOf(Affine unscaled) => model.Domains[unscaled.Variable].Preimage(1, -unscaled.Offset);
    }

    /// <summary>
    /// Whether a constraint asks only if vertices equal each other, or values that it then adds to the named ones.
    /// </summary>
    private static bool OnlyCompares(Constraint constraint, HashSet<int> vertices, HashSet<long> named)
    {
        if (constraint is Reifiable { Guard: var guard } && !IsHarmless(guard)) return false;
        return constraint switch
        {
            Clause clause => clause.Conditions.All(IsHarmless),
            Parity parity => parity.Conditions.All(IsHarmless),
            Linear linear when !linear.Terms.Any(term => vertices.Contains(term.Variable)) => true,
            Linear { Relation: not Relation.AtMost } linear =>
                NotEqualNetwork.ComparedPair(linear) is var (x, y) && vertices.Contains(x) && vertices.Contains(y),
            _ => false,
        };

        bool IsHarmless(Condition condition)
        {
            if (!vertices.Contains(condition.Variable)) return true;
            named.Add(condition.Value);
            return condition.Comparison is Comparison.Equal or Comparison.NotEqual;
        }
    }
}
