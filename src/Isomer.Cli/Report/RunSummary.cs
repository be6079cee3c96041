using Isomer.Diagnosis;
using Isomer.Modeling;
using Isomer.Search;
using Isomer.Solving;

namespace Isomer.Cli;

/// <summary>All that the report tells of a run that has ended. What the run did not get to is null.</summary>
internal sealed record RunSummary(
    string ModelName,
    SolverOptions Options,
    ChangedSetting[] Settings,
    Timeline Timeline,
    SearchOutcome Outcome,
    StopCause Cause)
{
    private const double WorkPerSecond = 100_000_000, ShareOfTheRun = 0.005;

    // MiniZinc kills a solver a second after the time limit, and sooner after an interrupt.
    private const long LeastWork = 2_000_000, MostWork = 50_000_000, MostWorkAfterASignal = 10_000_000;

    /// <summary>A few words on how it ended.</summary>
    public required string Ending { get; init; }

    /// <summary>The model as it was read.</summary>
    public Model? Model { get; init; }

    public SolverStatistics? Statistics { get; init; }

    public StructureSurvey? Survey { get; init; }

    public Explanation? Explanation { get; init; }

    public TimeSpan Length => Timeline.StartOf(Phase.Ended);

    public bool Optimises => Model?.Objective is not null;

    public bool IsUnsatisfiable => Outcome == SearchOutcome.Exhausted && Timeline.Standing.Solutions == 0;

    /// <summary>Whether a limit or a signal came before the answer.</summary>
    public bool WasStopped => Cause != StopCause.None && Outcome == SearchOutcome.Unfinished;

    /// <summary>The work that the report may spend on looking for structures.</summary>
    public static long WorkOnStructures(TimeSpan run, StopCause cause) => Math.Clamp(
        (long)(run.TotalSeconds * WorkPerSecond * ShareOfTheRun),
        LeastWork,
        cause == StopCause.Signal ? MostWorkAfterASignal : MostWork);

    /// <summary>A time with three digits or so.</summary>
    public static string Format(TimeSpan time) => time.TotalSeconds switch
    {
        < 0.01 => $"{time.TotalMilliseconds:0.#} ms",
        < 1 => $"{time.TotalMilliseconds:0} ms",
        < 100 and var seconds => $"{seconds:G3} s",
        var seconds => $"{seconds:N0} s",
    };
}
