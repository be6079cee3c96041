using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Isomer.Diagnosis;
using Isomer.FlatZinc;
using Isomer.Modeling;
using Isomer.Presolve;
using Isomer.Search;
using Isomer.Solving;

namespace Isomer.Cli;

/// <summary>
/// One run of the solver. Reading and solving happen on a thread of their own, so that a limit or a signal can end the
/// run on time whatever that thread is doing.
/// </summary>
internal sealed class SolveRun
{
    // How long a stopped solver may take to hand in a solution that it has just found.
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(50);

    private readonly ModelFile file;
    private readonly Settings settings;
    private readonly SolverOptions options;
    private readonly Watchdog watchdog;
    private readonly Timeline timeline;
    private readonly LiveLine terminal;
    private readonly Answers answers;
    private readonly SearchLog? log;
    private readonly OutputFile? reportFile;
    private readonly OutputFile? explanationFile;
    private readonly SourceMap? sources;

    // The solving thread sets these.
    private volatile FlatZincProblem? problem;
    private volatile PresolvedModel? presolved;
    private volatile Solver? solver;
    private volatile ConflictFinder? core;
    private volatile Explanation? explanation;
    private volatile SearchOutcome outcome = SearchOutcome.Unfinished;
    private volatile Exception? failure;
    private volatile bool hasEndedByItself;
    private volatile bool isOutOfMemory;

    public SolveRun(ModelFile file, Settings settings, ProcessClock clock)
    {
        this.file = file;
        this.settings = settings;
        options = settings.ForSolver();
        reportFile = OutputFile.For(GoalSettings.Report, settings, file);
        explanationFile = OutputFile.For(GoalSettings.ExplainJson, settings, file);
        if (Explains || reportFile is not null) sources = new SourceMap { IsBrief = !Explains };
        watchdog = new Watchdog(settings, clock);
        timeline = new Timeline(() => clock.Elapsed);
        terminal = new LiveLine(timeline);
        if (settings.IsOn(StandardSettings.Verbose)) log = new SearchLog(timeline, terminal.Log);
        log?.Statistics = () => solver?.Statistics;
        bool printsImprovements =
            settings.IsOn(StandardSettings.AllSolutions) || settings.IsOn(StandardSettings.Intermediate);
        answers = new Answers(terminal.Guard(StandardStreams.OpenOutput()), clock, printsImprovements)
        {
            OnSolution = timeline.AddSolution,
        };
    }

    private bool Explains => settings.IsOn(GoalSettings.Explain) || explanationFile is not null;

    public int Execute(CancellationTokenSource stop)
    {
        log?.Open(options, settings.Changed.Select(changed => changed.ToString()));
        if (settings.Number(StandardSettings.Parallel) > (ulong)options.Threads)
            terminal.Warn($"only {options.Threads} threads are used, which is the most");

        var worker = new Thread(() => Work(stop)) { IsBackground = true };
        worker.Start();
        var cause = watchdog.Wait(Tick, stop.Token);
        if (hasEndedByItself) cause = isOutOfMemory ? StopCause.MemoryLimit : StopCause.None;
        stop.Cancel();
        worker.Join(Grace);
        terminal.Erase();
        Conclude(outcome, cause);
        return 0;
    }

    private void Tick()
    {
        answers.Flush();
        log?.Tick();
        terminal.Draw();
    }

    private void Work(CancellationTokenSource stop)
    {
        try
        {
            Solve(Read(), stop.Token);
        }
        catch (OutOfMemoryException)
        {
            // Letting go of the solver makes room for printing.
            solver = null;
            presolved = null;
            isOutOfMemory = true;
        }
        catch (Exception error)
        {
            failure = error is ModelException fault ? file.Locate(fault) : error;
        }
        hasEndedByItself = !stop.IsCancellationRequested;
        stop.Cancel();
    }

    private FlatZincProblem Read()
    {
        var read = file.Read(sources, log is null ? null : log.Progress);
        terminal.Around(() => file.PrintWarnings(read));
        log?.Present(read.Model);
        problem = read;
        return read;
    }

    private void Solve(FlatZincProblem read, CancellationToken cancellation)
    {
        timeline.Enter(Phase.Presolving);
        solver = CreateSolver(read);
        var result = solver.Solve(cancellation);
        // What the restart functions declare to be without solution may have one in another search.
        bool isRefuted =
            result == SearchOutcome.Exhausted && !answers.HasSolution && !read.Model.Search.MayDeclareItsEnd;
        if (isRefuted && !Explains && read.Assumptions.Length > 0) core = new(read.Model, read.Assumptions, options);
        outcome = result;
        core?.Shrink(cancellation);
        if (isRefuted && Explains) Explain(read, cancellation);
    }

    private Solver CreateSolver(FlatZincProblem read) => new(read.Model, options)
    {
        Log = log is null && reportFile is null ? null : timeline.Note,
        Warn = terminal.Warn,
        OnPresolveSweep = log is null ? null : log.PresolveSweep,
        OnPresolved = simpler =>
        {
            if (reportFile is not null) presolved = simpler;
            timeline.Enter(Phase.Preparing);
        },
        OnProgress = () => timeline.Enter(Phase.Searching),
        OnSolution = solution => answers.Add(read.Outputs, solution),
        OnBound = timeline.AddBound,
    };

    private void Explain(FlatZincProblem read, CancellationToken cancellation)
    {
        timeline.Enter(Phase.Explaining);
        log?.Step("there is no solution; looking for a minimal conflict");
        explanation = new Explanation(read, sources!, options);
        explanation.FindConflict(cancellation);
        answers.AddConflict(explanation);
        if (cancellation.IsCancellationRequested) return;
        log?.Step("looking for the fewest constraints to leave out");
        explanation.FindCorrection(cancellation);
    }

    private void Conclude(SearchOutcome result, StopCause cause)
    {
        answers.Close(result);
        timeline.Enter(Phase.Ended);
        if (failure is { } error) ExceptionDispatchInfo.Throw(error);
        if (cause == StopCause.MemoryLimit) terminal.Warn(watchdog.Describe(cause)!);
        // One that began after the outcome was read is of no use.
        var explained = result == SearchOutcome.Exhausted ? explanation : null;
        if (explained is not null) answers.PrintExplanation(explained);
        if (result == SearchOutcome.Exhausted && core is not null) answers.PrintCore(core.Smallest);
        answers.PrintStatus(result);
        if (settings.IsOn(StandardSettings.Statistics)) PrintStatistics();
        log?.End(Ending(result, cause));
        if (result == SearchOutcome.ExhaustedWithinRange) WarnOfTheRange();
        explanationFile?.Write(ExplanationJson.Of(StatusOf(result), explained));
        reportFile?.Write(ReportPage.Of(Summarise(result, cause, explained)));
    }

    private void PrintStatistics()
    {
        using var process = Process.GetCurrentProcess();
        double peakMegabytes = process.PeakWorkingSet64 / (1024.0 * 1024.0);
        answers.PrintStatistics(StatisticsList.Of(timeline, solver?.Statistics, problem?.SetVariables, peakMegabytes));
    }

    private string Ending(SearchOutcome result, StopCause cause) =>
        timeline.Standing.Ending(result, watchdog.Describe(cause));

    private string StatusOf(SearchOutcome result) => result switch
    {
        _ when answers.HasSolution => "satisfiable",
        SearchOutcome.Exhausted => "unsatisfiable",
        _ => "unknown",
    };

    private void WarnOfTheRange()
    {
        bool isOnFloats = solver!.Statistics.Model.Objective is { RealCost.IsOrdinal: true };
        string range = isOnFloats ? "finite floats" : $"integers within ±{Limits.Value}";
        string remedy = !isOnFloats && problem!.Model.HasWidenedDomains
            ? "a declared bound lies beyond that, so narrow it for a proof"
            : "give every variable bounds for a proof";
        terminal.Warn($"the search covered only {range}; {remedy}");
    }

    private RunSummary Summarise(SearchOutcome result, StopCause cause, Explanation? explained)
    {
        var read = problem;
        var survey = read is null || presolved is null || cause == StopCause.MemoryLimit
            ? null
            : new StructureSurvey(read, sources!, presolved, RunSummary.WorkOnStructures(timeline.Now, cause));
        string name = read is not null && sources!.ModelFile is { Length: > 0 } original ? original : file.Name;
        return new RunSummary(name, options, settings.Changed, timeline, result, cause)
        {
            Ending = Ending(result, cause),
            Model = read?.Model,
            Statistics = solver?.Statistics,
            Survey = survey,
            Explanation = explained,
        };
    }
}
