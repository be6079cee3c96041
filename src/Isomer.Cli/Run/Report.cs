using System.Diagnostics;
using Isomer.Diagnosis;
using Isomer.FlatZinc;
using Isomer.Search;
using Isomer.Solving;

namespace Isomer.Cli;

/// <summary>
/// Prints a run's answers. The solving thread hands in solutions while another may end the report at any moment, after
/// which nothing more is printed.
/// </summary>
internal sealed class Report(TextWriter output, ProcessClock clock, bool printsImprovements, bool printsStatistics)
{
    // Solutions of a list that come faster than this are written together.
    private static readonly TimeSpan ShortestPause = TimeSpan.FromMilliseconds(5);

    private readonly ProtocolWriter protocol = new(output);
    private readonly Lock gate = new();
    private (OutputItem[] Items, Solution Solution)? unprinted;
    private Solution? best;
    private TimeSpan? searchStart;
    private TimeSpan nextWrite;
    private bool hasEnded;

    public bool HasSolution => best is not null;

    public void MarkSearchStart() => searchStart ??= clock.Elapsed;

    public void Add(OutputItem[] items, Solution solution)
    {
        lock (gate)
        {
            if (hasEnded) return;
            if (!solution.IsImprovement) PrintBest();
            (best, unprinted) = (solution, (items, solution));
            if (!solution.IsImprovement || printsImprovements) PrintBest();
        }
    }

    /// <summary>Writes the solutions that were held back.</summary>
    public void Flush()
    {
        lock (gate) protocol.Flush();
    }

    public void End(SearchOutcome outcome, SolverStatistics? statistics, Conflict? conflict, bool isCore)
    {
        lock (gate)
        {
            // No solution of an unbounded goal is the best.
            if (outcome == SearchOutcome.Unbounded) unprinted = null;
            Abandon();
            if (conflict is not null && isCore)
                protocol.WriteCore(conflict.Culprits.Select(culprit => culprit.Description));
            else if (conflict is not null) protocol.WriteComment(conflict.Describe());
            if (outcome == SearchOutcome.Unbounded) protocol.WriteUnbounded();
            else protocol.WriteStatus(outcome == SearchOutcome.Exhausted, HasSolution);
            if (printsStatistics) protocol.WriteStatistics(Describe(statistics));
        }
    }

    /// <summary>Ends without a status, as an error does; the best solution is still printed.</summary>
    public void Abandon()
    {
        lock (gate)
        {
            hasEnded = true;
            PrintBest();
            protocol.Flush();
        }
    }

    private void PrintBest()
    {
        if (unprinted is not var (items, solution)) return;
        unprinted = null;
        var now = clock.Elapsed;
        bool mayWait = !solution.IsImprovement && now < nextWrite;
        if (!mayWait) nextWrite = now + ShortestPause;
        protocol.WriteSolution(items, solution.Values, mayWait);
    }

    private (string, object?)[] Describe(SolverStatistics? statistics)
    {
        using var process = Process.GetCurrentProcess();
        var (now, kernel, domains) = (clock.Elapsed, statistics?.Kernel, statistics?.Model.Domains);
        int? booleans = domains?.Count(domain => domain.IsBoolean);
        return
        [
            ("objective", best?.Objective),
            ("objectiveBound", statistics?.ObjectiveBound),
            ("nodes", kernel?.Decisions),
            ("failures", kernel?.Conflicts),
            ("restarts", kernel?.Restarts),
            ("variables", domains?.Length - 1),
            ("intVariables", domains?.Length - 1 - booleans),
            ("boolVariables", booleans),
            ("propagators", statistics?.Propagators),
            ("propagations", kernel?.Propagations),
            ("peakDepth", kernel?.PeakDepth),
            ("nogoods", kernel?.LearntClauses),
            ("nogoodLiterals", kernel?.LearntLiterals),
            ("backjumps", kernel?.Backjumps),
            ("peakMem", process.PeakWorkingSet64 / (1024.0 * 1024.0)),
            ("initTime", (searchStart ?? now).TotalSeconds),
            ("solveTime", (now - (searchStart ?? now)).TotalSeconds),
            .. statistics is { Relaxations.Length: > 0 } ? DescribeRelaxations(statistics) : [],
            .. statistics?.OfMethods ?? [],
        ];
    }

    private static (string, object?)[] DescribeRelaxations(SolverStatistics statistics) =>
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
