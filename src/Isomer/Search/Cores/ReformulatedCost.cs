using System.Diagnostics;
using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>The cost as a constant plus variables with positive weights. Merging terms keeps it exact.</summary>
internal sealed class ReformulatedCost
{
    private readonly Kernel kernel;
    private readonly Store store;
    private readonly Dictionary<IntVar, long> weights = [];
    private readonly long constant;

    /// <summary>Any solution will do; it gives the constant.</summary>
    public ReformulatedCost(Kernel kernel, Encoding encoding, Objective objective, long[] solution)
    {
        this.kernel = kernel;
        store = kernel.Store;
        constant = objective.Cost.ValueIn(solution);
        foreach (var (variable, coefficient) in objective.Terms)
        {
            var x = encoding.View(Affine.Of(variable) with { Scale = Math.Sign(coefficient) });
            long weight = Math.Abs(coefficient * objective.Cost.Scale);
            constant -= weight * ((Math.Sign(coefficient) * solution[variable]) - x.Offset);
            weights[x.Var] = weights.GetValueOrDefault(x.Var) + (weight * x.Scale);
        }
    }

    public IReadOnlyDictionary<IntVar, long> Weights => weights;

    public long Bound => constant + weights.Sum(term => term.Value * store.RootMin(term.Key));

    /// <summary>
    /// Moves the least weight among some terms from them to their sum, which is known to reach a floor. Null if the sum
    /// cannot reach it.
    /// </summary>
    public IntVar? Merge(IntVar[] members, long floor)
    {
        var range = IntSet.Range(floor, members.Sum(x => -store.RootMin(-x)));
        if (range.IsEmpty)
        {
            kernel.AddClause();
            return null;
        }
        var sum = store.NewInteger(range);
        kernel.Add(new SumAtMost(store, Lit.True, [.. members.Select(x => new WeightedVar(x, 1)), new(-sum, 1)], 0));
        kernel.Add(new SumAtMost(store, Lit.True, [.. members.Select(x => new WeightedVar(-x, 1)), new(sum, 1)], 0));
        long weight = members.Min(x => weights[x]);
        foreach (var x in members)
        {
            weights[x] -= weight;
            if (weights[x] == 0) weights.Remove(x);
        }
        weights[sum] = weight;
        return sum;
    }

    /// <summary>Keeps each term from rising by more than a ceiling on the cost allows.</summary>
    public void Harden(long ceiling)
    {
        long gap = ceiling - Bound;
        Debug.Assert(gap >= 0);
        // All are computed first, as each fact may raise the root bounds that the gap was measured from.
        var caps = weights.Select(term => ((View)term.Key).AtMost(store.RootMin(term.Key) + (gap / term.Value)));
        foreach (var cap in caps.ToArray())
            if (!kernel.IsRefuted) kernel.AddFact(cap);
        store.Work += 4 * weights.Count;
    }
}
