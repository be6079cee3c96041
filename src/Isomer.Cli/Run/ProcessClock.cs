using System.Diagnostics;

namespace Isomer.Cli;

/// <summary>Wall time since the process started.</summary>
internal sealed class ProcessClock
{
    private readonly long created = Stopwatch.GetTimestamp();

    // The runtime's start-up is all computation, so processor time measures it, and finer than the recorded start time
    // would.
    private readonly TimeSpan startUp = Environment.CpuUsage.TotalTime;

    public TimeSpan Elapsed => startUp + Stopwatch.GetElapsedTime(created);
}
