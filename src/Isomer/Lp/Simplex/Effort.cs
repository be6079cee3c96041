namespace Isomer.Lp.Simplex;

/// <summary>Counts pivots and work, and holds the limits of the current solve.</summary>
internal sealed class Effort
{
    private const int TicksPerUnit = 10;

    private long firstIteration;
    private long firstWork;
    private long iterationLimit;
    private long workLimit;
    private CancellationToken cancellation;

    /// <summary>Steps of about a nanosecond, such as the visit of one nonzero.</summary>
    public long Ticks { get; set; }

    public long Iterations { get; set; }

    public long Work => Ticks / TicksPerUnit;

    /// <summary>The work limit always allows one pivot, so that repeated short solves get somewhere.</summary>
    public bool IsSpent =>
        Iterations - firstIteration >= iterationLimit
        || (Work - firstWork >= workLimit && Iterations > firstIteration)
        || cancellation.IsCancellationRequested;

    public void Allow(long iterations, long work, CancellationToken token)
    {
        LimitIterations(iterations);
        firstWork = Work;
        workLimit = work;
        cancellation = token;
    }

    public void LimitIterations(long iterations)
    {
        firstIteration = Iterations;
        iterationLimit = iterations;
    }
}
