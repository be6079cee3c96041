namespace Isomer.Modeling;

/// <summary>The cost's variable, negated if the cost falls as it rises, as a constant plus a sum of terms.</summary>
/// <param name="Terms">Terms on distinct variables, in ascending order.</param>
/// <param name="Constant">What is added to them.</param>
/// <param name="Sums">The numbers of the equations that were used, each with the variable that it adds up.</param>
internal sealed record UnfoldedCost(Term[] Terms, Int128 Constant, (int Variable, int Equation)[] Sums);

/// <summary>Traces the cost back through the equations that define it and its parts.</summary>
internal static class ObjectiveUnfolding
{
    private const long LargestWeight = 1L << 40;

    public static Term[] Unfold(Affine cost, Constraint[] constraints, IReadOnlyList<IntSet> domains) =>
        Trace(cost, constraints, domains).Terms;

    public static UnfoldedCost Trace(Affine cost, Constraint[] constraints, IReadOnlyList<IntSet> domains)
    {
        if (cost.IsConstant) return new UnfoldedCost([], 0, []);
        var equationOf = LongestSums(cost.Variable, constraints, domains);
        Dictionary<int, long> weights = [];
        List<(int, int)> sums = [];
        Int128 constant = 0;
        Queue<Term> pending = new([new Term(cost.Variable, Math.Sign(cost.Scale))]);
        while (pending.TryDequeue(out var term))
        {
            // Each equation is used once, which also ends any cycle.
            var equation = equationOf.Remove(term.Variable, out int number) ? (Linear)constraints[number] : null;
            if (equation is null || !CanScale(equation, term.Coefficient))
            {
                weights[term.Variable] = checked(weights.GetValueOrDefault(term.Variable) + term.Coefficient);
                continue;
            }
            var own = Array.Find(equation.Terms, part => part.Variable == term.Variable);
            long factor = -term.Coefficient * own.Coefficient;
            sums.Add((term.Variable, number));
            constant -= factor * equation.Constant;
            foreach (var (variable, coefficient) in equation.Terms)
                if (variable != term.Variable) pending.Enqueue(new Term(variable, factor * coefficient));
        }
        var terms = weights.Where(entry => entry.Value != 0).Select(entry => new Term(entry.Key, entry.Value));
        return new UnfoldedCost([.. terms.OrderBy(term => term.Variable)], constant, [.. sums]);
    }

    /// <summary>How far apart the values of a term lie. An absent bound counts as one beyond any variable's.</summary>
    public static double RangeOf(Term term, IntSet domain) =>
        ((double)domain.Max.Saturated - domain.Min.Saturated) * Math.Abs(term.Coefficient);

    private static bool CanScale(Linear equation, long factor) =>
        Limits.Fits(equation.Constant)
        && equation.Terms.All(term => Math.Abs(IntMath.SaturatingProduct(term.Coefficient, factor)) <= LargestWeight);

    /// <summary>For each variable that equations add up, the number of the longest.</summary>
    private static Dictionary<int, int> LongestSums(int cost, Constraint[] constraints, IReadOnlyList<IntSet> domains)
    {
        Dictionary<int, int> equationOf = [];
        for (int number = 0; number < constraints.Length; number++)
        {
            if (constraints[number] is not Linear { Relation: Relation.Equal, IsUnconditional: true } sum) continue;
            int total = TotalOf(sum, cost, domains);
            if (total == 0) continue;
            bool isLongest = !equationOf.TryGetValue(total, out int earlier)
                || sum.Terms.Length > ((Linear)constraints[earlier]).Terms.Length;
            if (isLongest) equationOf[total] = number;
        }
        return equationOf;
    }

    /// <summary>The variable that an equation adds up, or 0: the cost if it is there, else the widest.</summary>
    private static int TotalOf(Linear equation, int cost, IReadOnlyList<IntSet> domains)
    {
        Term widest = default;
        double widestRange = 1;
        foreach (var term in equation.Terms)
        {
            double range = term.Variable == cost ? double.PositiveInfinity : RangeOf(term, domains[term.Variable]);
            if (range <= widestRange) continue;
            widest = term;
            widestRange = range;
        }
        return Math.Abs(widest.Coefficient) == 1 ? widest.Variable : 0;
    }
}
