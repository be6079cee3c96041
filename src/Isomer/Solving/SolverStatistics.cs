using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Solving;

/// <summary>How far a solver has come.</summary>
/// <param name="Model">The model being searched: the presolved one once there is one.</param>
/// <param name="Kernel">The kernel's counters.</param>
/// <param name="Propagators">How many propagators the kernel has.</param>
/// <param name="ObjectiveBound">The best value that the modeller's objective could still have, if that is known.</param>
/// <param name="OfMethods">What the analyses and their workers have to report.</param>
internal sealed record SolverStatistics(
    Model Model,
    KernelStatistics Kernel,
    int Propagators,
    ObjectiveValue? ObjectiveBound,
    IEnumerable<(string Name, object? Value)> OfMethods);
