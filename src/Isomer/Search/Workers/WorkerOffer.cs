namespace Isomer.Search;

/// <summary>When a worker gets its first turn.</summary>
internal enum Start
{
    /// <summary>
    /// At once, unless the first solution has to be the one that a fixed search or a warm start leads to.
    /// </summary>
    AfterGuidedSolution,

    AtOnce,

    AfterFirstSolution,
}

/// <summary>Where a worker may run.</summary>
internal enum Placement
{
    /// <summary>Beside the first kernel and the other workers of its analysis, with which it shares data.</summary>
    FirstThread,

    /// <summary>Anywhere: it shares only the incumbent, and data that is immutable or synchronised.</summary>
    AnyThread,

    /// <summary>Anywhere, and spare threads gain by running copies of it with other seeds.</summary>
    AnyThreadAndCopies,
}

/// <summary>A worker that applies to the model, and how to build it.</summary>
/// <param name="Name">What the log calls it.</param>
/// <param name="Build">Takes the number of the copy, which is 0 for the first.</param>
internal sealed record WorkerOffer(string Name, Func<int, IWorker> Build)
{
    public WorkerOffer(string name, Func<IWorker> build) : this(name, _ => build())
    {
    }

    public Start Start { get; init; }

    public Placement Placement { get; init; }

    /// <summary>Its claim to turns, beside the kernel's 1.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>If it needs what an analysis finds during the search, tells whether that is there.</summary>
    public Func<bool>? IsReady { get; init; }

    /// <summary>
    /// Work that it is charged in advance. If there is any, it is built only when the others have done as much.
    /// </summary>
    public long Price { get; init; }
}
