using Isomer.Engine;
using Isomer.Modeling;
using Isomer.Presolve;
using Isomer.Search;
using Isomer.Structures;
using Isomer.Structures.CostNetworks;
using Isomer.Structures.Symmetry;

namespace Isomer.Solving;

/// <summary>One search of one model, for its first objective if it has any: presolve, analysis, and the workers' turns.</summary>
/// <param name="model">The model.</param>
/// <param name="options">How to search it.</param>
/// <param name="report">Takes each solution, and answers whether more are wanted.</param>
internal sealed class SolverRun(Model model, SolverOptions options, Func<long[], bool> report)
{
    // A float that an optimum drives this far out has met the end of the doubles, not a constraint.
    private const double LargestTrustedFloat = 1e290;

    private SearchSetup? setup;
    private Team? team;
    private Func<IEnumerable<(string Name, object? Value)>>[] methodStatistics = [];

    public Action<string>? Log { get; init; }

    public Action? OnProgress { get; init; }

    public SolverStatistics Statistics => new(
        setup?.Model ?? model,
        KernelStatistics.Sum(team?.Kernels.Select(kernel => kernel.Statistics) ?? []),
        team?.Kernels.FirstOrDefault()?.PropagatorCount ?? 0,
        setup?.Incumbent.Bound is { } bound && Limits.Fits(bound) ? setup.Model.Objective?.ValueOfCost(bound) : null,
        methodStatistics.SelectMany(source => source()));

    private bool IsEnumerating => model.Objective is null && options.SolutionLimit != 1;

    private bool NamesAnAlgorithm => options.Binary.Algorithm is not (Algorithm.Auto or Algorithm.Kernel);

    public SearchOutcome Solve(CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        try
        {
            if (Presolver.Run(model, NamesAnAlgorithm ? null : ProtectedVariables, cancellation) is not { } presolved)
                return SearchOutcome.Exhausted;
            var simpler = presolved.Model;
            Log?.Invoke($"presolved to {simpler.Domains.Length - 1} variables and {simpler.Constraints.Length} constraints");
            var incumbent = new Incumbent(simpler.Objective, values => report(presolved.Restore(values)), options.Gap);
            if (simpler.Objective is { } objective) incumbent.RaiseBound(simpler.Min(objective.Cost).Saturated);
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
            if (!cancellation.IsCancellationRequested) setup.Epilogues.ForEach(epilogue => epilogue());
            return outcome == SearchOutcome.Exhausted ? WhatWasProved(simpler, incumbent) : outcome;
        }
        catch (OperationCanceledException)
        {
            return SearchOutcome.Unfinished;
        }
    }

    private static SearchOutcome WhatWasProved(Model searched, Incumbent incumbent)
    {
        if (incumbent is not { Cost: { } cost, Solution: { } best }) return SearchOutcome.Exhausted;
        var objective = searched.Objective!;
        if (objective.RealCost.IsOrdinal && searched.Floats.Any(x => Math.Abs(Ordinals.ValueOf(best[x])) > LargestTrustedFloat))
            return SearchOutcome.ExhaustedWithinRange;
        incumbent.RaiseBound(cost);
        return incumbent.Bound > objective.CostBelow(cost) ? SearchOutcome.Exhausted : SearchOutcome.WithinGap;
    }

    private void Analyse(SearchSetup run)
    {
        if (run.Model.HasFloats)
        {
            if (NamesAnAlgorithm || (IsEnumerating && options.Symmetry.IsCanonical))
                throw new ModelException($"{(NamesAnAlgorithm ? "this --algorithm" : "--canonical")} does not apply to continuous floats");
            return;
        }
        BinaryAnalysis.Prepare(run, options.Binary);
        SoftAnalysis.Prepare(run, options.Soft);
        SymmetryAnalysis.Prepare(run, options.Symmetry);
        methodStatistics = [.. run.Statistics];
    }

    /// <summary>The variables whose values presolve may not choose: those that are listed, searched as prescribed, or optimised.</summary>
    /// <remarks>An algorithm that was asked for by name is there to be watched, and so gets all solutions to search.</remarks>
    private int[] ProtectedVariables(Model lowered) =>
    [
        lowered.Objective?.Cost.Variable ?? 0,
        .. IsEnumerating ? lowered.Shown : [],
        .. options.FreeSearch ? [] : lowered.Search.Variables(),
    ];
}
