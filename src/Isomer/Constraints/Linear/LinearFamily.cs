using Isomer.Evaluation;
using Isomer.Lp;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Sums. Other families state sums too, so the rules and the posting are objects that all can reach.</summary>
internal sealed class LinearFamily : Family<Linear>
{
    // Scaling heavier sums by a view could take their coefficients beyond 64 bits.
    private const long LargestScalableWeight = 1L << 32;

    protected override void Prepare(Linear linear, Variables variables)
    {
        if (linear is { Relation: Relation.NotEqual, IsUnconditional: true, Terms.Length: 2 })
            foreach (var term in linear.Terms) variables.KeepValues(term.Variable);
        ulong weight = 0;
        foreach (var term in linear.Terms) weight += (ulong)Math.Abs(term.Coefficient);
        if (weight <= LargestScalableWeight) return;
        foreach (var term in linear.Terms) variables.ForbidScaling(term.Variable);
    }

    protected override Constraint? Simplify(Linear linear, Workspace workspace) => workspace.Linears.Simplify(linear);

    protected override void Evaluate(Linear linear, EvaluatorBuilder gates) => LinearGates.Add(linear, gates);

    protected override void Relax(Linear linear, RelaxationBuilder lp) => LinearRows.Add(linear, lp);

    protected override void Post(Linear linear, Poster poster) => poster.Linears.Post(
        poster.Tables.IsPrivateIndex(linear) ? linear with { PrefersDomainPropagation = false } : linear);

    protected override int? HashBody(Linear linear) => HashCode.Combine(Sequences.Hash(linear.Terms), linear.Constant);

    protected override bool HaveSameBody(Linear first, Linear second) =>
        first.Relation == second.Relation
        && first.Constant == second.Constant
        && Sequences.AreEqual(first.Terms, second.Terms);
}
