using System.Diagnostics;

namespace Isomer;

/// <summary>
/// Stops a search at its limits on time and memory. It has a thread of its own, as a timer would be late while searches
/// occupy the thread pool.
/// </summary>
internal sealed class LimitWatch : IDisposable
{
    private static readonly TimeSpan MemoryInterval = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan LongestWait = TimeSpan.FromHours(1);

    private readonly long started = Stopwatch.GetTimestamp();
    private readonly SolveOptions options;
    private readonly CancellationTokenSource stop;
    private readonly Thread? watcher;
    private StopReason reason;

    public LimitWatch(SolveOptions options, CancellationToken cancellation)
    {
        this.options = options;
        stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        if (options.TimeLimit is null && options.MemoryLimit is null) return;
        CheckLimits();
        watcher = new Thread(Watch) { IsBackground = true, Name = "Isomer limits" };
        watcher.Start();
    }

    public CancellationToken Token => stop.Token;

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(started);

    /// <summary>What came first.</summary>
    public StopReason Reason =>
        reason == StopReason.None && stop.IsCancellationRequested ? StopReason.Cancelled : reason;

    public void Stop(StopReason cause)
    {
        if (stop.IsCancellationRequested) return;
        Interlocked.CompareExchange(ref reason, cause, StopReason.None);
        stop.Cancel();
    }

    public void Dispose()
    {
        stop.Cancel();
        watcher?.Join();
        stop.Dispose();
    }

    private void Watch()
    {
        while (!Token.WaitHandle.WaitOne(MillisecondsToNextCheck())) CheckLimits();
    }

    private int MillisecondsToNextCheck()
    {
        var longest = options.MemoryLimit is null ? LongestWait : MemoryInterval;
        var left = options.TimeLimit - Elapsed ?? longest;
        return (int)Math.Ceiling(Math.Clamp(left.TotalMilliseconds, 0, longest.TotalMilliseconds));
    }

    private void CheckLimits()
    {
        if (Elapsed >= options.TimeLimit) Stop(StopReason.TimeLimit);
        if (options.MemoryLimit is { } bytes && Environment.WorkingSet >= bytes) Stop(StopReason.MemoryLimit);
    }
}
