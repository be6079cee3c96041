using Isomer.Engine;
using Isomer.Modeling;
using Isomer.Search;

namespace Isomer.Solving;

/// <summary>An assignment of all the model's variables that has passed the checker.</summary>
/// <param name="Values">The value of each variable.</param>
/// <param name="Objective">The value of the modeller's first objective, if there is one.</param>
/// <param name="IsImprovement">Whether it replaces the solution before it, as opposed to being one more of a list.</param>
internal sealed record Solution(long[] Values, ObjectiveValue? Objective, bool IsImprovement);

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

    /// <summary>Called as the search starts, and then after each turn of a worker, which takes a few milliseconds.</summary>
    public Action? OnProgress { get; init; }

    /// <summary>The state of the first run, with the kernels' counts of all. Another thread may ask for it.</summary>
    public SolverStatistics Statistics => runs is [var first, ..] all
        ? first.Statistics with { Kernel = KernelStatistics.Sum(all.Select(run => run.Statistics.Kernel)) }
        : new(model, new KernelStatistics(), 0, null, []);

    /// <exception cref="ModelException">The model is beyond the solver's limits, or does not fit a method that was asked for.</exception>
    public SearchOutcome Solve(CancellationToken cancellation = default)
    {
        if (model.Objective is not { } goal)
            return Run(
                model, options, values => Report(values, isImprovement: false) && ++solutions != options.SolutionLimit, cancellation);

        var outcome = Run(model, options, values => Report(values, isImprovement: true) && !Reaches(goal, values), cancellation);
        var (settled, exact) = (model, options with { Gap = default, SolutionLimit = 0 });
        foreach (var next in model.TieBreaks.Append(null))
        {
            if (outcome != SearchOutcome.Exhausted || best is not { } optimum || (next is null && !options.ListsOptimal)) break;
            settled = Require(settled, AsGoodAs(settled.Objective!, optimum)) with { Objective = next };
            outcome = next is null
                ? Run(settled, exact, OtherThan(optimum), cancellation)
                : Run(Require(settled, BetterThan(next, optimum)), exact, values => Report(values, isImprovement: true), cancellation);
        }
        return outcome;
    }

    private static Model Require(Model model, Constraint constraint) => model with { Constraints = [.. model.Constraints, constraint] };

    private static Constraint AsGoodAs(Objective objective, long[] values)
    {
        if (objective.Divisor is null) return new Clause(objective.Cost.AtMost(objective.Cost.ValueIn(values)));
        double cost = objective.RealCost.ValueIn(values);
        return new FloatSum([new(objective.RealCost, 1)], FloatRelation.AtMost, cost + Tolerances.Of(Tolerances.Feasibility, cost));
    }

    private static Constraint BetterThan(Objective objective, long[] values)
    {
        long ceiling = objective.CostBelow(objective.Cost.ValueIn(values));
        return objective.Divisor is null
            ? new Clause(objective.Cost.AtMost(ceiling))
            : new FloatSum([new(objective.RealCost, 1)], FloatRelation.AtMost, objective.RealCost.ValueAt(ceiling));
    }

    private SearchOutcome Run(Model stage, SolverOptions how, Func<long[], bool> report, CancellationToken cancellation)
    {
        runs = [.. runs, new SolverRun(stage, how, report) { Log = Log, OnProgress = OnProgress }];
        return runs[^1].Solve(cancellation);
    }

    private bool Reaches(Objective goal, long[] values) => options.Target is { } target
        && goal.ValueOfCost(goal.Cost.ValueIn(values)).Float is var value && (goal.IsMaximisation ? value >= target : value <= target);

    /// <summary>Reports all solutions but those that look like one which was reported before.</summary>
    private Func<long[], bool> OtherThan(long[] known)
    {
        HashSet<int> floats = [.. model.Floats];
        return values => Array.TrueForAll(model.Shown, x => floats.Contains(x) ? AreClose(values[x], known[x]) : values[x] == known[x])
            || Report(values, isImprovement: false);

        static bool AreClose(long a, long b) =>
            Math.Abs(Ordinals.ValueOf(a) - Ordinals.ValueOf(b)) <= Tolerances.Of(Tolerances.Resolution, Ordinals.ValueOf(a));
    }

    private bool Report(long[] values, bool isImprovement)
    {
        if (SolutionChecker.FindViolation(model, values) is { } violation)
            throw new InvalidOperationException($"a solution failed its check: {violation}");
        best = values;
        OnSolution?.Invoke(new Solution(values, model.Objective?.ValueOfCost(model.Objective.Cost.ValueIn(values)), isImprovement));
        return true;
    }
}
