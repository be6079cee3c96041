namespace Isomer.Cli;

internal enum StopCause
{
    /// <summary>The solver ended by itself.</summary>
    None,
    TimeLimit,
    MemoryLimit,
    Signal,
    ClosedOutput,
}

/// <summary>Watches a run's limits from outside the solver.</summary>
internal sealed class Watchdog(Settings settings, ProcessClock clock)
{
    private const double MemoryCheckMilliseconds = 10, OutputCheckMilliseconds = 50;

    private readonly ulong megabytes = settings.Number(GoalSettings.MemoryLimit) ?? 0;
    private readonly ulong milliseconds = settings.Number(StandardSettings.TimeLimit) ?? 0;

    public static string? Describe(StopCause cause) => cause switch
    {
        StopCause.None => null,
        StopCause.TimeLimit => "stopped at the time limit",
        StopCause.MemoryLimit => "stopped at the memory limit",
        StopCause.Signal => "interrupted",
        StopCause.ClosedOutput => "stopped as the output was closed",
    };

    /// <summary>Waits for a limit, or for the request to stop, which it takes for a signal's.</summary>
    /// <param name="tick">Called every few hundredths of a second meanwhile.</param>
    /// <param name="stop">The request.</param>
    public StopCause Wait(Action tick, CancellationToken stop)
    {
        double interval = megabytes > 0 ? MemoryCheckMilliseconds : OutputCheckMilliseconds;
        while (true)
        {
            double left = milliseconds == 0 ? interval : milliseconds - clock.Elapsed.TotalMilliseconds;
            if (left <= 0) return StopCause.TimeLimit;
            if (stop.WaitHandle.WaitOne((int)Math.Ceiling(Math.Min(left, interval)))) return StopCause.Signal;
            if (megabytes > 0 && (ulong)Environment.WorkingSet >> 20 >= megabytes) return StopCause.MemoryLimit;
            if (StandardStreams.IsOutputClosed) return StopCause.ClosedOutput;
            tick();
        }
    }
}
