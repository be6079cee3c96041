using Isomer.Engine;
using Isomer.Evaluation;
using Isomer.Lp;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Membership of a constant set, which is a domain if unconditional and a few clauses otherwise.</summary>
internal sealed class MembershipFamily : Family<Membership>
{
    protected override Constraint? Simplify(Membership membership, Workspace workspace)
    {
        var variables = workspace.Variables;
        var operand = variables.Resolve(membership.Operand);
        var guard = variables.Resolve(membership.Guard);
        if (operand.IsConstant)
            return LogicRules.WithBody(membership, Condition.Of(membership.Values.Contains(operand.Offset)));
        var x = Affine.Of(operand.Variable);
        var values = membership.Values.Preimage(operand.Scale, operand.Offset);
        if (guard.Variable == 0)
        {
            if (guard == Condition.True) variables.RestrictEventually(x.Variable, values);
            else if (membership.IsEquivalence) variables.RestrictEventually(x.Variable, values.Complement());
            return null;
        }
        var domain = variables.Domain(x.Variable);
        var inside = domain.Intersect(values);
        if (AsCondition(x, inside, domain) is { } body) return LogicRules.WithBody(membership, body);
        return membership with { Operand = x, Values = inside, Guard = guard };
    }

    protected override void Evaluate(Membership membership, EvaluatorBuilder gates) =>
        LogicGates.Add(membership, gates);

    protected override void Relax(Membership membership, RelaxationBuilder lp) => LogicRows.Add(membership, lp);

    protected override void Post(Membership membership, Poster poster)
    {
        var operand = membership.Operand;
        var guard = poster.Encoding.Literal(membership.Guard);
        var domain = poster.Model.Domains[operand.Variable];
        var inside = domain.Intersect(membership.Values.Preimage(operand.Scale, operand.Offset));
        var x = poster.Encoding.View(operand.Variable);
        bool byValue = domain.Count <= poster.Tuning.LargestMembershipByValue;
        PostImplication(poster.Kernel, guard, x, inside, byValue);
        if (!membership.IsEquivalence) return;
        var outside = byValue ? domain.Except(inside) : inside.Complement().Intersect(domain.Min, domain.Max);
        PostImplication(poster.Kernel, !guard, x, outside, byValue);
    }

    protected override int? HashBody(Membership membership) =>
        HashCode.Combine(membership.Operand, Sequences.Hash(membership.Values.Intervals));

    protected override bool HaveSameBody(Membership first, Membership second) =>
        first.Operand == second.Operand && first.Values.SetEquals(second.Values);

    /// <summary>The one comparison that tells a part of a domain from the rest, if there is one.</summary>
    private static Condition? AsCondition(Affine x, IntSet inside, IntSet domain)
    {
        if (inside.IsEmpty) return Condition.False;
        if (inside.IsSingleton) return x.EqualTo(inside.Min.Value);
        // The rest of the domain may be far larger than this part, so it is computed only if it can matter.
        if (inside.Min > domain.Min && inside.Max < domain.Max) return null;
        var outside = domain.Except(inside);
        if (outside.IsEmpty) return Condition.True;
        if (outside.IsSingleton) return !x.EqualTo(outside.Min.Value);
        if (inside.Max < outside.Min) return x.AtMost(inside.Max.Value);
        if (inside.Min > outside.Max) return x.AtLeast(inside.Min.Value);
        return null;
    }

    private static void PostImplication(Kernel kernel, Lit guard, View x, IntSet values, bool byValue)
    {
        if (values.IsEmpty)
        {
            kernel.AddClause(!guard);
            return;
        }
        var store = kernel.Store;
        if (values.Min.Fits) kernel.AddClause(!guard, store.Literal(x.AtLeast(values.Min.Value)));
        if (values.Max.Fits) kernel.AddClause(!guard, store.Literal(x.AtMost(values.Max.Value)));
        if (byValue)
        {
            List<Lit> members = [];
            foreach (var (value, literal) in store.Encode(x))
            {
                if (values.Contains(value)) members.Add(literal);
                else if (value > values.Min && value < values.Max) kernel.AddClause(!guard, !literal);
            }
            kernel.AddClause([!guard, .. members]);
            return;
        }
        var parts = values.Intervals;
        for (int i = 1; i < parts.Length; i++)
        {
            var belowGap = store.Literal(x.AtMost(parts[i - 1].Max.Value));
            var aboveGap = store.Literal(x.AtLeast(parts[i].Min.Value));
            kernel.AddClause(!guard, belowGap, aboveGap);
        }
    }
}
