using System.Collections.Concurrent;
using System.Diagnostics;

namespace Isomer.Structures.Symmetry;

/// <summary>
/// Tells the log and the statistics what the analysis finds, while another thread may be reading the latter.
/// </summary>
internal sealed class SymmetryReport
{
    private readonly ConcurrentQueue<(string Name, Func<object?> Read)> statistics = [];
    private readonly Action<string>? log;
    private double seconds;
    private int constraints;

    public SymmetryReport(Action<string>? log)
    {
        this.log = log;
        Add("symmetryTime", () => seconds);
        Add("symmetryConstraints", () => constraints);
    }

    public IEnumerable<(string Name, object? Value)> Statistics() =>
        statistics.Select(entry => (entry.Name, entry.Read()));

    public void Add(string name, Func<object?> read) => statistics.Enqueue((name, read));

    public void Time(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        work();
        seconds += Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    public void Found(SymmetryGroup group) => Describe(group, "symmetry", "symmetry");

    public void Found(SymmetryGroup group, SymmetricPart part)
    {
        string objective = part.Whole.Objective is null ? "" : "the objective and ";
        Describe(group, "partialSymmetry", $"symmetry without {objective}{part.SpoilerCount} of the constraints");
        Add("partialSymmetrySpoilers", () => part.SpoilerCount);
    }

    public void Posted(LexPlan plan)
    {
        if (constraints == 0 && plan.Constraints.Count > 0 && plan.Occurrences is { } found)
        {
            Add("symmetryMu", () => found.Mu);
            Add("symmetryNu", () => found.Nu);
        }
        constraints += plan.Constraints.Count;
        if (plan.Matrix is { } matrix) Add("symmetryMatrixRows", () => matrix.Length);
        int matrices = plan.Matrices.Count;
        string rows = matrices == 0 ? "" : $"; sets of interchangeable rows, columns or values: {matrices}";
        log?.Invoke($"symmetry: broken by {plan.Constraints.Count} ordering constraints{rows}");
    }

    public void Posted(OrbitSums sums)
    {
        if (sums.Count == 0) return;
        Add("symmetrySums", () => sums.Count);
        log?.Invoke($"symmetry: sums that it implies: {sums.Count}");
    }

    /// <summary>Logs the time so far.</summary>
    public void Conclude() => log?.Invoke($"symmetry: the analysis took {seconds:0.000} s");

    private void Describe(SymmetryGroup group, string statistic, string title)
    {
        string order = group.DescribeOrder();
        string kind = group.DescribeKind();
        Add(statistic + "Order", () => order);
        Add(statistic + "Kind", () => kind);
        string found = $"order {order}, {group.Generators.Length} generators, kind: {kind}";
        log?.Invoke($"{title}: {(group.IsTrivial ? "none found" : found)}");
    }
}
