using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Lp;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// Finishes a solution once only continuous variables are open: from the relaxation's optimum if that satisfies the model,
/// and else by branching on them.
/// </summary>
internal sealed class ContinuousSearch
{
    private readonly Kernel kernel;
    private readonly SearchContext context;
    private readonly Encoding encoding;
    private readonly LpPropagator? lp;
    private readonly FloatBrancher brancher;
    private readonly Dictionary<IntVar, int> columnOf = [];
    private long nextAttempt, failedAttempts;

    public ContinuousSearch(Kernel kernel, Encoding encoding, SearchContext context, LpPropagator? lp)
    {
        this.kernel = kernel;
        this.context = context;
        this.encoding = encoding;
        this.lp = lp;
        foreach (var (index, column) in (lp?.Program.Relaxation.Columns ?? []).Index())
            if (column.Kind == ColumnKind.Continuous) columnOf[encoding.View(column.Variable).Var] = index;

        var model = context.Model;
        int cost = model.Objective?.Cost.Variable ?? 0;
        HashSet<int> defined = [cost, .. model.Constraints.Select(ResultOf)];
        defined.ExceptWith(model.Shown.Except([cost]));
        IntVar? continuousCost = model.Floats.Contains(cost) ? encoding.View(model.Objective!.Cost).Var : null;
        var variables = model.Floats
            .OrderBy(variable => (variable == cost, defined.Contains(variable)))
            .Select(variable => variable == cost ? continuousCost!.Value : encoding.View(variable).Var);
        brancher = new FloatBrancher(kernel, [.. variables], model.Floats.Except(defined).Count(), ValueOf, continuousCost);
    }

    /// <summary>A solution that is better than the best, without any decision on floats; or null.</summary>
    public long[]? TryComplete()
    {
        // To list a solution and exclude it, the kernel has to hold it.
        if (lp is not { HasPoint: true } || context.IsEnumerating || kernel.Statistics.Conflicts < nextAttempt) return null;
        var model = context.Model;
        long[] values = encoding.ReadValues(model.Domains.Length);
        long before = lp.Program.Work;
        bool isSolution = PointCompletion.TryComplete(lp.Program, model, values, context.Cancellation);
        kernel.Store.Work += lp.Program.Work - before;
        lp.Invalidate();
        if (!lp.FollowsFloats) lp.RestoreRootBoundsOfFloats();
        if (isSolution && !(model.Objective?.Cost.ValueIn(values) >= context.Incumbent.Cost))
        {
            failedAttempts = 0;
            return values;
        }
        // Where functions matter the optimum is seldom a solution, so attempts grow rarer.
        nextAttempt = kernel.Statistics.Conflicts + ++failedAttempts;
        return null;
    }

    public bool TryChoose(out Atom decision)
    {
        lp?.FollowsFloats = true;
        return brancher.TryChoose(out decision);
    }

    /// <summary>MiniZinc declares the result of a sum after its terms.</summary>
    private static int ResultOf(Constraint constraint) => constraint switch
    {
        FloatFunction function => Math.Max(function.Result.Operand.Variable, function.Left.Operand.Variable),
        FloatSum { Relation: FloatRelation.Equal, IsUnconditional: true } sum => sum.Terms.Max(term => term.Operand.Operand.Variable),
        _ => Families.Of(constraint).ResultOf(constraint)?.Variable ?? 0,
    };

    private double? ValueOf(IntVar x)
    {
        if (lp is null || lp.Status is Lp.Simplex.LpStatus.Infeasible or Lp.Simplex.LpStatus.Failed) return null;
        lp.Program.CompleteValues();
        if (columnOf.TryGetValue(x, out int column)) return lp.Program.Values[column];
        return columnOf.TryGetValue(-x, out column) ? -lp.Program.Values[column] : null;
    }
}
