using Isomer.Engine;
using Isomer.Lp;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Builds the linear relaxation of a presolved model, and ties it to a kernel.</summary>
internal static class ModelRelaxation
{
    public static Relaxation Build(Model model, Tuning tuning, CancellationToken cancellation = default)
    {
        var lp = new RelaxationBuilder(model, tuning);
        List<int> scope = [];
        // If the relaxation fills up, it is the rows of the other constraints that it can best do without.
        foreach (var constraint in model.Constraints.OrderBy(constraint => !IsPlainSum(constraint)))
        {
            cancellation.ThrowIfCancellationRequested();
            if (!lp.IsFull) Families.Of(constraint).Relax(constraint, lp);
            if (constraint is FloatSum || model.Floats.Length == 0) continue;
            constraint.CollectVariables(scope);
            foreach (int variable in scope.Where(lp.IsFloat))
            {
                lp.Keep(lp.ColumnOf(variable));
                lp.HasAllFloatConstraints = false;
            }
        }
        ConeEstimator.AddAll(lp);
        return lp.Build();
    }

    /// <summary>Adds the relaxation's propagator to a kernel that has loaded the model and is at its root.</summary>
    public static LpPropagator Post(
        Kernel kernel, Encoding encoding, Model model, LpStatistics statistics,
        CancellationToken cancellation = default)
    {
        var relaxation = Build(model, kernel.Tuning, cancellation);
        ColumnView? cost = null;
        if (model.Objective is { Cost: { IsConstant: false } goal } objective)
        {
            var variable = new Affine(goal.Variable, Math.Sign(goal.Scale), 0);
            cost = ColumnView.Of(encoding.View(variable), objective.RealCost.IsOrdinal);
        }
        var views = Array.ConvertAll(relaxation.Columns, ViewOf);
        var propagator = new LpPropagator(kernel, relaxation, views, cost, statistics, cancellation);
        kernel.Add(propagator);
        return propagator;

        ColumnView ViewOf(Column column)
        {
            var x = encoding.View(column.Variable);
            if (column.Kind != ColumnKind.Indicator) return ColumnView.Of(x, column.Kind == ColumnKind.Continuous);
            return ColumnView.Of(column.Meaning.Comparison == Comparison.AtLeast
                ? x.AtLeast(column.Meaning.Value)
                : kernel.Store.AtomOf(encoding.Literal(column.Meaning)));
        }
    }

    private static bool IsPlainSum(Constraint constraint) => constraint is FloatSum or Linear { IsUnconditional: true };
}
