namespace Isomer.Search;

/// <summary>The workers that analyses can offer. Each has a row in the table of workers.</summary>
internal enum WorkerKind
{
    ExactColouring,
    CliqueSearch,
    ColouringFromBelow,
    ConflictTabu,
    PartialTabu,
    BinarySearch,
    NetworkSearch,
    SymmetryBreaking,
    LexOrderSearch,
    OrbitDescent,
    OrbitSearch,
    SymmetryDetection,
    CanonicalListing,
}

/// <summary>A worker that applies to the model, and how to build it.</summary>
internal sealed record WorkerOffer(Func<IWorker> Build)
{
    public WorkerOffer(WorkerKind kind, Func<IWorker> build) : this(build) => Kind = kind;

    /// <summary>Its row, if an analysis offers it.</summary>
    public WorkerKind? Kind { get; }

    /// <summary>A factor on the share of its row, for how much of the model it sees.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>
    /// Whether it need not wait for the solution that the annotations lead to, as it offers none before.
    /// </summary>
    public bool NeverWaits { get; init; }

    /// <summary>If it needs what an analysis finds during the search, tells whether that is there.</summary>
    public Func<bool>? IsReady { get; init; }

    /// <summary>
    /// Work that it is charged in advance. If there is any, it is built only when the others have done as much.
    /// </summary>
    public long Price { get; init; }
}
