using Isomer.Lp;
using Isomer.Modeling;
using Isomer.Solving;

namespace Isomer.Cli;

/// <summary>
/// The log of -v: a line for each step, each solution of an optimisation, and now and then for the bound.
/// </summary>
internal sealed class SearchLog(ProcessClock clock)
{
    private static readonly TimeSpan BoundInterval = TimeSpan.FromSeconds(0.1), IdleInterval = TimeSpan.FromSeconds(5);

    private TimeSpan? lastRow;
    private ObjectiveValue? objective, bound;

    public void Step(string text) => StandardStreams.Log($"{clock.Elapsed.TotalSeconds,8:0.00}s  {text}");

    public void Solution(Solution solution, SolverStatistics statistics)
    {
        objective = solution.Objective;
        if (objective is not null) Row($"solution by {solution.Finder}", statistics);
    }

    public void Progress(SolverStatistics statistics)
    {
        bool boundMoved = statistics.ObjectiveBound != bound;
        if (lastRow is null || clock.Elapsed - lastRow >= (boundMoved ? BoundInterval : IdleInterval))
            Row(boundMoved ? $"bound by {statistics.BoundFinder}" : "", statistics);
    }

    public void End(string ending, SolverStatistics statistics)
    {
        Row(ending, statistics);
        foreach (var lp in statistics.Relaxations)
        {
            var kinds = Enum.GetValues<RowKind>().Where(kind => lp.Cuts[(int)kind] > 0);
            string cuts =
                string.Join(", ", kinds.Select(kind => $"{lp.Cuts[(int)kind]} {kind}").DefaultIfEmpty("none"));
            Step($"LP of {lp.Rows} rows and {lp.Columns} columns: {lp.Solves} solves, {lp.Iterations} iterations; cuts: {cuts}");
        }
        if (statistics.LpRootBound is { } rootBound) Step($"the LP bounds the objective by {rootBound} at the root");
        foreach (var worker in statistics.Workers.Where(worker => worker.Work > 0))
            Step($"{worker.Name}: {worker.Work:N0} units of work, {worker.Solutions} solutions, {worker.Bounds} bounds");
    }

    private void Row(string what, SolverStatistics statistics)
    {
        if (lastRow is null)
            StandardStreams.Log($"{"time",9}  {"objective",14} {"bound",14} {"gap",8} {"conflicts",11}");
        (lastRow, bound) = (clock.Elapsed, statistics.ObjectiveBound);
        string gap = Math.Abs((objective?.Float - bound?.Float) / objective?.Float ?? double.NaN) is var share and <= 10
            ? $"{100 * share:0.00}%"
            : objective is not null && objective == bound ? "0.00%" : "-";
        Step($"{Brief(objective),14} {Brief(bound),14} {gap,8} {statistics.Kernel.Conflicts,11}  {what}".TrimEnd());
    }

    private static string Brief(ObjectiveValue? value) => value is { Integer: null, Float: var number }
        ? $"{number:G9}"
        : value?.ToString() ?? "-";
}
