using Isomer.Modeling;
using Isomer.Presolve;
using Isomer.Search;

namespace Isomer.Solving;

/// <summary>An assignment of all the model's variables that has passed the checker.</summary>
/// <param name="Values">The value of each variable.</param>
/// <param name="Objective">The modeller's objective, if there is one.</param>
internal sealed record Solution(long[] Values, long? Objective);

/// <summary>Solves one model: presolve, search, and a check of each solution against the model as it was given.</summary>
internal sealed class Solver(Model model, SolverOptions options)
{
    // Small enough that a log can follow the bound.
    private const long WorkBetweenReports = 1_000_000;

    private Incumbent? incumbent;
    private TreeSearch? search;
    private Model? presolvedModel;
    private long solutions;

    public Action<Solution>? OnSolution { get; init; }

    /// <summary>Hears, in a line of text each, of the steps before the search.</summary>
    public Action<string>? OnStep { get; init; }

    /// <summary>Called every few milliseconds of search.</summary>
    public Action? OnProgress { get; init; }

    /// <summary>The state of the search. Another thread may ask for it.</summary>
    public SolverStatistics Statistics => new(
        presolvedModel ?? model,
        search?.Statistics ?? new(),
        search?.PropagatorCount ?? 0,
        incumbent?.Bound is { } bound && Limits.Fits(bound) ? model.Objective?.ValueOfCost(bound) : null);

    /// <exception cref="ModelException">The model is beyond the solver's limits.</exception>
    public SearchOutcome Solve(CancellationToken cancellation = default)
    {
        try
        {
            if (Presolver.Run(model, cancellation) is not { } presolved) return SearchOutcome.Exhausted;
            presolvedModel = presolved.Model;
            OnStep?.Invoke($"presolved to {presolvedModel.Domains.Length - 1} variables and {presolvedModel.Constraints.Length} constraints");
            incumbent = new Incumbent(presolvedModel.Objective, values => Report(presolved.Restore(values)));
            search = new TreeSearch(presolvedModel, incumbent, options.FreeSearch, options.Seed, cancellation);
            OnStep?.Invoke($"posted {search.PropagatorCount} propagators");
            return Search(search, incumbent, cancellation);
        }
        catch (OperationCanceledException)
        {
            return SearchOutcome.Unfinished;
        }
    }

    private SearchOutcome Search(TreeSearch tree, Incumbent best, CancellationToken cancellation)
    {
        for (long budget = 0; ; budget = WorkBetweenReports)
        {
            var outcome = tree.Run(budget);
            if (outcome == SearchOutcome.Exhausted && best.Cost is { } optimum) best.RaiseBound(optimum);
            // Having found what was asked for is no claim about the rest, however little that is.
            if (!best.WantsMore) return SearchOutcome.Unfinished;
            if (outcome != SearchOutcome.Unfinished || cancellation.IsCancellationRequested) return outcome;
            OnProgress?.Invoke();
        }
    }

    private bool Report(long[] values)
    {
        if (SolutionChecker.FindViolation(model, values) is { } violation)
            throw new InvalidOperationException($"a solution failed its check: {violation}");
        OnSolution?.Invoke(new Solution(values, model.Objective?.ValueOfCost(model.Objective.Cost.ValueIn(values))));
        return model.Objective is not null || ++solutions != options.SolutionLimit;
    }
}
