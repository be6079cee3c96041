using System.Globalization;
using Isomer.Diagnosis;
using Isomer.Solving;

namespace Isomer;

/// <summary>What a search took. The counts are sums over all threads.</summary>
public sealed class SolveStatistics
{
    internal SolveStatistics(Timeline timeline, SolverStatistics solver)
    {
        Elapsed = timeline.StartOf(Phase.Ended);
        Solutions = timeline.Standing.Solutions;
        Decisions = solver.Kernel.Decisions;
        Conflicts = solver.Kernel.Conflicts;
        Propagations = solver.Kernel.Propagations;
        Restarts = solver.Kernel.Restarts;
        ByName = StatisticsList.Of(timeline, solver, setVariables: null)
            .Where(entry => entry.Value is not null)
            .DistinctBy(entry => entry.Name)
            .ToDictionary(entry => entry.Name, entry => Convert.ToString(entry.Value, CultureInfo.InvariantCulture)!);
    }

    /// <summary>The wall time, presolve included.</summary>
    public TimeSpan Elapsed { get; }

    /// <summary>How many solutions were reported.</summary>
    public long Solutions { get; }

    /// <summary>How many decisions the clause-learning searches made.</summary>
    public long Decisions { get; }

    /// <summary>How many conflicts they met.</summary>
    public long Conflicts { get; }

    /// <summary>How many bounds and literals they set.</summary>
    public long Propagations { get; }

    /// <summary>How often they restarted.</summary>
    public long Restarts { get; }

    /// <summary>
    /// All statistics, those of the methods that ran included, under the names that <c>fzn-isomer -s</c> gives them.
    /// Numbers are written in the invariant culture.
    /// </summary>
    public IReadOnlyDictionary<string, string> ByName { get; }
}
