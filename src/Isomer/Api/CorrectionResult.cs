namespace Isomer;

/// <summary>The outcome of <see cref="Problem.FindCorrection"/>.</summary>
public sealed class CorrectionResult
{
    internal CorrectionResult(SolveStatus status, string[] constraints, BoolExpr[] assumptions, Assignment? solution)
    {
        Status = status;
        Constraints = constraints;
        Assumptions = assumptions;
        Solution = solution;
    }

    /// <summary>
    /// <see cref="SolveStatus.Complete"/> if no smaller set gives a solution, <see cref="SolveStatus.Satisfied"/> if
    /// one may, <see cref="SolveStatus.Unsatisfiable"/> if no set does, and <see cref="SolveStatus.Unknown"/> if the
    /// search found none. The set of a problem that has a solution is empty.
    /// </summary>
    public SolveStatus Status { get; }

    /// <summary>The names of the constraints to leave out.</summary>
    public IReadOnlyList<string> Constraints { get; }

    /// <summary>The assumptions to leave out, as the same objects that the options were given.</summary>
    public IReadOnlyList<BoolExpr> Assumptions { get; }

    /// <summary>A solution of all the rest, which ignores the objectives; null if no set was found.</summary>
    public Assignment? Solution { get; }
}
