using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Modeling;
using Isomer.Presolve;
using Isomer.Search;

namespace Isomer.Solving;

/// <summary>An assignment of all the model's variables that has passed the checker.</summary>
/// <param name="Values">The value of each variable.</param>
/// <param name="Objective">The value of the modeller's first objective, if there is one.</param>
/// <param name="IsImprovement">
/// Whether it replaces the solution before it, as opposed to being one more of a list.
/// </param>
/// <param name="Finder">The worker that found it.</param>
internal sealed record Solution(long[] Values, ObjectiveValue? Objective, bool IsImprovement, string Finder);

/// <summary>
/// Solves a model: a run for each objective in turn, then perhaps one for the other optimal solutions. Each solution is
/// checked against the model as it was given.
/// </summary>
internal sealed class Solver(Model model, SolverOptions options)
{
    private volatile SolverRun[] runs = [];
    private long[]? best;
    private long solutions;

    public Action<Solution>? OnSolution { get; init; }

    /// <summary>Hears, in a line of text each, what presolve and the analyses found.</summary>
    public Action<string>? Log { get; init; }

    /// <summary>Hears of what the user asked for and cannot have.</summary>
    public Action<string>? Warn { get; init; }

    /// <summary>
    /// Called as the search starts, and then after each turn of a worker, which takes a few milliseconds.
    /// </summary>
    public Action? OnProgress { get; init; }

    /// <summary>Hears the number of each sweep of presolve, and how many constraints are left.</summary>
    public Action<int, int>? OnPresolveSweep { get; init; }

    /// <summary>
    /// Called as the first run's presolve ends. It gets null if that refuted the model, or if sets became lists, whose
    /// variables have other numbers.
    /// </summary>
    public Action<PresolvedModel?>? OnPresolved { get; init; }

    /// <summary>
    /// Hears of each better bound on the first objective and of who proved it, on that worker's thread.
    /// </summary>
    public Action<ObjectiveValue, string>? OnBound { get; init; }

    /// <summary>
    /// Asked after each turn for the least cost of the first objective that was reached elsewhere. Then only cheaper
    /// solutions are wanted, and an exhausted search says only that there is no further one of those. It does not go
    /// with tie-breaks, or with listing the optima.
    /// </summary>
    public Func<long?>? ForeignCost { get; init; }

    /// <summary>The state of the first run, with the kernels' counts of all. Another thread may ask for it.</summary>
    public SolverStatistics Statistics
    {
        get
        {
            var all = Array.ConvertAll(runs, run => run.Statistics);
            if (all.Length == 0) return new(model, new KernelStatistics());
            return all[0] with { Kernel = KernelStatistics.Sum(all.Select(run => run.Kernel)) };
        }
    }

    /// <exception cref="ModelException">
    /// The model is beyond the solver's limits, or unfit for a method asked for.
    /// </exception>
    public SearchOutcome Solve(CancellationToken cancellation = default)
    {
        if (model.Objective is null) return Run(model, options, List, cancellation);

        var outcome = Run(model, options, ImproveUpToTarget, cancellation);
        if (outcome == SearchOutcome.ExhaustedWithinRange) outcome = ProveWithCeiling(cancellation);
        var settled = model;
        var exact = options with { Gap = default, SolutionLimit = 0 };
        foreach (var next in model.TieBreaks)
        {
            if (outcome != SearchOutcome.Exhausted || best is null) return outcome;
            settled = Require(settled, Optima.AsGoodAs(settled.Objective!, best)) with { Objective = next };
            outcome = Run(Require(settled, BetterThan(next, best)), exact, Improve, cancellation);
        }
        if (outcome != SearchOutcome.Exhausted || best is null || !options.ListsOptimal) return outcome;
        settled = Require(settled, Optima.AsGoodAs(settled.Objective!, best)) with { Objective = null };
        return Run(settled, exact, ListOtherThan(best), cancellation, alreadyListed: best);
    }

    private static Model Require(Model model, Constraint constraint) =>
        model with { Constraints = [.. model.Constraints, constraint] };

    private static Constraint BetterThan(Objective objective, long[] values)
    {
        long ceiling = objective.CostBelow(objective.Cost.ValueIn(values));
        return objective.Divisor is null
            ? new Clause(objective.Cost.AtMost(ceiling))
            : new FloatSum([new(objective.RealCost, 1)], FloatRelation.AtMost, objective.RealCost.ValueAt(ceiling));
    }

    private static bool AreClose(long ordinal, long other)
    {
        double value = Ordinals.ValueOf(ordinal);
        return Math.Abs(value - Ordinals.ValueOf(other)) <= Tolerances.Of(Tolerances.Resolution, value);
    }

    private SearchOutcome Run(
        Model stage, SolverOptions how, SolutionSink sink, CancellationToken cancellation, long[]? alreadyListed = null)
    {
        // Lists hide the symmetries of the elements, by which a canonical listing goes.
        var lists = how.Symmetry.IsCanonical ? null : ListedSets.Of(stage, how.Tuning);
        SolutionSink restoring = lists is null ? sink : (values, finder) => sink(lists.Restore(values), finder);
        var run = new SolverRun(lists?.Model ?? stage, how, restoring)
        {
            Log = Log,
            Warn = Warn,
            OnProgress = OnProgress,
            OnPresolved = runs.Length > 0 ? null : presolved => OnPresolved?.Invoke(lists is null ? presolved : null),
            OnPresolveSweep = OnPresolveSweep,
            OnBound = runs.Length == 0 ? OnBound : null,
            ForeignCost = stage.Objective is null ? null : ForeignCost,
            AlreadyListed = lists is null || alreadyListed is null ? alreadyListed : lists.ProjectShown(alreadyListed),
        };
        runs = [.. runs, run];
        return run.Solve(cancellation);
    }

    /// <summary>
    /// A proof may have cited narrowed bounds only because it began before there was a solution. Given a ceiling on the
    /// cost from the start, presolve often finds real ones.
    /// </summary>
    private SearchOutcome ProveWithCeiling(CancellationToken cancellation)
    {
        var objective = model.Objective!;
        bool isWorthTrying = best is not null && objective.Divisor is null && options.Gap == default
            && Math.Abs(objective.Cost.ValueIn(best)) < Limits.Value / 2;
        if (!isWorthTrying) return SearchOutcome.ExhaustedWithinRange;
        var better = Require(model, BetterThan(objective, best!));
        return Run(better, options with { FreeSearch = true }, ImproveUpToTarget, cancellation);
    }

    private bool List(long[] values, string finder)
    {
        Report(values, isImprovement: false, finder);
        solutions++;
        return solutions != options.SolutionLimit;
    }

    private bool Improve(long[] values, string finder)
    {
        Report(values, isImprovement: true, finder);
        return true;
    }

    private bool ImproveUpToTarget(long[] values, string finder)
    {
        Report(values, isImprovement: true, finder);
        return !model.Objective!.Reaches(ObjectiveIn(values)!.Value.Float, options.Target);
    }

    /// <summary>Reports all solutions but those that look like one which was reported before.</summary>
    private SolutionSink ListOtherThan(long[] known)
    {
        HashSet<int> floats = [.. model.Floats];
        return (values, finder) =>
        {
            bool isKnown =
                model.Shown.All(x => floats.Contains(x) ? AreClose(values[x], known[x]) : values[x] == known[x]);
            if (!isKnown) Report(values, isImprovement: false, finder);
            return true;
        };
    }

    private ObjectiveValue? ObjectiveIn(long[] values) =>
        model.Objective?.ValueOfCost(model.Objective.Cost.ValueIn(values));

    private void Report(long[] values, bool isImprovement, string finder)
    {
        if (SolutionChecker.FindViolation(model, values) is { } violation)
            throw new InvalidOperationException($"a solution of {finder} failed its check: {violation}");
        best = values;
        OnSolution?.Invoke(new Solution(values, ObjectiveIn(values), isImprovement, finder));
    }
}
