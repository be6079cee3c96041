using System.Diagnostics;
using Isomer.Engine;
using Isomer.Evaluation;
using Isomer.Lp;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>
/// The soft all_different and global cardinality. Presolve spells the violation out, which is all that the analyses,
/// the relaxation and local search see. The constraint itself stays as an implied one, for its bound.
/// </summary>
internal sealed class SoftCardinalityFamily : Family<SoftCardinality>
{
    protected override Constraint? Simplify(SoftCardinality soft, Workspace workspace)
    {
        var variables = workspace.Variables;
        soft = soft with { Operands = variables.Resolve(soft.Operands), Violation = variables.Resolve(soft.Violation) };
        if (!soft.IsImplied) new ViolationTerms(workspace, soft).State();
        return soft.Operands.Count(x => !x.IsConstant) < 2 ? null : soft with { IsImplied = true };
    }

    protected override void Evaluate(SoftCardinality soft, EvaluatorBuilder gates) => Debug.Assert(soft.IsImplied);

    protected override void Relax(SoftCardinality soft, RelaxationBuilder lp) => Debug.Assert(soft.IsImplied);

    protected override void Post(SoftCardinality soft, Poster poster)
    {
        Debug.Assert(soft.IsImplied);
        if (poster.Tuning.ViolationBoundReward == 0) return;
        var store = poster.Store;
        var operands = poster.Encoding.Views(soft.Operands);
        if (soft.Quotas is null) operands = WithoutWide(operands, poster);
        var cover = new ValueIndex(soft.Quotas?.Select(quota => quota.Value) ?? operands.SelectMany(store.Values));
        var choices = Array.ConvertAll(operands, x => cover.ChoicesOf(poster.Kernel, x, mostOutside: 0));
        var graph = new ValueGraph(store, cover.Values, choices);
        var quotasOf = soft.Quotas?.ToLookup(quota => Array.BinarySearch(cover.Values, quota.Value));
        var bound = new ViolationBound(poster.Kernel, operands, graph, poster.Encoding.View(soft.Violation), CostOf);
        poster.Kernel.Add(bound);

        // A free search starts from a cheapest flow, which it would otherwise near one unit at a time.
        bound.Minimise();
        foreach (var (operand, x) in operands.Index().Where(entry => store.HasRootBounds(entry.Item)))
        {
            var isTaken = graph.ChoiceOf(operand).IsUsed;
            poster.Encoding.Suggest(x, Array.Find(choices[operand], choice => choice.Literal == isTaken).Value);
        }

        long CostOf(int value, int load) => quotasOf is null
            ? ViolationTerms.PairsAmong(load)
            : quotasOf[value].Sum(quota => Math.Max(0, quota.Low - load) + Math.Max(0, load - quota.High));
    }

    /// <summary>The pairs among some operands bound those among all, and a wide one can seldom add any.</summary>
    private static View[] WithoutWide(View[] operands, Poster poster)
    {
        var tuning = poster.Tuning;
        long widest = Math.Max(tuning.LargestEagerDomain, (long)tuning.EagerValuesPerOperand * operands.Length);
        long affordable = Encoding.MostLiteralsPerConstraint / operands.Length;
        return Array.FindAll(operands, x => poster.Store.Size(x.Var) <= Math.Min(widest, affordable));
    }
}
