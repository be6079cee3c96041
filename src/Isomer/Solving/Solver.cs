using Isomer.Binary;
using Isomer.Engine;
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
    private Team? team;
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
        KernelStatistics.Sum(team?.Kernels.Select(kernel => kernel.Statistics) ?? []),
        team?.Kernels.FirstOrDefault()?.PropagatorCount ?? 0,
        setup?.Incumbent.Bound is { } bound && Limits.Fits(bound) ? model.Objective?.ValueOfCost(bound) : null,
        methodStatistics.SelectMany(source => source()));

    private bool IsEnumerating => model.Objective is null && options.SolutionLimit != 1;

    /// <exception cref="ModelException">The model is beyond the solver's limits, or does not fit a method that was asked for.</exception>
    public SearchOutcome Solve(CancellationToken cancellation = default)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        try
        {
            if (Presolver.Run(model, ProtectedVariables(), cancellation) is not { } presolved) return SearchOutcome.Exhausted;
            var simpler = presolved.Model;
            Log?.Invoke($"presolved to {simpler.Domains.Length - 1} variables and {simpler.Constraints.Length} constraints");
            var incumbent = new Incumbent(simpler.Objective, values => Report(presolved.Restore(values)));
            if (simpler.Objective is { } objective) incumbent.RaiseBound(simpler.Min(objective.Cost));
            setup = new SearchSetup(simpler, incumbent)
            {
                IsEnumerating = IsEnumerating,
                IgnoresAnnotations = options.FreeSearch,
                Seed = options.Seed,
                Cancellation = stop.Token,
                Log = Log,
            };
            Analyse(setup);
            team = new Team(setup);
            var outcome = Portfolio.RunAll(team.Assemble(options.Threads), incumbent, OnProgress, stop);
            if (outcome == SearchOutcome.Exhausted && incumbent.Cost is { } optimum) incumbent.RaiseBound(optimum);
            if (!cancellation.IsCancellationRequested) setup.Epilogues.ForEach(epilogue => epilogue());
            return outcome;
        }
        catch (OperationCanceledException)
        {
            return SearchOutcome.Unfinished;
        }
    }

    private void Analyse(SearchSetup run)
    {
        BinaryAnalysis.Prepare(run, options.Binary);
        SoftAnalysis.Prepare(run, options.Soft);
        SymmetryAnalysis.Prepare(run, options.Symmetry);
        methodStatistics = [.. run.Statistics];
    }

    /// <summary>The variables whose values presolve may not choose: those that are listed, searched as prescribed, or optimised.</summary>
    /// <remarks>An algorithm that was asked for by name is there to be watched, and so gets all solutions to search.</remarks>
    private int[]? ProtectedVariables() => options.Binary.Algorithm is not (Algorithm.Auto or Algorithm.Kernel) ? null :
    [
        model.Objective?.Cost.Variable ?? 0,
        .. IsEnumerating ? model.Shown : [],
        .. options.FreeSearch ? [] : model.Search.Variables(),
    ];

    private bool Report(long[] values)
    {
        if (SolutionChecker.FindViolation(model, values) is { } violation)
            throw new InvalidOperationException($"a solution failed its check: {violation}");
        OnSolution?.Invoke(new Solution(values, model.Objective?.ValueOfCost(model.Objective.Cost.ValueIn(values))));
        return model.Objective is not null || ++solutions != options.SolutionLimit;
    }
}
