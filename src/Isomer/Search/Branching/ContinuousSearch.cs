using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Lp;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// Finishes a solution once only continuous variables are open: from the relaxation's optimum if that satisfies the
/// model, and else by branching on them.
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
    private long conflictsAtFailedMidpoints = -1;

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
        var results = model.Constraints.OfType<FloatFunction>().Select(function => function.Result.Operand.Variable);
        HashSet<int> defined = [cost, .. model.Constraints.Select(ResultOf), .. results];
        defined.ExceptWith(model.Shown.Except([cost]));
        IntVar? continuousCost = model.Floats.Contains(cost) ? encoding.View(model.Objective!.Cost).Var : null;
        var variables = model.Floats
            .OrderBy(variable => (variable == cost, defined.Contains(variable)))
            .Select(variable => variable == cost ? continuousCost!.Value : encoding.View(variable).Var);
        int freeCount = model.Floats.Except(defined).Count();
        brancher = new FloatBrancher(kernel, [.. variables], freeCount, ValueOf, Misfits, continuousCost)
        {
            HasEstimators = lp?.Program.Relaxation.Estimators.Length > 0,
        };
    }

    /// <summary>Whether only results of functions are left to fix, for which propagation is enough.</summary>
    public bool IsFinishingDive => brancher.HasEstimators && brancher.IsFinishingDive;

    /// <summary>Whether its next step reads the relaxation's optimum.</summary>
    public bool UsesLp => lp is not null && !IsFinishingDive;

    /// <summary>A solution that is better than the best, without any decision on floats; or null.</summary>
    public long[]? TryComplete()
    {
        // To list a solution and exclude it, the kernel has to hold it.
        if (context.IsEnumerating) return null;
        return IsFinishingDive ? TryMidpoints() : TryRelaxedPoint();
    }

    public bool TryChoose(out Atom decision)
    {
        lp?.FollowsFloats = true;
        return brancher.TryChoose(out decision);
    }

    /// <summary>
    /// The ends of intervals that only tolerances keep apart do not fit together, but their middles do.
    /// </summary>
    private long[]? TryMidpoints()
    {
        if (kernel.Statistics.Conflicts == conflictsAtFailedMidpoints) return null;
        var model = context.Model;
        var store = kernel.Store;
        long[] values = encoding.ReadValues(model.Domains.Length);
        foreach (bool isRounded in (ReadOnlySpan<bool>)[true, false])
        {
            foreach (int variable in model.Floats)
            {
                var x = new RealView(encoding.View(variable));
                double middle = (x.Min(store) / 2) + (x.Max(store) / 2);
                long ordinal = Ordinals.Of(isRounded ? PointCompletion.Plain(middle) : middle);
                values[variable] = Math.Clamp(ordinal, store.Min(x.View), store.Max(x.View));
            }
            store.Work += 20 * model.Constraints.Length;
            bool isInDomains = model.Floats.All(variable => model.Domains[variable].Contains(values[variable]));
            if (isInDomains && SolutionChecker.FindViolation(model, values) is null) return values;
        }
        conflictsAtFailedMidpoints = kernel.Statistics.Conflicts;
        return null;
    }

    private long[]? TryRelaxedPoint()
    {
        if (lp is not { HasPoint: true } || kernel.Statistics.Conflicts < nextAttempt) return null;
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

    /// <summary>MiniZinc declares the result of a sum after its terms.</summary>
    private static int ResultOf(Constraint constraint) => constraint switch
    {
        FloatFunction function => Math.Max(function.Result.Operand.Variable, function.Left.Operand.Variable),
        FloatSum { Relation: FloatRelation.Equal, IsUnconditional: true } sum =>
            sum.Terms.Max(term => term.Operand.Operand.Variable),
        _ => Families.Of(constraint).ResultOf(constraint)?.Variable ?? 0,
    };

    private IntVar[] Misfits()
    {
        if (lp is not { HasPoint: true, Program: var program }) return [];
        var (columns, estimators) = (program.Relaxation.Columns, program.Relaxation.Estimators);
        kernel.Store.Work += 2 * estimators.Length;
        var worst = estimators.MaxBy(estimator => estimator.ErrorAt(program.Values));
        if (worst is null || !(worst.ErrorAt(program.Values) > Tolerances.ReducedCost)) return [];
        var continuous = worst.Arguments.Where(column => columns[column].Kind == ColumnKind.Continuous);
        return [.. continuous.Select(column => encoding.View(columns[column].Variable).Var)];
    }

    private double? ValueOf(IntVar x)
    {
        if (lp is null || lp.Status is Lp.Simplex.LpStatus.Infeasible or Lp.Simplex.LpStatus.Failed) return null;
        lp.Program.CompleteValues();
        if (columnOf.TryGetValue(x, out int column)) return lp.Program.Values[column];
        return columnOf.TryGetValue(-x, out column) ? -lp.Program.Values[column] : null;
    }
}
