using System.Text;
using Isomer.Diagnosis;
using static System.FormattableString;

namespace Isomer.Cli;

/// <summary>
/// Objective and bound against time, or without an objective the number of solutions, as SVG. Each mark has the colour
/// of the worker behind it.
/// </summary>
internal sealed class ProgressPlot
{
    private const int Width = 920, Height = 330, Left = 84, Right = 900, Top = 12, Bottom = 300;

    // Time goes by powers of ten if half of the solutions came within this share of the run.
    private const double EarlyShare = 0.1;

    // Solutions this many times farther from the best than most lie on the edge, or they would flatten the others.
    private const double OutlierFactor = 4;

    // The same goes for a bound that is this many times farther from the best solution than the first solution is.
    private const double WidestGap = 30;

    // Differences of larger values could overflow.
    private const double LargestValue = 1e300;

    private readonly Milestone[] solutions;
    private readonly Milestone[] bounds;
    private readonly bool isWhole;
    private readonly Axis time;
    private readonly Axis values;

    /// <summary>There must be a solution or a bound.</summary>
    public ProgressPlot(Milestone[] solutions, Milestone[] bounds, TimeSpan length)
    {
        this.solutions = solutions;
        this.bounds = bounds;
        isWhole = All.All(milestone => milestone.Value is not { Integer: null });
        time = TimeAxis(Math.Max(length.TotalSeconds, 1e-3));
        values = ValueAxis();
    }

    public bool IsLogarithmic => time.IsLogarithmic;

    public bool HasOutliers => !All.Select(ValueOf).All(values.Contains);

    private IEnumerable<Milestone> All => solutions.Concat(bounds);

    /// <param name="page">Where to.</param>
    /// <param name="colourOf">The style class of a worker.</param>
    public void Draw(Markup page, Func<string, string> colourOf)
    {
        page.Add($"""<svg viewBox="0 0 {Width} {Height}" role="img" aria-label="Progress against time">""");
        DrawGrid(page);
        if (solutions.Length > 0 && bounds.Length > 0) page.Add($"""<path class="gap" d="{GapOutline()}"/>""");
        if (bounds.Length > 0) page.Add($"""<path class="steps lower" d="{Steps(bounds)}"/>""");
        if (solutions.Length > 0) page.Add($"""<path class="steps" d="{Steps(solutions)}"/>""");
        foreach (var bound in bounds)
        {
            var (x, y) = PlaceOf(bound);
            page.Add($"""<path class="bound {Look(bound)}" d="M{x:0.#} {y - 5:0.#}l5 5l-5 5l-5 -5z">""");
            page.Add($"<title>bound {bound.Value} {Credit(bound)}</title></path>");
        }
        foreach (var solution in solutions)
        {
            var (x, y) = PlaceOf(solution);
            string objective = solution.Value is null ? "" : $", objective {solution.Value},";
            page.Add($"""<circle class="solution {Look(solution)}" cx="{x:0.#}" cy="{y:0.#}" r="4.5">""");
            page.Add($"<title>solution {solution.Number}{objective} {Credit(solution)}</title></circle>");
        }
        page.Add($"</svg>");

        string Look(Milestone mark) => colourOf(mark.Worker) + (values.Contains(ValueOf(mark)) ? "" : " outside");
    }

    private static string Credit(Milestone mark) => $"by {mark.Finder} after {RunSummary.Format(mark.Time)}";

    private static double ValueOf(Milestone mark) =>
        Math.Clamp(mark.Value?.Float ?? mark.Number, -LargestValue, LargestValue);

    private (double X, double Y) PlaceOf(Milestone mark) =>
        (time.PixelOf(mark.Time.TotalSeconds), values.PixelOf(ValueOf(mark)));

    private Axis TimeAxis(double length)
    {
        var leading = solutions.Length > 0 ? solutions : bounds;
        if (leading[leading.Length / 2].Time.TotalSeconds >= EarlyShare * length) return new(0, length, Left, Right);
        double first = Math.Max(All.Min(mark => mark.Time.TotalSeconds), 1e-4);
        return new(first / 1.3, length, Left, Right, IsLogarithmic: true);
    }

    private Axis ValueAxis()
    {
        double best = ValueOf(solutions.Length > 0 ? solutions[^1] : bounds[^1]);
        double Distance(Milestone mark) => Math.Abs(ValueOf(mark) - best);
        double typical = solutions.Length > 0 ? Distance(solutions[solutions.Length / 4]) : 0;
        double gap = bounds.Length > 0 ? Distance(bounds[^1]) : 0;
        if (solutions.Length > 1 && gap > WidestGap * Distance(solutions[0]) && typical > 0) gap = 0;
        double reach = Math.Max(typical, gap) * OutlierFactor;
        double[] shown = [.. All.Where(mark => reach == 0 || Distance(mark) <= reach).Select(ValueOf)];
        double spread = shown.Max() - shown.Min();
        double margin = Math.Max(spread > 0 ? spread * 0.07 : 1, Math.Abs(best) * 1e-9);
        return new(shown.Min() - margin, shown.Max() + margin, Bottom, Top);
    }

    private void DrawGrid(Markup page)
    {
        foreach (double tick in values.Ticks(leastStep: isWhole ? 1 : double.Epsilon))
        {
            double y = values.PixelOf(tick);
            string label = isWhole && Math.Abs(tick) < 1e9 ? Invariant($"{tick + 0:N0}") : Invariant($"{tick + 0:G7}");
            page.Add($"""<path class="grid" d="M{Left} {y:0.#}H{Right}"/>""");
            page.Add($"""<text x="{Left - 8}" y="{y + 4:0.#}" text-anchor="end">{label}</text>""");
        }
        foreach (double tick in time.Ticks(leastStep: 1e-4))
        {
            double x = time.PixelOf(tick);
            string label = tick == 0 ? "0" : RunSummary.Format(TimeSpan.FromSeconds(tick));
            page.Add($"""<path class="grid" d="M{x:0.#} {Top}V{Bottom}"/>""");
            page.Add($"""<text x="{x:0.#}" y="{Bottom + 19}" text-anchor="middle">{label}</text>""");
        }
    }

    /// <summary>A staircase through some marks, which goes on to the end of the run.</summary>
    private string Steps(Milestone[] marks)
    {
        var places = Array.ConvertAll(marks, PlaceOf);
        var path = new StringBuilder(Invariant($"M{places[0].X:0.#} {places[0].Y:0.#}"));
        foreach (var (x, y) in places[1..]) path.Append(Invariant($"H{x:0.#}V{y:0.#}"));
        return path.Append('H').Append(Right).ToString();
    }

    /// <summary>Out along the solutions and back along the bounds, for as long as there are both.</summary>
    private string GapOutline()
    {
        var start = solutions[0].Time > bounds[0].Time ? solutions[0].Time : bounds[0].Time;
        var path = new StringBuilder(Steps(Since(solutions)));
        foreach (var (x, y) in Since(bounds).Select(PlaceOf).Reverse()) path.Append(Invariant($"V{y:0.#}H{x:0.#}"));
        return path.Append('z').ToString();

        Milestone[] Since(Milestone[] marks) =>
            [marks.Last(mark => mark.Time <= start) with { Time = start }, .. marks.Where(mark => mark.Time > start)];
    }
}
