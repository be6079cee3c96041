using Isomer.Lp;
using Isomer.Modeling;
using Isomer.Solving;
using static System.FormattableString;

namespace Isomer.Diagnosis;

/// <summary>
/// Tells a timeline in lines of text: each note, a row for each solution and bound, a sign of life now and then, and at
/// the end a table of the workers. Any thread may call it, and the lines come one at a time.
/// </summary>
internal sealed class SearchLog
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan IdleInterval = TimeSpan.FromSeconds(5);

    private readonly Timeline timeline;
    private readonly Action<string> write;
    private readonly Lock gate = new();
    private readonly RowBudget improvements = new(burst: 200, perSecond: 20);
    private readonly RowBudget listed = new(burst: 10, perSecond: 1);
    private readonly RowBudget bounds = new(burst: 15, perSecond: 2);
    private TimeSpan lastLine;
    private bool optimises;
    private bool hasHeader;

    public SearchLog(Timeline timeline, Action<string> write)
    {
        this.timeline = timeline;
        this.write = write;
        timeline.Noted += Step;
        timeline.Solved += solution => Offer(solution.Value is null ? listed : improvements, solution);
        timeline.Bounded += bound => Offer(bounds, bound);
    }

    public static string Version => typeof(SearchLog).Assembly.GetName().Version!.ToString(3);

    /// <summary>Where the counts come from, once there is a solver.</summary>
    public Func<SolverStatistics?>? Statistics { get; set; }

    public static string Title(SolverOptions options) =>
        Invariant($"Isomer {Version}, {Counted(options.Threads, "thread")}, seed {options.Seed}");

    public static string Counted(long count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    public static string Describe(Model model)
    {
        string kind = model.Objective switch
        {
            null => "a satisfaction problem",
            { IsMaximisation: true } => "a maximisation",
            _ => "a minimisation",
        };
        string variables = Counted(model.Domains.Length - 1, "variable");
        return $"{kind} with {variables} and {Counted(model.Constraints.Length, "constraint")}";
    }

    /// <summary>The first lines.</summary>
    /// <param name="options">They give the threads and the seed.</param>
    /// <param name="settings">A line for each setting that is not a default.</param>
    public void Open(SolverOptions options, IEnumerable<string> settings)
    {
        lock (gate)
        {
            write(Title(options));
            foreach (string setting in settings) write("  " + setting);
        }
    }

    /// <summary>Says what is to be solved. It must come before the first solution or bound.</summary>
    public void Present(Model model)
    {
        optimises = model.Objective is not null;
        Step($"read {Describe(model)}");
    }

    public void Step(string text)
    {
        lock (gate)
        {
            lastLine = timeline.Now;
            write(Invariant($"{lastLine.TotalSeconds,8:0.00}s  {text}").TrimEnd());
        }
    }

    /// <summary>A line on a long step, which is dropped if the last line is recent.</summary>
    public void Progress(string text)
    {
        lock (gate)
        {
            if (timeline.Phase != Phase.Ended && timeline.Now - lastLine >= ProgressInterval) Step(text);
        }
    }

    public void PresolveSweep(int sweep, int constraints) =>
        Progress($"presolving: {Counted(constraints, "constraint")} left after sweep {sweep}");

    /// <summary>To be called often. It writes the rows that had to wait, and breaks a long silence.</summary>
    public void Tick()
    {
        lock (gate)
        {
            var phase = timeline.Phase;
            if (phase == Phase.Ended) return;
            WriteDueRows(timeline.Now, isLastCall: false);
            if (timeline.Now - lastLine < IdleInterval) return;
            if (phase == Phase.Searching) Row("");
            else Step($"still {Timeline.Describe(phase)}");
        }
    }

    /// <summary>Ends the timeline, and writes the last row and what the search cost.</summary>
    public void End(string ending)
    {
        timeline.Enter(Phase.Ended);
        lock (gate)
        {
            WriteDueRows(timeline.Now, isLastCall: true);
            var statistics = Statistics?.Invoke();
            if (hasHeader || statistics?.Workers.Length > 0) Row(ending);
            else Step(ending);
            if (statistics is null) return;
            foreach (var lp in statistics.Relaxations) Step(Describe(lp));
            if (statistics.LpRootBound is { } bound) Step($"the LP bounds the objective by {bound} at the root");
            foreach (string line in WorkerTableText.Lines(timeline.Summarise(statistics), optimises)) write(line);
        }
    }

    private static string Describe(LpStatistics lp)
    {
        var kinds = Enum.GetValues<RowKind>().Where(kind => lp.Cuts[(int)kind] > 0);
        string cuts = string.Join(", ", kinds.Select(kind => $"{lp.Cuts[(int)kind]} {kind}").DefaultIfEmpty("none"));
        string size = $"{lp.Rows} rows and {lp.Columns} columns";
        return $"LP of {size}: {lp.Solves} solves, {lp.Iterations} iterations; cuts: {cuts}";
    }

    private void Offer(RowBudget budget, Milestone milestone)
    {
        lock (gate)
        {
            budget.Offer(milestone);
            // The first bounds come among the notes of the preparation, which would split the table.
            bool mayWait = budget == bounds && timeline.Phase < Phase.Searching;
            if (!mayWait) WriteDueRows(milestone.Time, isLastCall: false);
        }
    }

    private void WriteDueRows(TimeSpan now, bool isLastCall)
    {
        if (timeline.Phase >= Phase.Searching) WriteDueRow("bound", bounds.Take(now, isLastCall));
        WriteDueRow("solution", improvements.Take(now, isLastCall));
        WriteDueRow("solution", listed.Take(now, isLastCall));
    }

    private void WriteDueRow(string kind, (Milestone Milestone, long Skipped)? due)
    {
        if (due is not var (milestone, skipped)) return;
        string before = skipped == 0 ? "" : Invariant($", after {skipped:N0} not shown");
        Row($"{kind} by {milestone.Finder}{before}");
    }

    private void Row(string what)
    {
        if (!hasHeader)
        {
            string titles = optimises ? Columns("objective", "bound", "gap") : $"{"solutions",14}";
            write($"{"time",9}  {titles} {"conflicts",11}");
            hasHeader = true;
        }
        var standing = timeline.Standing;
        string reached = optimises
            ? Columns(Standing.Brief(standing.Objective), Standing.Brief(standing.Bound), standing.GapText)
            : $"{standing.Solutions,14}";
        Step($"{reached} {Statistics?.Invoke()?.Kernel.Conflicts,11}  {what}");

        static string Columns(string objective, string bound, string gap) => $"{objective,14} {bound,14} {gap,8}";
    }
}
