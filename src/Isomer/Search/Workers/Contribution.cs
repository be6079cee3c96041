using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>Adds propagators or clauses to a kernel that has loaded its model.</summary>
internal delegate void KernelExtension(Kernel kernel, Encoding encoding);

/// <summary>
/// Appends variables and constraints to the model that every kernel loads, and returns what each kernel is to post on
/// them, if anything.
/// </summary>
internal delegate KernelExtension? ModelExtension(ModelBuilder model);

/// <summary>Numbers or strings by name. Another thread may ask for them while the search runs.</summary>
internal delegate IEnumerable<(string Name, object? Value)> StatisticsSource();

/// <summary>What an analysis makes of a model. It knows nothing of the others; the plan merges them.</summary>
internal sealed record Contribution
{
    public static Contribution None { get; } = new();

    /// <summary>Constraints with the same solutions as the model's, which the kernels load in their place.</summary>
    public Constraint[]? Restatement { get; init; }

    /// <summary>Inference that loses no solution.</summary>
    public ModelExtension? Implied { get; init; }

    public DiscardingRule? Discarding { get; init; }

    public WorkerOffer[] Workers { get; init; } = [];

    /// <summary>Whether its workers are to run in place of the kernel, one of them being complete.</summary>
    public bool ReplacesKernel { get; init; }

    /// <summary>Whether its workers may well finish before a kernel is built, which is then put off.</summary>
    public bool CoversModel { get; init; }

    /// <summary>Whether its workers want a turn after each solution of a kernel.</summary>
    public bool WantsEachSolution { get; init; }

    public StatisticsSource? Statistics { get; init; }

    /// <summary>Runs once the search has ended by itself, to complete a report.</summary>
    public Action? Epilogue { get; init; }
}

/// <summary>
/// Inference that discards solutions, and keeps the best one that comes first in some order. Two orders may between
/// them discard all, so the order of a later rule has to start with the precedence of an earlier one.
/// </summary>
internal sealed record DiscardingRule
{
    /// <summary>Constraints that every kernel loads, so that they can still share clauses.</summary>
    public ModelExtension? InEveryKernel { get; init; }

    /// <summary>What those constraints say, if they are a value precedence.</summary>
    public ValuePrecedence? Precedence { get; init; }

    /// <summary>Constraints that reach the kernels while they search.</summary>
    public LateConstraints? Late { get; init; }
}
