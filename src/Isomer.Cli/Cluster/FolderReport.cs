using Isomer.Cluster;
using Isomer.FlatZinc;
using Isomer.Search;

namespace Isomer.Cli;

/// <summary>What a folder has come to, for people and for MiniZinc.</summary>
internal sealed class FolderReport(ClusterFolder folder, Standing standing)
{
    private const int FewestReportedFailures = 2;

    private readonly Cube[] leaves = [.. standing.Root.Leaves];

    public string Summary => $"{State}; {Findings}; {CubeCounts}";

    private bool HasSolution => standing.Best is not null || standing.Root.ListedCount > 0;

    private int OpenCount => standing.IsFinished ? 0 : leaves.Count(cube => cube.IsWanted);

    /// <summary>That of each search, in units.</summary>
    private IEnumerable<long> Work =>
        standing.AllCubes.SelectMany(cube => cube.Verdicts).Select(verdict => verdict.Work).Append(0);

    private string State => standing.Outcome switch
    {
        SearchOutcome.Exhausted => HasSolution ? "complete" : "unsatisfiable",
        SearchOutcome.WithinGap => "within the gap",
        SearchOutcome.Unbounded => "unbounded",
        SearchOutcome.ExhaustedWithinRange => "searched to the end of the solver's range",
        _ when standing.IsFinished => "found what was asked for",
        _ when standing.Before is null => "unfinished",
        _ => standing.Stage.IsListing ? "listing the optima" : "breaking ties",
    };

    private string Findings
    {
        get
        {
            List<string> parts = [];
            if (standing.Objective is { } objective) parts.Add($"objective {objective}");
            else if (!standing.Stage.IsListing) parts.Add(HasSolution ? "a solution" : "no solution");
            if (standing.ObjectiveBound is { } bound) parts.Add($"bound {bound}");
            if (standing.Stage.IsListing) parts.Add($"{standing.Root.ListedCount} solutions");
            return string.Join(", ", parts);
        }
    }

    private string CubeCounts => $"{OpenCount} of {leaves.Length} cubes open";

    /// <summary>Reads and checks all records, and warns of those that are damaged.</summary>
    public static FolderReport Of(ClusterFolder folder)
    {
        var ledger = new Ledger(folder);
        ledger.Refresh(readsListings: true);
        var standing = Standing.Of(ledger);
        foreach (string name in ledger.Damaged.Intersect(folder.ListRecords()).Order(StringComparer.Ordinal))
            StandardStreams.Warn($"the record {name} is damaged or foreign, and counts for nothing");
        return new(folder, standing);
    }

    public void PrintStatus()
    {
        var leases = new Leases(folder.Files, TimeProvider.System);
        leases.Refresh();
        using var output = StandardStreams.OpenOutput();
        output.WriteLine($"state:  {State}");
        output.WriteLine($"found:  {Findings}");
        output.WriteLine($"cubes:  {CubeCounts}");
        output.WriteLine($"tasks:  {leases.OthersLive} at work");
        output.WriteLine($"work:   {Work.Sum():N0} units, at most {Work.Max():N0} in one search");
        foreach (var cube in leaves.Where(cube => cube.IsWanted && cube.Failures >= FewestReportedFailures))
        {
            var failures = cube.Verdicts.Where(verdict => verdict.Ending == Ending.Failed);
            string causes = string.Join("; ", failures.Select(failure => failure.Message).Distinct());
            output.WriteLine($"failed: cube {cube.Name}, {cube.Failures} times: {causes}");
        }
    }

    public void PrintAnswer(bool hasStatistics)
    {
        using var output = StandardStreams.OpenOutput();
        var protocol = new ProtocolWriter(output);
        if (standing.Outcome == SearchOutcome.Unbounded)
        {
            protocol.WriteUnbounded();
        }
        else
        {
            foreach (long[] values in standing.Solutions())
                protocol.WriteSolution(folder.Problem.Outputs, values, mayWait: true);
            protocol.Flush();
            protocol.WriteStatus(standing.Outcome == SearchOutcome.Exhausted, HasSolution);
        }
        if (standing.Outcome == SearchOutcome.ExhaustedWithinRange)
            StandardStreams.Warn("the search covered only the solver's range; give every variable bounds for a proof");
        if (!hasStatistics) return;
        protocol.WriteStatistics(
        [
            ("objective", standing.Objective),
            ("objectiveBound", standing.ObjectiveBound),
            ("cubes", leaves.Length),
            ("openCubes", OpenCount),
            ("totalWork", Work.Sum()),
            ("longestWork", Work.Max()),
        ]);
    }
}
