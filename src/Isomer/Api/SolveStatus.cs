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
