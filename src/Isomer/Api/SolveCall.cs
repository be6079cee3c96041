using Isomer.Diagnosis;
using Isomer.Search;
using Isomer.Solving;

namespace Isomer;

/// <summary>One search for solutions, within the limits of its options.</summary>
/// <param name="problem">What to solve, and how.</param>
/// <param name="onSolution">Gets each solution, and a token that tells it not to hold up the search any longer.</param>
internal sealed class SolveCall(ProblemSnapshot problem, Action<Assignment, CancellationToken>? onSolution)
{
    private readonly SolveOptions options = problem.Options;
    private Assignment? last;
    private long solutions;

    // A solution came after the limit. What the search went on to prove is then not about the last one reported.
    private bool hasWithheld;

    public SolveResult Run(CancellationToken cancellation)
    {
        using var limits = new LimitWatch(options, cancellation);
        var timeline = new Timeline(() => limits.Elapsed);
        var log = options.Log is null ? null : new SearchLog(timeline, options.Log);
        var solver = CreateSolver(limits, timeline, log);
        log?.Statistics = () => solver.Statistics;
        log?.Open(options.ForSolver(), options.DescribeChanges());
        log?.Present(problem.Model);

        timeline.Enter(Phase.Presolving);
        var outcome = solver.Solve(limits.Token);
        timeline.Enter(Phase.Ended);
        if (hasWithheld && outcome != SearchOutcome.Unbounded) outcome = SearchOutcome.Unfinished;
        var reason = ReasonFor(outcome, limits);
        log?.End(timeline.Standing.Ending(outcome, Describe(reason)));

        var statistics = solver.Statistics;
        var bound = statistics.ObjectiveBound;
        return new SolveResult(StatusAfter(outcome), reason, last, bound, new SolveStatistics(timeline, statistics));
    }

    /// <summary>Null if the outcome says it all.</summary>
    private static string? Describe(StopReason reason) => reason switch
    {
        StopReason.Cancelled => "cancelled",
        StopReason.TimeLimit => "stopped at the time limit",
        StopReason.MemoryLimit => "stopped at the memory limit",
        StopReason.SolutionLimit => "stopped at the solution limit",
        _ => null,
    };

    private Solver CreateSolver(LimitWatch limits, Timeline timeline, SearchLog? log) =>
        new(problem.Model, options.ForSolver())
        {
            Log = log is null ? null : timeline.Note,
            Warn = log is null ? null : warning => log.Step($"warning: {warning}"),
            OnPresolveSweep = log is null ? null : log.PresolveSweep,
            OnPresolved = _ => timeline.Enter(Phase.Preparing),
            OnProgress = () =>
            {
                timeline.Enter(Phase.Searching);
                log?.Tick();
            },
            OnSolution = solution => Report(solution, limits, timeline),
            OnBound = log is null ? null : timeline.AddBound,
        };

    private void Report(Solution solution, LimitWatch limits, Timeline timeline)
    {
        if (solutions == options.SolutionLimit)
        {
            hasWithheld = true;
            return;
        }
        last = problem.AssignmentOf(solution.Values, solution.Objective);
        solutions++;
        timeline.AddSolution(solution);
        if (solutions == options.SolutionLimit) limits.Stop(StopReason.SolutionLimit);
        onSolution?.Invoke(last, limits.Token);
    }

    private SolveStatus StatusAfter(SearchOutcome outcome) => outcome switch
    {
        SearchOutcome.Exhausted => last is null ? SolveStatus.Unsatisfiable : SolveStatus.Complete,
        SearchOutcome.Unbounded => SolveStatus.Unbounded,
        _ => last is null ? SolveStatus.Unknown : SolveStatus.Satisfied,
    };

    private StopReason ReasonFor(SearchOutcome outcome, LimitWatch limits) => outcome switch
    {
        SearchOutcome.Exhausted or SearchOutcome.Unbounded => StopReason.None,
        SearchOutcome.WithinGap => StopReason.Gap,
        SearchOutcome.ExhaustedWithinRange => StopReason.Range,
        _ when HasTheOneSolutionWanted() => StopReason.None,
        _ when HasReachedTarget() => StopReason.Target,
        _ => limits.Reason,
    };

    private bool HasTheOneSolutionWanted() =>
        last is { Objective: null } && options is { AllSolutions: false, SolutionLimit: null };

    private bool HasReachedTarget() =>
        last?.Objective is { } value && problem.Model.Objective!.Reaches(value, options.Target);
}
