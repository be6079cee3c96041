namespace Isomer;

/// <summary>What a search has established.</summary>
public enum SolveStatus
{
    /// <summary>It stopped without a solution.</summary>
    Unknown,

    /// <summary>There is a solution. There may be others, or better ones.</summary>
    Satisfied,

    /// <summary>The solution is optimal and, if all were asked for, all have been listed.</summary>
    Complete,

    /// <summary>There is no solution.</summary>
    Unsatisfiable,

    /// <summary>There is a solution, and there are ever better ones.</summary>
    Unbounded,
}

/// <summary>The outcome of <see cref="Problem.Solve"/>.</summary>
public sealed class SolveResult
{
    internal SolveResult(SolveStatus status, Assignment? solution, double? bound) =>
        (Status, Solution, Bound) = (status, solution, bound);

    /// <summary>What the search has established.</summary>
    public SolveStatus Status { get; }

    /// <summary>The last solution, which is the best one; null if none was found.</summary>
    public Assignment? Solution { get; }

    /// <summary>The best value that the first objective could have, if that is known.</summary>
    public double? Bound { get; }
}
