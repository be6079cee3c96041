using Isomer.Constraints;
using Isomer.Modeling;

namespace Isomer.Presolve;

/// <summary>
/// Bounds the unbounded variables of polynomials. Far enough out, the lower powers of a variable amount to less than
/// half of its highest, and further in to less than a constant. So a sum implies one that has only the highest powers.
/// </summary>
internal sealed class LeadingPowers(Workspace workspace, Monomials monomials)
{
    private const long LargestWeight = 1 << 30;

    private readonly Variables variables = workspace.Variables;

    public void Apply()
    {
        foreach (var stated in workspace.Constraints.OfType<Linear>().ToArray())
        {
            if (!stated.IsUnconditional || stated.Relation == Relation.NotEqual) continue;
            if (stated.Terms.Count(term => !variables.Domain(term.Variable).IsBounded) < 2) continue;
            if (stated.Terms.Sum(term => Math.Abs((double)term.Coefficient)) > LargestWeight) continue;
            var linear = workspace.Linears.Resolve(stated);
            Derive(linear);
            if (linear.Relation == Relation.Equal) Derive(linear.Mirror());
        }
    }

    /// <summary>The most by which the lower powers can exceed half of the highest, saturated.</summary>
    private static long Excess(long leading, long lower, long degree)
    {
        long radius = IntMath.CeilDiv(2 * lower, Math.Abs(leading));
        return IntMath.SaturatingProduct(lower, IntMath.SaturatingPower(radius, degree - 1)!.Value);
    }

    /// <summary>Takes the sum as at most its constant. What it adds is twice the implied inequality.</summary>
    private void Derive(Linear linear)
    {
        List<Term> terms = [];
        List<Monomial> highest = [];
        var constant = 2 * linear.Constant;
        bool hasOpenSign = false;
        foreach (var group in linear.Terms.GroupBy(term => MonomialOf(term).Base))
        {
            Monomial[] parts = [.. group.Select(MonomialOf)];
            long degree = parts.Max(part => part.Exponent);
            long leading = parts.Where(part => part.Exponent == degree).Sum(part => part.Coefficient);
            long lower = parts.Where(part => part.Exponent < degree).Sum(part => Math.Abs(part.Coefficient));
            if (lower == 0 || variables.Domain(group.Key.Variable).IsBounded)
            {
                terms.AddRange(group.Select(term => term with { Coefficient = 2 * term.Coefficient }));
                continue;
            }
            if (leading == 0 || Math.Abs(leading) > LargestWeight) return;
            if (leading < 0 && long.IsEvenInteger(degree)) return;
            long excess = Excess(leading, lower, degree);
            if (!Limits.Fits(excess)) return;
            // The inequality needs a highest power that is not negative.
            hasOpenSign |= long.IsOddInteger(degree) && variables.Min(leading > 0 ? group.Key : -group.Key) < 0;
            highest.Add(new(leading, group.Key, degree));
            constant += 2 * excess;
        }
        if (highest.Count == 0) return;
        if (hasOpenSign)
        {
            if (highest is [var only]) BoundOddPower(only, terms, constant);
            return;
        }
        foreach (var (coefficient, x, degree) in highest)
            terms.Add(new Term(monomials.NewPower(x, degree).Variable, coefficient));
        workspace.Add(new Linear([.. terms], Relation.AtMost, constant));
    }

    /// <summary>Either the power is negative, or the inequality holds.</summary>
    private void BoundOddPower(Monomial power, List<Term> others, Int128 limit)
    {
        foreach (var (variable, coefficient) in others)
        {
            var end = coefficient > 0 ? variables.Domain(variable).Min : variables.Domain(variable).Max;
            if (!end.Fits) return;
            limit -= Math.BigMul(coefficient, end.Value);
        }
        double root = Math.Pow(Math.Max(0, (double)limit / Math.Abs(power.Coefficient)), 1.0 / power.Exponent);
        variables.Restrict(power.Coefficient > 0 ? power.Base : -power.Base, Bound.MinusInfinity, (long)root + 1);
    }

    private Monomial MonomialOf(Term term)
    {
        var monomial = monomials.Of(Affine.Of(term.Variable));
        return monomial with { Coefficient = monomial.Coefficient * term.Coefficient };
    }
}
