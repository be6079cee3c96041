using Isomer.Modeling;

namespace Isomer;

/// <summary>The outcome of a search.</summary>
public sealed class SolveResult
{
    internal SolveResult(
        SolveStatus status, StopReason reason, Assignment? solution, ObjectiveValue? bound, SolveStatistics statistics)
    {
        Status = status;
        StopReason = reason;
        Solution = solution;
        Bound = bound?.Float;
        ExactBound = bound?.Integer;
        Statistics = statistics;
    }

    /// <summary>What the search has established.</summary>
    public SolveStatus Status { get; }

    /// <summary>What cut the search short, if anything did.</summary>
    public StopReason StopReason { get; }

    /// <summary>The last solution, which is the best one; null if none was found.</summary>
    public Assignment? Solution { get; }

    /// <summary>
    /// The best value that the first objective could have, if that is known. An integer beyond 2⁵³ is rounded.
    /// </summary>
    public double? Bound { get; }

    /// <summary>The best value that the first objective could have, if that is known and an integer.</summary>
    public long? ExactBound { get; }

    /// <summary>What the search took.</summary>
    public SolveStatistics Statistics { get; }
}
