using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Restates common inferences as steps, for <see cref="PositiveCycleDetector"/>.</summary>
internal static class Steps
{
    /// <summary>The step by which one view is at least another, if they have one scale.</summary>
    public static Step? Between(View source, View target)
    {
        if (source.Scale != target.Scale) return null;
        return new Step(source.Var, IntMath.CeilDiv((Int128)source.Offset - target.Offset, target.Scale));
    }

    /// <summary>In a sum that capped a term, the step from the term of equal weight that rose last.</summary>
    public static Step? InSum(
        Lit guard, WeightedVar[] terms, Int128 limit, int capped, Snapshot then, Reason conditions)
    {
        if (capped < 0) return null;
        int source = -1;
        int latest = -1;
        for (int i = 0; i < terms.Length; i++)
        {
            if (i == capped || terms[i].Weight != terms[capped].Weight) continue;
            int change = then.LastChange(terms[i].Var);
            if (change <= latest) continue;
            source = i;
            latest = change;
        }
        if (source < 0) return null;
        conditions.Add(guard);
        for (int i = 0; i < terms.Length; i++)
        {
            if (i == capped || i == source) continue;
            var bound = new Atom(terms[i].Var, then.Min(terms[i].Var));
            conditions.Add(bound);
            limit -= Math.BigMul(terms[i].Weight, bound.Bound);
        }
        return new Step(terms[source].Var, -IntMath.FloorDiv(limit, terms[source].Weight));
    }
}
