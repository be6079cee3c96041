using Isomer.Constraints;
using Isomer.Modeling;

namespace Isomer.Presolve;

/// <summary>The cost's variable, negated if the cost falls as it rises, as a constant plus a sum of terms.</summary>
/// <param name="Terms">Terms on distinct variables.</param>
/// <param name="Constant">What is added to them.</param>
/// <param name="Sums">The equations that were used, each with the variable that it adds up.</param>
internal sealed record UnfoldedCost(Term[] Terms, Int128 Constant, (int Variable, Linear Equation)[] Sums);

/// <summary>Traces the cost back through the equations that define it and its parts.</summary>
internal static class ObjectiveUnfolding
{
    private const long LargestWeight = 1L << 40;

    public static Term[] Unfold(Affine cost, Constraint[] constraints, IReadOnlyList<IntSet> domains) =>
        Trace(cost, constraints, domains).Terms;

    public static UnfoldedCost Trace(Affine cost, Constraint[] constraints, IReadOnlyList<IntSet> domains)
    {
        if (cost.IsConstant) return new UnfoldedCost([], 0, []);
        Dictionary<int, List<Linear>> definitions = [];
        foreach (var constraint in constraints)
        {
            if (constraint is not Linear { Relation: Relation.Equal, IsUnconditional: true } equation) continue;
            if (DefinedVariable(equation, cost.Variable, domains) is not (var variable and not 0)) continue;
            if (!definitions.TryGetValue(variable, out var equations)) definitions[variable] = equations = [];
            equations.Add(equation);
        }

        List<Term> terms = [];
        List<(int, Linear)> sums = [];
        Int128 constant = 0;
        Queue<Term> pending = new([new Term(cost.Variable, Math.Sign(cost.Scale))]);
        while (pending.TryDequeue(out var term))
        {
            // Each definition is used once, which also ends any cycle.
            if (!definitions.Remove(term.Variable, out var equations) || equations.MaxBy(e => e.Terms.Length) is not { } equation
                || !Limits.Fits(equation.Constant)
                || equation.Terms.Any(part => Math.Abs(IntMath.SaturatingProduct(part.Coefficient, term.Coefficient)) > LargestWeight))
            {
                terms.Add(term);
                continue;
            }
            long factor = -term.Coefficient * Array.Find(equation.Terms, part => part.Variable == term.Variable).Coefficient;
            sums.Add((term.Variable, equation));
            constant -= factor * equation.Constant;
            foreach (var part in equation.Terms)
                if (part.Variable != term.Variable) pending.Enqueue(part with { Coefficient = factor * part.Coefficient });
        }
        LinearRules.Merge(terms);
        return new UnfoldedCost([.. terms], constant, [.. sums]);
    }

    /// <summary>The variable that an equation adds up, or 0: the cost if it is there, else the one with the widest range.</summary>
    private static int DefinedVariable(Linear equation, int cost, IReadOnlyList<IntSet> domains)
    {
        var (widest, widestRange) = (default(Term), 1.0);
        foreach (var term in equation.Terms)
        {
            var domain = domains[term.Variable];
            double range =
                term.Variable == cost ? double.PositiveInfinity : ((double)domain.Max.Saturated - domain.Min.Saturated) * Math.Abs(term.Coefficient);
            if (range > widestRange) (widest, widestRange) = (term, range);
        }
        return Math.Abs(widest.Coefficient) == 1 ? widest.Variable : 0;
    }
}
