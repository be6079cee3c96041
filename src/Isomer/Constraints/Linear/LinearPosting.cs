using Isomer.Collections;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Posts each sum in the cheapest form that is exact: clauses, an edge of the difference graph, or a propagator.</summary>
internal sealed class LinearPosting(Kernel kernel, Encoding encoding)
{
    // Domain sizes up to which two variables are compared value by value, and up to which they get literals at all.
    private const int LargestEqualityInClauses = 32, LargestDisequalityInClauses = 12, LargestEncodedDisequality = 1000;
    private const int MostTabulatedPairs = 20_000;

    private readonly Store store = kernel.Store;
    private readonly List<Difference> differences = [];

    public void Post(Linear linear)
    {
        var guard = encoding.Literal(linear.Guard);
        var (terms, constant) =
            Normalise(Array.ConvertAll(linear.Terms, term => (encoding.View(term.Variable), term.Coefficient)), linear.Constant);
        if (linear.Relation == Relation.AtMost)
        {
            PostAtMost(guard, terms, constant);
            if (linear.IsEquivalence) PostAtMost(!guard, Negate(terms), -constant - 1);
            return;
        }
        if (linear is { Relation: Relation.Equal, IsUnconditional: true, PrefersDomainPropagation: true } && TryTabulate(terms, constant))
            return;
        var (whenEqual, whenNotEqual) = (guard, linear.IsEquivalence ? !guard : Lit.False);
        if (linear.Relation == Relation.NotEqual) (whenEqual, whenNotEqual) = (whenNotEqual, whenEqual);
        PostEqual(whenEqual, terms, constant);
        PostNotEqual(whenNotEqual, terms, constant);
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
        foreach (var (one, other) in (ReadOnlySpan<(View, View)>)[(x, y), (y, x)])
            foreach (var (value, literal) in store.Encode(one)) kernel.AddClause(!guard, !literal, store.Equality(other, value));
    }

    /// <summary>Adds the one propagator for all the differences posted.</summary>
    public void Finish()
    {
        encoding.Orders.AddRange(differences.Where(difference => difference.Guard != Lit.True));
        if (differences.Count > 0) kernel.Add(new DifferenceGraph(differences));
    }

    private static WeightedVar[] Negate(WeightedVar[] terms) => Array.ConvertAll(terms, term => term with { Var = -term.Var });

    /// <summary>Distinct variables with positive weights.</summary>
    private static (WeightedVar[] Terms, Int128 Constant) Normalise((View Operand, long Coefficient)[] sum, Int128 constant)
    {
        var signed = new WeightedVar[sum.Length];
        int count = 0;
        foreach (var (x, coefficient) in sum)
        {
            if (x.Offset != 0) constant -= Math.BigMul(coefficient, x.Offset);
            if (x.Var.Positive != IntVar.Zero)
                signed[count++] = new(x.Var.Positive, x.Scale * (x.Var.IsNegated ? -coefficient : coefficient));
        }
        signed.AsSpan(0, count).Sort(static (a, b) => a.Var.Id - b.Var.Id);
        int kept = 0;
        for (int i = 0; i < count;)
        {
            var (x, weight) = signed[i++];
            for (; i < count && signed[i].Var == x; i++) weight += signed[i].Weight;
            if (weight != 0) signed[kept++] = weight > 0 ? new(x, weight) : new(-x, -weight);
        }
        return (kept == signed.Length ? signed : signed[..kept], constant);
    }

    private void PostAtMost(Lit guard, WeightedVar[] terms, Int128 limit)
    {
        if (guard == Lit.False) return;
        if (terms is [var (x, a), var (y, b)] && a == b && Limits.Fits(limit) && !store.IsBoolean(x) && !store.IsBoolean(y))
            differences.Add(new Difference(guard, x, -y, -IntMath.FloorDiv((long)limit, a)));
        else if (!FitsIn64Bits(terms, limit)) kernel.Add(new WideSumAtMost(guard, terms, limit));
        else if (terms.Length == 0) kernel.AddClause(!guard, limit >= 0 ? Lit.True : Lit.False);
        else if (terms.Length == 1) kernel.AddClause(!guard, AtMost(terms[0], (long)limit));
        else if (terms.Length == 2 && store.IsBoolean(terms[0].Var)) PostByCases(guard, terms[0], terms[1], (long)limit);
        else if (terms.Length == 2 && store.IsBoolean(terms[1].Var)) PostByCases(guard, terms[1], terms[0], (long)limit);
        else kernel.Add(new SumAtMost(store, guard, [.. terms], (long)limit));
    }

    // The margin leaves room for the differences of two such sums, which slacks and reasons compute.
    private bool FitsIn64Bits(WeightedVar[] terms, Int128 limit)
    {
        var magnitude = Int128.Abs(limit);
        foreach (var (x, weight) in terms) magnitude += Math.BigMul(weight, Math.Max(-store.Min(x), store.Max(x)) + 1);
        return magnitude < Limits.Value / 2;
    }

    private Lit AtMost(WeightedVar term, long limit) => store.Literal(((View)term.Var).AtMost(IntMath.FloorDiv(limit, term.Weight)));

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
        if (AsTwoSides(terms, constant) is var (x, y) && Math.Max(store.Size(x.Var), store.Size(y.Var)) <= LargestEqualityInClauses)
            PostSameValue(guard, x, y);
    }

    private void PostNotEqual(Lit guard, WeightedVar[] terms, Int128 constant)
    {
        if (guard == Lit.False) return;
        if (AsTwoSides(terms, constant) is not var (x, y))
        {
            kernel.Add(new SumNotEqual(guard, terms, constant));
            return;
        }
        if (store.Size(x.Var) > store.Size(y.Var)) (x, y) = (y, x);
        if (store.Size(x.Var) <= LargestDisequalityInClauses)
        {
            foreach (var (value, literal) in store.Encode(x)) kernel.AddClause(!guard, !literal, !store.Equality(y, value));
            return;
        }
        bool encode = store.Size(y.Var) <= LargestEncodedDisequality;
        if (encode)
        {
            store.EnsureEncoded(x.Var);
            store.EnsureEncoded(y.Var);
        }
        kernel.Add(new NotEqual(guard, x, y, encode));
    }

    /// <summary>A sum of two terms, compared with a constant, as a comparison of two views.</summary>
    private (View, View)? AsTwoSides(WeightedVar[] terms, Int128 constant)
    {
        if (terms is not [var (x, a), var (y, b)] || Math.Max(a, b) > int.MaxValue || !FitsIn64Bits(terms, constant)) return null;
        return (new View(x, (int)a, 0), new View(-y, (int)b, (long)constant));
    }

    /// <summary>Posts an equation in three small variables, such as the index of a matrix, as the table of its solutions.</summary>
    private bool TryTabulate(WeightedVar[] terms, Int128 constant)
    {
        if (terms.Length != 3 || !FitsIn64Bits(terms, constant)) return false;
        WeightedVar[] bySize = [.. terms.OrderBy(term => store.Size(term.Var))];
        var (x, y, z) = (bySize[0], bySize[1], bySize[2]);
        if (IntMath.SaturatingProduct(store.Size(x.Var), store.Size(y.Var)) > MostTabulatedPairs || store.Size(z.Var) > MostTabulatedPairs)
            return false;
        List<long> cells = [];
        foreach (long first in store.Values(x.Var))
        {
            foreach (long second in store.Values(y.Var))
            {
                var (third, remainder) = Math.DivRem((long)constant - (x.Weight * first) - (y.Weight * second), z.Weight);
                if (remainder == 0 && store.Contains(z.Var, third)) cells.AddRange(first, second, third);
            }
        }
        TableClauses.Post(kernel, [x.Var, y.Var, z.Var], [.. cells]);
        return true;
    }
}
