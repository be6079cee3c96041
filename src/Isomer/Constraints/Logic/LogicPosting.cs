using System.Numerics;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Posts the constraints that are a few clauses.</summary>
internal sealed class LogicPosting(Kernel kernel, Encoding encoding, ExclusionCliques exclusions)
{
    private const int LongestDirectParity = 4, LargestValueWiseMembership = 256;

    private readonly Store store = kernel.Store;

    public void Post(Clause clause)
    {
        if (clause is { IsUnconditional: true, Conditions: [var a, var b] })
        {
            exclusions.Add(encoding.Literal(!a), encoding.Literal(!b));
            return;
        }
        var literals = new Lit[clause.Conditions.Length + 1];
        var guard = encoding.Literal(clause.Guard);
        for (int i = 0; i < clause.Conditions.Length; i++)
        {
            literals[i] = encoding.Literal(clause.Conditions[i]);
            if (clause.IsEquivalence) kernel.AddClause(!literals[i], guard);
        }
        literals[^1] = !guard;
        kernel.AddClause(literals);
    }

    /// <summary>Presolve has made the guard of an equivalence one of the conditions.</summary>
    public void Post(Parity parity)
    {
        Queue<Lit> literals = new(parity.Conditions.Select(encoding.Literal));
        while (literals.Count > LongestDirectParity)
        {
            var partial = store.NewLiteral();
            PostParity(Lit.True, literals.Dequeue(), literals.Dequeue(), literals.Dequeue(), !partial);
            literals.Enqueue(partial);
        }
        PostParity(encoding.Literal(parity.Guard), [.. literals]);
    }

    public void Post(Membership membership, IntSet domain)
    {
        var (operand, guard) = (membership.Operand, encoding.Literal(membership.Guard));
        var inside = domain.Intersect(membership.Values.Preimage(operand.Scale, operand.Offset));
        var x = encoding.View(operand.Variable);
        bool valueWise = domain.Count <= LargestValueWiseMembership;
        PostMembership(guard, x, inside, valueWise);
        if (membership.IsEquivalence) PostMembership(!guard, x, domain.Except(inside), valueWise);
    }

    private void PostParity(Lit guard, params ReadOnlySpan<Lit> literals)
    {
        Span<Lit> clause = [.. literals, !guard];
        for (uint trueOnes = 0; trueOnes < 1u << literals.Length; trueOnes++)
        {
            if (BitOperations.PopCount(trueOnes) % 2 == 1) continue;
            for (int i = 0; i < literals.Length; i++) clause[i] = (trueOnes >> i & 1) == 1 ? !literals[i] : literals[i];
            kernel.AddClause(clause);
        }
    }

    private void PostMembership(Lit guard, View x, IntSet values, bool valueWise)
    {
        if (values.IsEmpty)
        {
            kernel.AddClause(!guard);
            return;
        }
        if (values.Min.Fits) kernel.AddClause(!guard, store.Literal(x.AtLeast(values.Min.Value)));
        if (values.Max.Fits) kernel.AddClause(!guard, store.Literal(x.AtMost(values.Max.Value)));
        if (valueWise)
        {
            var literals = store.Encode(x);
            foreach (var (value, literal) in literals)
                if (value > values.Min && value < values.Max && !values.Contains(value)) kernel.AddClause(!guard, !literal);
            kernel.AddClause([!guard, .. literals.Where(entry => values.Contains(entry.Value)).Select(entry => entry.Literal)]);
            return;
        }
        var parts = values.Intervals;
        for (int i = 1; i < parts.Length; i++)
            kernel.AddClause(!guard, store.Literal(x.AtMost(parts[i - 1].Max.Value)), store.Literal(x.AtLeast(parts[i].Min.Value)));
    }
}
