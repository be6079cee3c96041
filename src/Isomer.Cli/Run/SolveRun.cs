using System.Runtime.ExceptionServices;
using Isomer.Diagnosis;
using Isomer.FlatZinc;
using Isomer.Modeling;
using Isomer.Search;
using Isomer.Solving;

namespace Isomer.Cli;

/// <summary>
/// One run of the solver. Reading and solving happen on a thread of their own, so that a limit or a signal can end the
/// run on time whatever that thread is doing.
/// </summary>
internal sealed class SolveRun
{
    private const int MemoryCheckMilliseconds = 10, OutputCheckMilliseconds = 50;

    // How long a stopped solver may take to hand in a solution that it has just found.
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(50);

    private readonly ModelFile file;
    private readonly Settings settings;
    private readonly ProcessClock clock;
    private readonly Report report;
    private readonly SearchLog? log;
    private volatile Solver? solver;
    private volatile ConflictFinder? conflicts;
    private volatile SearchOutcome outcome = SearchOutcome.Unfinished;
    private volatile Exception? failure;

    public SolveRun(ModelFile file, Settings settings, ProcessClock clock)
    {
        (this.file, this.settings, this.clock) = (file, settings, clock);
        bool printsImprovements = settings.IsOn(StandardSettings.AllSolutions)
            || settings.IsOn(StandardSettings.Intermediate);
        report = new Report(
            StandardStreams.OpenOutput(), clock, printsImprovements, settings.IsOn(StandardSettings.Statistics));
        log = settings.IsOn(StandardSettings.Verbose) ? new SearchLog(clock) : null;
    }

    public int Execute(CancellationTokenSource stop)
    {
        var worker = new Thread(() => Solve(stop)) { IsBackground = true };
        worker.Start();
        bool isWithinMemory = Watch(stop.Token);
        stop.Cancel();
        worker.Join(Grace);
        if (!isWithinMemory) StandardStreams.Warn("stopped at the memory limit");
        Conclude(outcome);
        return 0;
    }

    /// <summary>
    /// Waits for the end, for a limit or for the output to be closed; false if it is the limit on memory.
    /// </summary>
    private bool Watch(CancellationToken stop)
    {
        ulong megabytes = settings.Number(GoalSettings.MemoryLimit)
            ?? 0, deadline = settings.Number(StandardSettings.TimeLimit) ?? 0;
        double interval = megabytes > 0 ? MemoryCheckMilliseconds : OutputCheckMilliseconds;
        while (TimeLeft() is var left and > 0 && !stop.WaitHandle.WaitOne((int)Math.Ceiling(Math.Min(left, interval))))
        {
            if (megabytes > 0 && (ulong)Environment.WorkingSet >> 20 >= megabytes) return false;
            if (StandardStreams.IsOutputClosed) break;
            report.Flush();
        }
        return true;

        double TimeLeft() => deadline == 0 ? interval : deadline - clock.Elapsed.TotalMilliseconds;
    }

    private void Solve(CancellationTokenSource stop)
    {
        try
        {
            var (sources, options) =
                (settings.IsOn(GoalSettings.Explain) ? new SourceMap() : null, settings.ForSolver());
            var problem = file.Read(sources);
            var (model, outputs, _) = problem;
            log?.Step($"read {model.Domains.Length - 1} variables and {model.Constraints.Length} constraints");
            solver = new Solver(model, options)
            {
                Log = log is null ? null : log.Step,
                Warn = StandardStreams.Warn,
                OnProgress = () =>
                {
                    report.MarkSearchStart();
                    log?.Progress(solver!.Statistics);
                },
                OnSolution = solution =>
                {
                    report.Add(outputs, solution);
                    log?.Solution(solution, solver!.Statistics);
                },
            };
            var result = solver.Solve(stop.Token);
            // What the restart functions declare to be without solution may have one in another search.
            bool isRefuted = result == SearchOutcome.Exhausted && !report.HasSolution && !model.Search.MayDeclareItsEnd;
            if (isRefuted && sources is not null) conflicts = new(model, CulpritGrouping.Of(model, sources), options);
            else if (isRefuted && problem.Assumptions.Length > 0) conflicts = new(model, problem.Assumptions, options);
            outcome = result;
            conflicts?.Shrink(stop.Token);
        }
        catch (Exception error)
        {
            failure = error is ModelException fault ? file.Locate(fault) : error;
        }
        stop.Cancel();
    }

    private void Conclude(SearchOutcome result)
    {
        if (failure is { } error)
        {
            report.Abandon();
            ExceptionDispatchInfo.Throw(error);
        }
        var statistics = solver?.Statistics;
        report.End(result, statistics, result == SearchOutcome.Exhausted ? conflicts?.Smallest : null,
            isCore: !settings.IsOn(GoalSettings.Explain));
        string ending = result switch
        {
            SearchOutcome.Exhausted => report.HasSolution ? "complete" : "unsatisfiable",
            SearchOutcome.WithinGap => "within the gap",
            SearchOutcome.Unbounded => "unbounded",
            _ => "stopped",
        };
        if (statistics is not null) log?.End(ending, statistics);
        if (result != SearchOutcome.ExhaustedWithinRange) return;
        string range = statistics?.Model.Objective is { RealCost.IsOrdinal: true }
            ? "finite floats"
            : $"integers within ±{Limits.Value}";
        StandardStreams.Warn($"the search covered only {range}; give every variable bounds for a proof");
    }
}
