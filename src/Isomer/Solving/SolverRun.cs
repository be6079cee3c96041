using Isomer.Engine;
using Isomer.Modeling;
using Isomer.Presolve;
using Isomer.Search;

namespace Isomer.Solving;

/// <summary>Takes a solution and the name of who found it, and answers whether more are wanted.</summary>
internal delegate bool SolutionSink(long[] values, string finder);

/// <summary>
/// One search of one model, for its first objective if it has any: presolve, analysis, and the workers' turns.
/// </summary>
internal sealed class SolverRun(Model model, SolverOptions options, SolutionSink report)
{
    private SearchContext? context;
    private Team? team;

    // Whether any solution would prove the goal unbounded.
    private bool hasRay;
    private Contribution[] contributions = [];

    public Action<string>? Log { get; init; }

    public Action<string>? Warn { get; init; }

    public Action? OnProgress { get; init; }

    public Action<ObjectiveValue, string>? OnBound { get; init; }

    public Action<PresolvedModel?>? OnPresolved { get; init; }

    public Action<int, int>? OnPresolveSweep { get; init; }

    public Func<long?>? ForeignCost { get; init; }

    /// <summary>A solution that was reported before this enumeration.</summary>
    public long[]? AlreadyListed { get; init; }

    public SolverStatistics Statistics
    {
        get
        {
            var kernels = team?.Kernels ?? [];
            long? bound = context?.Incumbent.Bound;
            return new(context?.Model ?? model, KernelStatistics.Sum(kernels.Select(kernel => kernel.Statistics)))
            {
                Propagators = kernels.FirstOrDefault()?.PropagatorCount ?? 0,
                ObjectiveBound = bound is { } cost && Limits.Fits(cost)
                    ? context!.Model.Objective?.ValueOfCost(cost)
                    : null,
                BoundFinder = context?.Incumbent.BoundFinder ?? "",
                IsSearchFixed = context?.IsSearchFixed ?? false,
                ClosedCubes = team?.ClosedCubes ?? 0,
                Workers = team?.Accounts ?? [],
                Relaxations = team?.Relaxations ?? [],
                OfMethods = contributions.SelectMany(contribution => contribution.Statistics?.Invoke() ?? []),
            };
        }
    }

    private bool IsEnumerating => model.Objective is null && options.SolutionLimit != 1;

    /// <summary>
    /// With further threads, one follows the annotations and the others search as if there were none to follow. A
    /// listing needs no such thread, since its first kernel follows them anyway.
    /// </summary>
    private bool HasAnnotatedThread =>
        options is { Threads: > 1, FreeSearch: false, NamesAnAlgorithm: false } && !IsEnumerating
        && model.Search is { IsPrescriptive: true, Functions: [] };

    private bool IsFree => options.FreeSearch || HasAnnotatedThread;

    public SearchOutcome Solve(CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        try
        {
            // An algorithm that was asked for by name is there to be watched, and so gets all solutions to search.
            // So do restart functions, whose values are not presolve's to choose.
            bool keepsAll = options.NamesAnAlgorithm || model.Search.Functions.Length > 0;
            var presolved = Presolver.Run(
                model, keepsAll ? null : ProtectedVariables, options.Tuning, OnPresolveSweep, cancellation);
            OnPresolved?.Invoke(presolved);
            if (presolved is null) return SearchOutcome.Exhausted;
            hasRay = options.Lp != LpMode.Off && options.Target is null && !model.HasWidenedDomains
                && model.Search.Functions.Length == 0
                && Recession.HasImprovingRay(presolved.Model, options.Tuning, cancellation);
            context = Prepare(presolved, stop.Token);
            contributions = Analyses.Run(context, options);
            team = new Team(Plan.Merge(context, contributions))
            {
                HasAnnotatedThread = HasAnnotatedThread,
                OnProgress = Progress,
                Warn = Warn,
            };
            var outcome = team.Run(options.Threads, new ThreadGroup(stop));
            if (!cancellation.IsCancellationRequested)
                foreach (var contribution in contributions) contribution.Epilogue?.Invoke();
            if (hasRay && context.Incumbent.Solution is not null) return SearchOutcome.Unbounded;
            if (outcome != SearchOutcome.Exhausted) return outcome;
            return context.Incumbent is { Cost: { } cost, Solution: { } best, Bound: var bound }
                ? Optima.Verdict(context.Model, best, cost, bound)
                : outcome;
        }
        catch (OperationCanceledException)
        {
            return SearchOutcome.Unfinished;
        }
    }

    private SearchContext Prepare(PresolvedModel presolved, CancellationToken cancellation)
    {
        var simpler = presolved.Model;
        Log?.Invoke(
            $"presolved to {simpler.Domains.Length - 1} variables and {simpler.Constraints.Length} constraints");
        var incumbent = new Incumbent(simpler.Objective, Restore, options.Gap)
        {
            IsExact = !simpler.HasFloats,
            OnBound = OnBound is null ? null : Announce,
        };
        if (simpler.Objective is { } objective) incumbent.RaiseBound(simpler.Min(objective.Cost).Saturated);
        return new SearchContext(simpler, incumbent)
        {
            Tuning = options.Tuning,
            IsEnumerating = IsEnumerating,
            AlreadyListed = AlreadyListed is null ? null : presolved.ProjectShown(AlreadyListed),
            IgnoresAnnotations = IsFree,
            Lp = options.Lp,
            Seed = options.Seed,
            Cancellation = cancellation,
            Log = Log,
        };

        bool Restore(long[] values) => report(presolved.Restore(values), context!.Incumbent.SolutionFinder) && !hasRay;

        void Announce(long bound, string finder)
        {
            if (Limits.Fits(bound)) OnBound(simpler.Objective!.ValueOfCost(bound), finder);
        }
    }

    private void Progress()
    {
        OnProgress?.Invoke();
        if (ForeignCost?.Invoke() is not { } cost) return;
        var given = model.Objective!;
        var searched = context!.Model.Objective!;
        if (given.Divisor != searched.Divisor) cost = searched.CostNotBelow(given.RealCost.ValueAt(cost));
        context.Incumbent.Undercut(cost);
    }

    /// <summary>
    /// The variables whose values presolve may not choose: those listed, searched as prescribed, or optimised.
    /// </summary>
    private int[] ProtectedVariables(Model lowered) =>
    [
        lowered.Objective?.Cost.Variable ?? 0,
        .. IsEnumerating ? lowered.Shown : [],
        .. IsFree ? [] : lowered.Search.Variables(),
    ];
}
