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

    private readonly MemoryGuard memory = new(settings.Number(GoalSettings.MemoryLimit) ?? 0);
    private readonly ulong milliseconds = settings.Number(StandardSettings.TimeLimit) ?? 0;
    private string shortage = MemoryGuard.Exhausted;

    public string? Describe(StopCause cause) => cause switch
    {
        StopCause.None => null,
        StopCause.TimeLimit => "stopped at the time limit",
        StopCause.MemoryLimit => shortage,
        StopCause.Signal => "interrupted",
        StopCause.ClosedOutput => "stopped as the output was closed",
    };

    /// <summary>Waits for a limit, or for the request to stop, which it takes for a signal's.</summary>
    /// <param name="tick">Called every few hundredths of a second meanwhile.</param>
    /// <param name="stop">The request.</param>
    public StopCause Wait(Action tick, CancellationToken stop)
    {
        try
        {
            return Watch(tick, stop);
        }
        catch (OutOfMemoryException)
        {
            return StopCause.MemoryLimit;
        }
    }

    private StopCause Watch(Action tick, CancellationToken stop)
    {
        bool hasMemoryLimit = settings.Number(GoalSettings.MemoryLimit) > 0;
        double interval = hasMemoryLimit ? MemoryCheckMilliseconds : OutputCheckMilliseconds;
        while (true)
        {
            double left = milliseconds == 0 ? interval : milliseconds - clock.Elapsed.TotalMilliseconds;
            if (left <= 0) return StopCause.TimeLimit;
            if (stop.WaitHandle.WaitOne((int)Math.Ceiling(Math.Min(left, interval)))) return StopCause.Signal;
            if (memory.Check() is { } reason)
            {
                shortage = reason;
                return StopCause.MemoryLimit;
            }
            if (StandardStreams.IsOutputClosed) return StopCause.ClosedOutput;
            tick();
        }
    }
}
