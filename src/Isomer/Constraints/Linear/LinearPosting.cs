using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>
/// Posts each sum in the cheapest form that is exact: clauses, an edge of the difference graph, or a propagator.
/// </summary>
internal sealed class LinearPosting(Kernel kernel, Encoding encoding)
{
    // Finding the common factors takes time in the square of a sum's length.
    private const int LongestSumWithDivisibility = 8;
    private const long WidthThatMayCreep = 1 << 22;

    private readonly Store store = kernel.Store;
    private readonly Tuning tuning = kernel.Tuning;
    private readonly List<Difference> differences = [];

    public void Post(Linear linear)
    {
        var guard = encoding.Literal(linear.Guard);
        var sum = Array.ConvertAll(linear.Terms, term => (encoding.View(term.Variable), term.Coefficient));
        var (terms, constant) = Normalise(sum, linear.Constant);
        var negatedGuard = linear.IsEquivalence ? !guard : Lit.False;
        switch (linear.Relation)
        {
            case Relation.AtMost:
                PostAtMost(guard, terms, constant);
                if (linear.IsEquivalence) PostAtMost(negatedGuard, Negate(terms), -constant - 1);
                break;
            case Relation.Equal:
                if (linear.IsUnconditional && linear.PrefersDomainPropagation && TryTabulate(terms, constant)) break;
                PostEqual(guard, terms, constant);
                PostNotEqual(negatedGuard, terms, constant);
                break;
            case Relation.NotEqual:
                PostEqual(negatedGuard, terms, constant);
                PostNotEqual(guard, terms, constant);
                break;
        }
    }

    /// <summary>Posts Σ coefficient · operand ≤ limit, under a guard if there is one.</summary>
    public void PostAtMost((View Operand, long Coefficient)[] sum, long limit, Lit? guard = null)
    {
        var (terms, constant) = Normalise(sum, limit);
        PostAtMost(guard ?? Lit.True, terms, constant);
    }

    /// <summary>Posts Σ coefficient · operand = 0.</summary>
    public void PostZero((View Operand, long Coefficient)[] sum)
    {
        PostAtMost(sum, 0);
        PostAtMost(Array.ConvertAll(sum, term => (term.Operand, -term.Coefficient)), 0);
    }

    /// <summary>Posts guard → x = y as a clause for each value.</summary>
    public void PostSameValue(Lit guard, View x, View y)
    {
        foreach (var (value, literal) in store.Encode(x)) kernel.AddClause(!guard, !literal, store.Equality(y, value));
        foreach (var (value, literal) in store.Encode(y)) kernel.AddClause(!guard, !literal, store.Equality(x, value));
    }

    /// <summary>Adds the one propagator for all the differences posted.</summary>
    public void Finish()
    {
        encoding.Orders.AddRange(differences.Where(difference => difference.Guard != Lit.True));
        if (differences.Count > 0) kernel.Add(new DifferenceGraph(store, differences));
    }

    private static WeightedVar[] Negate(WeightedVar[] terms) =>
        Array.ConvertAll(terms, term => term with { Var = -term.Var });

    /// <summary>Distinct variables with positive weights.</summary>
    private static (WeightedVar[] Terms, Int128 Constant) Normalise(
        (View Operand, long Coefficient)[] sum, Int128 constant)
    {
        var terms = new WeightedVar[sum.Length];
        int count = 0;
        foreach (var (x, coefficient) in sum)
        {
            if (x.Offset != 0) constant -= Math.BigMul(coefficient, x.Offset);
            if (x.Var.Positive == IntVar.Zero) continue;
            terms[count++] = new(x.Var.Positive, x.Scale * (x.Var.IsNegated ? -coefficient : coefficient));
        }
        terms.AsSpan(0, count).Sort(static (a, b) => a.Var.Id - b.Var.Id);
        int kept = 0;
        long weight = 0;
        for (int i = 0; i < count; i++)
        {
            var x = terms[i].Var;
            weight += terms[i].Weight;
            if (i + 1 < count && terms[i + 1].Var == x) continue;
            if (weight != 0) terms[kept++] = weight > 0 ? new(x, weight) : new(-x, -weight);
            weight = 0;
        }
        Array.Resize(ref terms, kept);
        return (terms, constant);
    }

    private void PostAtMost(Lit guard, WeightedVar[] terms, Int128 limit)
    {
        if (guard == Lit.False) return;
        if (IsDifference(terms) && Limits.Fits(limit))
        {
            long offset = -IntMath.FloorDiv((long)limit, terms[0].Weight);
            differences.Add(new Difference(guard, terms[0].Var, -terms[1].Var, offset));
        }
        else if (FitsIn64Bits(terms, limit))
        {
            PostNarrowSum(guard, terms, (long)limit);
        }
        else
        {
            kernel.Add(new WideSumAtMost(guard, terms, limit));
        }
    }

    private void PostNarrowSum(Lit guard, WeightedVar[] terms, long limit)
    {
        if (terms.Length == 0) kernel.AddClause(!guard, limit >= 0 ? Lit.True : Lit.False);
        else if (terms.Length == 1) kernel.AddClause(!guard, AtMost(terms[0], limit));
        else if (terms.Length == 2 && store.IsBoolean(terms[0].Var)) PostByCases(guard, terms[0], terms[1], limit);
        else if (terms.Length == 2 && store.IsBoolean(terms[1].Var)) PostByCases(guard, terms[1], terms[0], limit);
        else kernel.Add(new SumAtMost(store, guard, [.. terms], limit, tuning) { TinySteps = TinyStepsFor(terms) });
    }

    private TinySteps? TinyStepsFor(WeightedVar[] terms)
    {
        foreach (var (x, _) in terms)
            if (store.Max(x) - store.Min(x) >= WidthThatMayCreep) return new(kernel, tuning.MostTinyStepsOfASum);
        return null;
    }

    private bool IsDifference(WeightedVar[] terms) =>
        terms is [var x, var y] && x.Weight == y.Weight && !store.IsBoolean(x.Var) && !store.IsBoolean(y.Var);

    // The margin leaves room for the differences of two such sums, which slacks and reasons compute.
    private bool FitsIn64Bits(WeightedVar[] terms, Int128 limit)
    {
        var magnitude = Int128.Abs(limit);
        foreach (var (x, weight) in terms) magnitude += Math.BigMul(weight, Math.Max(-store.Min(x), store.Max(x)) + 1);
        return magnitude < Limits.Value / 2;
    }

    private Lit AtMost(WeightedVar term, long limit) =>
        store.Literal(((View)term.Var).AtMost(IntMath.FloorDiv(limit, term.Weight)));

    private void PostByCases(Lit guard, WeightedVar boolean, WeightedVar other, long limit)
    {
        long whenLow = limit + (boolean.Var.IsNegated ? boolean.Weight : 0);
        kernel.AddClause(!guard, AtMost(other, whenLow));
        kernel.AddClause(!guard, !Store.LiteralOfBoolean(boolean.Var), AtMost(other, whenLow - boolean.Weight));
    }

    private void PostEqual(Lit guard, WeightedVar[] terms, Int128 constant)
    {
        if (guard == Lit.False) return;
        PostAtMost(guard, terms, constant);
        PostAtMost(guard, Negate(terms), -constant);
        if (guard == Lit.True && MayCreep(terms)) kernel.Add(new Divisibility(terms, constant));
        if (!TrySplit(terms, constant, out var x, out var y)) return;
        long size = Math.Max(store.Size(x.Var), store.Size(y.Var));
        if (size <= tuning.LargestEqualityInClauses) PostSameValue(guard, x, y);
    }

    /// <summary>Two wide terms that both move in steps push each other's bounds a step at a time.</summary>
    private bool MayCreep(WeightedVar[] terms)
    {
        if (terms.Length > LongestSumWithDivisibility) return false;
        int wide = 0;
        foreach (var (x, weight) in terms)
            if (weight > 1 && store.Max(x) - store.Min(x) >= tuning.NarrowestCongruentDomain) wide++;
        return wide >= 2;
    }

    private void PostNotEqual(Lit guard, WeightedVar[] terms, Int128 constant)
    {
        if (guard == Lit.False) return;
        if (!TrySplit(terms, constant, out var x, out var y))
        {
            kernel.Add(new SumNotEqual(guard, terms, constant));
            return;
        }
        if (store.Size(x.Var) > store.Size(y.Var)) (x, y) = (y, x);
        if (store.Size(x.Var) <= tuning.LargestDisequalityInClauses)
        {
            foreach (var (value, literal) in store.Encode(x))
                kernel.AddClause(!guard, !literal, !store.Equality(y, value));
            return;
        }
        bool makesLiterals = store.Size(y.Var) <= tuning.LargestEncodedDisequality;
        if (store.Size(y.Var) <= tuning.LargestEagerDomain)
        {
            store.EnsureEncoded(x.Var);
            store.EnsureEncoded(y.Var);
        }
        kernel.Add(new NotEqual(guard, x, y, makesLiterals));
    }

    /// <summary>Restates a sum of two terms, compared with a constant, as a comparison of two views.</summary>
    private bool TrySplit(WeightedVar[] terms, Int128 constant, out View left, out View right)
    {
        left = default;
        right = default;
        if (terms is not [var x, var y] || Math.Max(x.Weight, y.Weight) > int.MaxValue) return false;
        if (!FitsIn64Bits(terms, constant)) return false;
        left = new View(x.Var, (int)x.Weight, 0);
        right = new View(-y.Var, (int)y.Weight, (long)constant);
        return true;
    }

    /// <summary>Posts an equation in three small variables, such as the index of a matrix, as a table.</summary>
    private bool TryTabulate(WeightedVar[] terms, Int128 constant)
    {
        if (terms.Length != 3 || !FitsIn64Bits(terms, constant)) return false;
        WeightedVar[] bySize = [.. terms.OrderBy(term => store.Size(term.Var))];
        var x = bySize[0];
        var y = bySize[1];
        var z = bySize[2];
        long pairs = IntMath.SaturatingProduct(store.Size(x.Var), store.Size(y.Var));
        if (Math.Max(pairs, store.Size(z.Var)) > tuning.MostTabulatedSums) return false;
        List<long> cells = [];
        foreach (long first in store.Values(x.Var))
        {
            foreach (long second in store.Values(y.Var))
            {
                long rest = (long)constant - (x.Weight * first) - (y.Weight * second);
                var (third, remainder) = Math.DivRem(rest, z.Weight);
                if (remainder == 0 && store.Contains(z.Var, third)) cells.AddRange(first, second, third);
            }
        }
        TableClauses.Post(kernel, [x.Var, y.Var, z.Var], [.. cells]);
        return true;
    }
}
