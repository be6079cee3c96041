using Isomer.Modeling;

namespace Isomer.Presolve;

/// <summary>Traces the cost back through the equations that define it and its parts.</summary>
internal static class ObjectiveUnfolding
{
    private const long LargestWeight = 1L << 40;

    public static Term[] Unfold(Affine cost, Constraint[] constraints, List<IntSet> domains)
    {
        if (cost.IsConstant) return [];
        Dictionary<int, List<Linear>> definitions = [];
        foreach (var constraint in constraints)
        {
            if (constraint is not Linear { Relation: Relation.Equal, IsUnconditional: true } equation) continue;
            if (DefinedVariable(equation, cost.Variable, domains) is not (var variable and not 0)) continue;
            if (!definitions.TryGetValue(variable, out var equations)) definitions[variable] = equations = [];
            equations.Add(equation);
        }

        List<Term> terms = [];
        Queue<Term> pending = new([new Term(cost.Variable, Math.Sign(cost.Scale))]);
        while (pending.TryDequeue(out var term))
        {
            // Each definition is used once, which also ends any cycle.
            if (!definitions.Remove(term.Variable, out var equations) || equations.MaxBy(e => e.Terms.Length) is not { } equation
                || equation.Terms.Any(part => Math.Abs(IntMath.SaturatingProduct(part.Coefficient, term.Coefficient)) > LargestWeight))
            {
                terms.Add(term);
                continue;
            }
            long factor = -term.Coefficient * Array.Find(equation.Terms, part => part.Variable == term.Variable).Coefficient;
            foreach (var part in equation.Terms)
                if (part.Variable != term.Variable) pending.Enqueue(part with { Coefficient = factor * part.Coefficient });
        }
        LinearRules.Merge(terms);
        return [.. terms];
    }

    /// <summary>The variable that an equation adds up, or 0: the cost if it is there, else the one with the widest range.</summary>
    private static int DefinedVariable(Linear equation, int cost, List<IntSet> domains)
    {
        var (widest, widestRange) = (default(Term), 1.0);
        foreach (var term in equation.Terms)
        {
            var domain = domains[term.Variable];
            double range = term.Variable == cost ? double.PositiveInfinity : ((double)domain.Max - domain.Min) * Math.Abs(term.Coefficient);
            if (range > widestRange) (widest, widestRange) = (term, range);
        }
        return Math.Abs(widest.Coefficient) == 1 ? widest.Variable : 0;
    }
}
