namespace Isomer;

/// <summary>Why a search ended before it had settled the problem.</summary>
public enum StopReason
{
    /// <summary>Nothing cut it short.</summary>
    None,

    /// <summary>It was cancelled, or the loop over its solutions was left early.</summary>
    Cancelled,

    /// <summary>It reached <see cref="SolveOptions.TimeLimit"/>.</summary>
    TimeLimit,

    /// <summary>It reached <see cref="SolveOptions.MemoryLimit"/>.</summary>
    MemoryLimit,

    /// <summary>It reached <see cref="SolveOptions.SolutionLimit"/>.</summary>
    SolutionLimit,

    /// <summary>
    /// It came within <see cref="SolveOptions.AbsoluteGap"/> or <see cref="SolveOptions.RelativeGap"/>.
    /// </summary>
    Gap,

    /// <summary>It reached <see cref="SolveOptions.Target"/>.</summary>
    Target,

    /// <summary>
    /// It covered all numbers that the solver can hold, but some variable or expression has no bounds.
    /// </summary>
    Range,
}
