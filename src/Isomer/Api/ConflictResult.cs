namespace Isomer;

/// <summary>The outcome of <see cref="Problem.FindConflict"/>.</summary>
public sealed class ConflictResult
{
    internal ConflictResult(SolveStatus status, string[] constraints, BoolExpr[] assumptions, bool isMinimal)
    {
        Status = status;
        Constraints = constraints;
        Assumptions = assumptions;
        IsMinimal = isMinimal;
    }

    /// <summary>
    /// <see cref="SolveStatus.Unsatisfiable"/> if there is a conflict, <see cref="SolveStatus.Satisfied"/> if the
    /// problem has a solution, and <see cref="SolveStatus.Unknown"/> if the search could not tell.
    /// </summary>
    public SolveStatus Status { get; }

    /// <summary>
    /// The names of the constraints in the conflict. A conflict without any members means that what always holds has
    /// no solution.
    /// </summary>
    public IReadOnlyList<string> Constraints { get; }

    /// <summary>The assumptions in the conflict, as the same objects that the options were given.</summary>
    public IReadOnlyList<BoolExpr> Assumptions { get; }

    /// <summary>Whether the members are known to stop conflicting as soon as any one of them is left out.</summary>
    public bool IsMinimal { get; }
}
