using Isomer.Solving;

namespace Isomer.Cli;

/// <summary>The log of -v: a line for each step, each solution of an optimisation, and now and then for the bound.</summary>
internal sealed class SearchLog(TextWriter output, ProcessClock clock)
{
    private static readonly TimeSpan BoundInterval = TimeSpan.FromSeconds(0.1), IdleInterval = TimeSpan.FromSeconds(5);

    private TimeSpan? lastRow;
    private long? objective, bound;

    public void Step(string text) => output.WriteLine($"{clock.Elapsed.TotalSeconds,8:0.00}s  {text}");

    public void Solution(Solution solution, SolverStatistics statistics)
    {
        objective = solution.Objective;
        if (objective is not null) Row("solution", statistics);
    }

    public void Progress(SolverStatistics statistics)
    {
        bool boundMoved = statistics.ObjectiveBound != bound;
        if (lastRow is null || clock.Elapsed - lastRow >= (boundMoved ? BoundInterval : IdleInterval))
            Row(boundMoved ? "bound" : "", statistics);
    }

    public void Row(string what, SolverStatistics statistics)
    {
        if (lastRow is null) output.WriteLine($"{"time",9}  {"objective",14} {"bound",14} {"gap",8} {"conflicts",11}");
        (lastRow, bound) = (clock.Elapsed, statistics.ObjectiveBound);
        string gap = objective is { } best && bound is { } limit
            ? $"{100 * Math.Abs((double)best - limit) / Math.Max(1, Math.Max(Math.Abs(best), Math.Abs(limit))):0.00}%"
            : "-";
        Step($"{(object?)objective ?? "-",14} {(object?)bound ?? "-",14} {gap,8} {statistics.Kernel.Conflicts,11}  {what}".TrimEnd());
    }
}
