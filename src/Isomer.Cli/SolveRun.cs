using System.Runtime.ExceptionServices;
using System.Text;
using Isomer.Modeling;
using Isomer.Search;
using Isomer.Solving;

namespace Isomer.Cli;

/// <summary>
/// One run of the solver. Reading and solving happen on a thread of their own, so that the limit or a signal can end the run
/// on time whatever that thread is doing.
/// </summary>
internal sealed class SolveRun
{
    private const int MostThreads = 64;

    // How long a stopped solver may take to hand in a solution that it has just found.
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(50);

    private readonly ModelFile file;
    private readonly Settings settings;
    private readonly ProcessClock clock;
    private readonly Report report;
    private readonly SearchLog? log;
    private volatile Solver? solver;
    private volatile SearchOutcome outcome = SearchOutcome.Unfinished;
    private volatile Exception? failure;

    public SolveRun(string? path, Settings settings, ProcessClock clock)
    {
        (file, this.settings, this.clock) = (new ModelFile(path), settings, clock);
        var output = new StreamWriter(Console.OpenStandardOutput(), new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), 1 << 16);
        bool printsImprovements = settings.IsOn(Setting.AllSolutions) || settings.IsOn(Setting.Intermediate);
        report = new Report(output, clock, printsImprovements, settings.IsOn(Setting.Statistics));
        log = settings.IsOn(Setting.Verbose) ? new SearchLog(Console.Error, clock) : null;
    }

    public int Execute(CancellationTokenSource stop)
    {
        var worker = new Thread(() => Solve(stop)) { IsBackground = true };
        worker.Start();
        stop.Token.WaitHandle.WaitOne(TimeLeft());
        stop.Cancel();
        worker.Join(Grace);
        Conclude(outcome);
        return 0;
    }

    private int TimeLeft() => settings.Number(Setting.TimeLimit) is { } limit and > 0 and < int.MaxValue
        ? (int)Math.Max(0, limit - clock.Elapsed.TotalMilliseconds)
        : Timeout.Infinite;

    private void Solve(CancellationTokenSource stop)
    {
        try
        {
            var (model, outputs, warnings) = file.Read();
            foreach (var (line, text) in warnings) Console.Error.WriteLine($"fzn-isomer: {file.Locate(line, "warning: " + text)}");
            log?.Step($"read {model.Domains.Length - 1} variables and {model.Constraints.Length} constraints");
            solver = new Solver(model, ReadOptions())
            {
                Log = log is null ? null : log.Step,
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
            outcome = solver.Solve(stop.Token);
        }
        catch (Exception error)
        {
            failure = error is ModelException fault ? new UserError(file.Locate(fault.Line, fault.Message)) : error;
        }
        stop.Cancel();
    }

    private SolverOptions ReadOptions() => new()
    {
        SolutionLimit =
            (long)Math.Min(settings.Number(Setting.SolutionLimit) ?? (settings.IsOn(Setting.AllSolutions) ? 0UL : 1UL), long.MaxValue),
        FreeSearch = settings.IsOn(Setting.FreeSearch),
        Threads = settings.Number(Setting.Parallel) switch
        {
            null => 1,
            0 => Math.Min(Environment.ProcessorCount, MostThreads),
            { } asked => (int)Math.Min(asked, MostThreads),
        },
        Seed = settings.Number(Setting.Seed) ?? 0,
        Binary = BinarySettings.Read(settings),
        Symmetry = SymmetrySettings.Read(settings),
        Soft = SoftSettings.Read(settings),
    };

    private void Conclude(SearchOutcome result)
    {
        if (failure is { } error)
        {
            report.Abandon();
            ExceptionDispatchInfo.Throw(error);
        }
        var statistics = solver?.Statistics;
        report.End(result == SearchOutcome.Exhausted, statistics);
        if (statistics is not null)
            log?.Row(result != SearchOutcome.Exhausted ? "stopped" : report.HasSolution ? "complete" : "unsatisfiable", statistics);
        if (result == SearchOutcome.ExhaustedWithinRange)
            Console.Error.WriteLine(
                $"fzn-isomer: warning: the search covered only integers within ±{Limits.Value}; give every variable bounds for a proof");
    }
}
