using Isomer.Diagnosis;
using Isomer.Search;

namespace Isomer.Cli;

/// <summary>What to try next, going by how a run went.</summary>
internal static class RunAdvice
{
    // A shorter run leaves nothing to gain.
    private static readonly TimeSpan LongRun = TimeSpan.FromSeconds(1);

    // Parts of a run's length: a solution this late suggests more to come, and one this early that none will.
    private const double Late = 0.75, Early = 0.25;

    public static string[] For(RunSummary run)
    {
        string?[] all = [OnAnswer(run), OnSearch(run), OnProgress(run), OnStart(run), OnThreads(run)];
        return [.. all.OfType<string>(), .. run.Survey?.Advice ?? []];
    }

    private static bool IsHard(RunSummary run) =>
        run.Timeline.StartOf(Phase.Searching) < run.Length && (run.WasStopped || SearchTime(run) >= LongRun);

    private static TimeSpan SearchTime(RunSummary run) =>
        run.Timeline.StartOf(Phase.Explaining) - run.Timeline.StartOf(Phase.Searching);

    private static string? OnAnswer(RunSummary run) => run switch
    {
        { IsUnsatisfiable: true, Explanation: null } =>
            "To see which constraints conflict, and which to leave out, run minizinc with --explain -g --keep-paths.",
        { Explanation.MissingFlags.Length: > 0 } => string.Join(' ', run.Explanation.Caveats),
        { Outcome: SearchOutcome.Unbounded } =>
            "The objective can be improved without end. Look for a missing constraint or bound, or a wrong sign.",
        { Outcome: SearchOutcome.ExhaustedWithinRange } =>
            "A proof would depend on numbers beyond the solver's range. Give the variables narrower domains.",
        { Cause: StopCause.MemoryLimit } =>
            "The run reached a limit on memory. Raise it, or use fewer threads or smaller domains.",
        _ => null,
    };

    private static string? OnSearch(RunSummary run) => IsHard(run) && run.Statistics is { IsSearchFixed: true }
        ? "Try -f. This run had to follow the model's search annotation; free search is as a rule much faster."
        : null;

    private static string? OnProgress(RunSummary run)
    {
        if (!IsHard(run) || run.IsUnsatisfiable) return null;
        var standing = run.Timeline.Standing;
        if (standing.Solutions == 0)
        {
            return "No solution was found. Try a smaller instance, which shows sooner whether there is one, "
                + "or give a known solution as a warm_start.";
        }
        if (!run.Optimises) return null;
        var last = run.Timeline.Solutions[^1].Time;
        string when = $"The last solution came after {RunSummary.Format(last)}";
        if (run.WasStopped && last > run.Length * Late)
            return $"{when}, near the end. A longer run is likely to find better ones.";
        if (last > run.Length * Early) return null;
        if (!run.WasStopped)
            return $"{when}; the rest was the proof. If you need none, set --relative-gap or a time limit.";
        string stop = standing.Gap is > 0 and < 1 and var gap
            ? $"--relative-gap {Math.Ceiling(gap * 1000) / 1000} ends the run at this gap"
            : "a shorter time limit gives the same answer";
        return $"{when}, and the rest went into the proof. If it is good enough, {stop}.";
    }

    private static string? OnStart(RunSummary run)
    {
        var start = run.Timeline.StartOf(Phase.Searching);
        bool dominates = start >= LongRun && start > run.Length / 2;
        return dominates
            ? $"The first {RunSummary.Format(start)} passed before the search began. A smaller FlatZinc would help: "
                + "state global constraints in the place of their decompositions."
            : null;
    }

    private static string? OnThreads(RunSummary run)
    {
        int processors = Environment.ProcessorCount;
        bool mayHelp = IsHard(run) && run.Options.Threads == 1 && processors > 1 && run.Cause != StopCause.MemoryLimit;
        return mayHelp ? $"Try -p {processors}. This run used one of the machine's {processors} processors." : null;
    }
}
