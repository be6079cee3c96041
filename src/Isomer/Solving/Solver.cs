using Isomer.Binary;
using Isomer.Modeling;
using Isomer.Presolve;
using Isomer.Search;
using Isomer.Soft;
using Isomer.Symmetry;

namespace Isomer.Solving;

/// <summary>An assignment of all the model's variables that has passed the checker.</summary>
/// <param name="Values">The value of each variable.</param>
/// <param name="Objective">The modeller's objective, if there is one.</param>
internal sealed record Solution(long[] Values, long? Objective);

/// <summary>Solves one model: presolve, analysis, search, and a check of each solution against the model as it was given.</summary>
internal sealed class Solver(Model model, SolverOptions options)
{
    private SearchSetup? setup;
    private TreeSearch? kernel;
    private Func<IEnumerable<(string Name, object? Value)>>[] methodStatistics = [];
    private long solutions;

    public Action<Solution>? OnSolution { get; init; }

    /// <summary>Hears, in a line of text each, what presolve and the analyses found.</summary>
    public Action<string>? Log { get; init; }

    /// <summary>Called as the search starts, and then every few milliseconds.</summary>
    public Action? OnProgress { get; init; }

    /// <summary>The state of the search. Another thread may ask for it.</summary>
    public SolverStatistics Statistics => new(
        setup?.Model ?? model,
        kernel?.Statistics ?? new(),
        kernel?.PropagatorCount ?? 0,
        setup?.Incumbent.Bound is { } bound && Limits.Fits(bound) ? model.Objective?.ValueOfCost(bound) : null,
        methodStatistics.SelectMany(source => source()));

    /// <exception cref="ModelException">The model is beyond the solver's limits, or does not fit a method that was asked for.</exception>
    public SearchOutcome Solve(CancellationToken cancellation = default)
    {
        try
        {
            if (Presolver.Run(model, cancellation) is not { } presolved) return SearchOutcome.Exhausted;
            Log?.Invoke($"presolved to {presolved.Model.Domains.Length - 1} variables and {presolved.Model.Constraints.Length} constraints");
            var incumbent = new Incumbent(presolved.Model.Objective, values => Report(presolved.Restore(values)));
            if (presolved.Model.Objective is { } objective) incumbent.RaiseBound(presolved.Model.Min(objective.Cost));
            setup = new SearchSetup(presolved.Model, incumbent)
            {
                IsEnumerating = model.Objective is null && options.SolutionLimit != 1,
                IgnoresAnnotations = options.FreeSearch,
                Seed = options.Seed,
                Cancellation = cancellation,
                Log = Log,
            };
            var outcome = new Portfolio(CreateWorkers(setup), incumbent).Run(OnProgress, cancellation);
            if (outcome == SearchOutcome.Exhausted && incumbent.Cost is { } optimum) incumbent.RaiseBound(optimum);
            return outcome;
        }
        catch (OperationCanceledException)
        {
            return SearchOutcome.Unfinished;
        }
    }

    private IWorker[] CreateWorkers(SearchSetup run)
    {
        BinaryAnalysis.Prepare(run, options.Binary);
        SoftAnalysis.Prepare(run, options.Soft);
        SymmetryAnalysis.Prepare(run, options.Symmetry);
        methodStatistics = [.. run.Statistics];
        if (run.KernelShare == 0) return [.. run.Workers];
        return [.. run.Workers, run.KernelShare < 1 ? new DeferredKernel(run, BuildKernel) : BuildKernel(run)];
    }

    private TreeSearch BuildKernel(SearchSetup run)
    {
        kernel = new TreeSearch(run);
        Log?.Invoke($"posted {kernel.PropagatorCount} propagators");
        return kernel;
    }

    private bool Report(long[] values)
    {
        if (SolutionChecker.FindViolation(model, values) is { } violation)
            throw new InvalidOperationException($"a solution failed its check: {violation}");
        OnSolution?.Invoke(new Solution(values, model.Objective?.ValueOfCost(model.Objective.Cost.ValueIn(values))));
        return model.Objective is not null || ++solutions != options.SolutionLimit;
    }
}
