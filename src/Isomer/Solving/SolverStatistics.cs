using Isomer.Engine;
using Isomer.Lp;
using Isomer.Modeling;
using Isomer.Search;

namespace Isomer.Solving;

/// <summary>How far a solver has come.</summary>
/// <param name="Model">The model being searched: the presolved one once there is one.</param>
/// <param name="Kernel">The kernels' counters.</param>
internal sealed record SolverStatistics(Model Model, KernelStatistics Kernel)
{
    /// <summary>How many propagators the first kernel has.</summary>
    public int Propagators { get; init; }

    /// <summary>The best value that the modeller's objective could still have, if that is known.</summary>
    public ObjectiveValue? ObjectiveBound { get; init; }

    /// <summary>Who proved that bound.</summary>
    public string BoundFinder { get; init; } = "";

    /// <summary>Of each linear relaxation that has been built.</summary>
    public LpStatistics[] Relaxations { get; init; } = [];

    /// <summary>The best of their bounds at the root.</summary>
    public ObjectiveValue? LpRootBound => Relaxations.Max(lp => lp.RootBound) is { } bound && Limits.Fits(bound)
        ? Model.Objective?.ValueOfCost(bound)
        : null;

    /// <summary>Whether the first kernel follows the search annotations to the letter.</summary>
    public bool IsSearchFixed { get; init; }

    /// <summary>How many parts of a tree that threads have divided are searched.</summary>
    public int ClosedCubes { get; init; }

    public WorkerAccount[] Workers { get; init; } = [];

    /// <summary>What the analyses and their workers have to report.</summary>
    public IEnumerable<(string Name, object? Value)> OfMethods { get; init; } = [];
}
