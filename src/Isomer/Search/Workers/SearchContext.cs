using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>What the analyses and workers of one run are given. Only the incumbent and the moves change.</summary>
internal sealed record SearchContext
{
    private readonly Lazy<ModelIndex> index;
    private readonly Lazy<long> volume;
    private readonly bool hasWarmStart;

    public SearchContext(Model model, Incumbent incumbent)
    {
        Model = model;
        Incumbent = incumbent;
        index = new(() => new ModelIndex(model));
        volume = new(() => ModelVolume.Of(model));
        hasWarmStart = model.Search.Phases.OfType<WarmStart>().Any();
    }

    /// <summary>The presolved model.</summary>
    public Model Model { get; }

    public ModelIndex Index => index.Value;

    /// <summary>The model's size, by which building a worker is priced.</summary>
    public long Volume => volume.Value;

    public Incumbent Incumbent { get; }

    /// <summary>Moves that an analysis finds for the local search.</summary>
    public LateMoves Moves { get; } = new();

    public Tuning Tuning { get; init; } = Tuning.Default;

    /// <summary>Whether more than one solution of a satisfaction problem is wanted.</summary>
    public bool IsEnumerating { get; init; }

    /// <summary>
    /// The shown values of a solution that was reported before this enumeration began, if there is one.
    /// </summary>
    public long[]? AlreadyListed { get; init; }

    /// <summary>Whether the search annotations are only advice, by the user's wish or on a free thread.</summary>
    public bool IgnoresAnnotations { get; init; }

    /// <summary>Whether the first solution must be the one that the annotations lead to.</summary>
    public bool IsSearchFixed => !IgnoresAnnotations && Model.Search.IsPrescriptive;

    /// <summary>Whether the first solution should come from the kernel, by a fixed search or a warm start.</summary>
    public bool IsFirstSolutionGuided => IsSearchFixed || (!IgnoresAnnotations && hasWarmStart);

    public LpMode Lp { get; init; }

    public ulong Seed { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>Takes a line for the log, if there is one.</summary>
    public Action<string>? Log { get; init; }

    /// <summary>The context of a copy of a worker, which has its own seed and keeps out of the log.</summary>
    public SearchContext ForCopy(int copy) =>
        this with { Seed = unchecked(Seed + ((ulong)copy << 40)), Log = copy == 0 ? Log : null };

    /// <summary>The context of a worker's own search on another model.</summary>
    public SearchContext For(Model model, Incumbent incumbent) =>
        new(model, incumbent) { Tuning = Tuning, Seed = Seed, Cancellation = Cancellation };
}
