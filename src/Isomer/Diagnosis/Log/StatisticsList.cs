using Isomer.Modeling;
using Isomer.Solving;

namespace Isomer.Diagnosis;

/// <summary>The statistics of a run under MiniZinc's names. One that is not known has the value null.</summary>
internal static class StatisticsList
{
    /// <param name="timeline">It gives the objective and the times.</param>
    /// <param name="statistics">Null if the run ended before it had a solver.</param>
    /// <param name="setVariables">How many the model declares. After presolve there are none.</param>
    /// <param name="peakMegabytes">The most memory that the process has held.</param>
    public static (string Name, object? Value)[] Of(
        Timeline timeline, SolverStatistics? statistics, int? setVariables, double? peakMegabytes = null)
    {
        var kernel = statistics?.Kernel;
        var searchStart = timeline.StartOf(Phase.Searching);
        return
        [
            ("objective", timeline.Standing.Objective),
            ("objectiveBound", statistics?.ObjectiveBound),
            ("nodes", kernel?.Decisions),
            ("failures", kernel?.Conflicts),
            ("restarts", kernel?.Restarts),
            .. statistics is null ? [] : OfVariables(statistics.Model),
            ("setVariables", setVariables),
            ("propagators", statistics?.Propagators),
            ("propagations", kernel?.Propagations),
            ("peakDepth", kernel?.PeakDepth),
            ("nogoods", kernel?.LearntClauses),
            ("nogoodLiterals", kernel?.LearntLiterals),
            ("backjumps", kernel?.Backjumps),
            ("peakMem", peakMegabytes),
            ("initTime", searchStart.TotalSeconds),
            ("solveTime", (timeline.StartOf(Phase.Ended) - searchStart).TotalSeconds),
            .. statistics is { Relaxations.Length: > 0 } ? OfRelaxations(statistics) : [],
            .. statistics?.OfMethods ?? [],
        ];
    }

    private static (string, object?)[] OfVariables(Model model)
    {
        int all = model.Domains.Length - 1;
        int floats = model.Floats.Length;
        int booleans = model.Domains.Skip(1).Count(domain => domain.IsBoolean)
            - model.Floats.Count(x => model.Domains[x].IsBoolean);
        return
        [
            ("variables", all),
            ("intVariables", all - booleans - floats),
            ("boolVariables", booleans),
            ("floatVariables", floats),
        ];
    }

    private static (string, object?)[] OfRelaxations(SolverStatistics statistics) =>
    [
        ("lpRows", statistics.Relaxations.Max(lp => lp.Rows)),
        ("lpColumns", statistics.Relaxations.Max(lp => lp.Columns)),
        ("lpSolves", statistics.Relaxations.Sum(lp => lp.Solves)),
        ("lpIterations", statistics.Relaxations.Sum(lp => lp.Iterations)),
        ("lpCuts", statistics.Relaxations.Sum(lp => lp.Cuts.Sum())),
        ("lpFailures", statistics.Relaxations.Sum(lp => lp.Conflicts)),
        ("lpFixings", statistics.Relaxations.Sum(lp => lp.Fixings)),
        ("lpRootBound", statistics.LpRootBound),
    ];
}
