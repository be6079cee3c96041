using Isomer.Diagnosis;
using Isomer.FlatZinc;
using Isomer.Search;

namespace Isomer.Cli;

/// <summary>The page that --report writes. It has no script, and its policy forbids any request.</summary>
internal sealed class ReportPage
{
    private const int MostSolutionsListed = 200;
    private const string Policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

    private readonly Markup page = new();
    private readonly RunSummary run;
    private readonly Milestone[] solutions;
    private readonly Milestone[] bounds;
    private readonly WorkerSummary[] workers;

    // Those with a mark in the plot come first, so that they get colours of their own.
    private readonly List<string> colourOrder;

    private ReportPage(RunSummary run)
    {
        this.run = run;
        solutions = run.Timeline.Solutions;
        bounds = run.Timeline.Bounds;
        workers = run.Statistics is null ? [] : run.Timeline.Summarise(run.Statistics);
        colourOrder = [.. PlottedWorkers.Union(workers.Select(worker => worker.Name))];
    }

    private IEnumerable<string> PlottedWorkers => solutions.Concat(bounds).Select(mark => mark.Worker).Distinct();

    public static string Of(RunSummary run)
    {
        var report = new ReportPage(run);
        report.Head();
        report.Header();
        report.Tiles();
        report.Advice();
        report.Explanation();
        report.Progress();
        report.Time();
        report.Structures();
        report.Settings();
        report.page.Add($"</body></html>");
        return report.page.ToString();
    }

    /// <summary>Whether a word is a flag, or the value of the flag before it.</summary>
    private static bool IsCode(string[] words, int position)
    {
        if (IsFlag(words[position])) return true;
        if (position == 0 || !IsFlag(words[position - 1])) return false;
        return words[position] is [>= '0' and <= '9', ..] || words[position - 1] == "--symmetry";

        static bool IsFlag(string word) => word is ['-', '-' or (>= 'a' and <= 'z'), ..];
    }

    private string ColourOf(string worker) => $"c{colourOrder.IndexOf(worker) % ReportStyle.Colours}";

    private void Head()
    {
        page.Add($"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="{Policy}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <link rel="icon" href="data:,">
            <title>{run.ModelName}: a run of Isomer</title>
            """);
        page.AddStyle();
        page.Add($"</head><body>");
    }

    private void Header()
    {
        string tone = run switch
        {
            { IsUnsatisfiable: true } or { Outcome: SearchOutcome.Unbounded } => "bad",
            { WasStopped: true } or { Outcome: SearchOutcome.ExhaustedWithinRange } => "warn",
            _ => "good",
        };
        string model = run.Model is { } read ? $"; {SearchLog.Describe(read)}" : "";
        page.Add($"""<header><h1>{run.ModelName}</h1><div class="status {tone}">{run.Ending}</div>""");
        page.Add($"""<p class="faint">{SearchLog.Title(run.Options)}{model}</p></header>""");
    }

    private void Tiles()
    {
        var standing = run.Timeline.Standing;
        page.Add($"""<dl class="tiles">""");
        if (run.Optimises && !run.IsUnsatisfiable)
        {
            Tile("Objective", Standing.Brief(standing.Objective));
            Tile("Bound", Standing.Brief(standing.Bound));
            Tile("Gap", standing.GapText);
        }
        Tile("Solutions", $"{standing.Solutions:N0}");
        if (run.Statistics is { } statistics) Tile("Conflicts", $"{statistics.Kernel.Conflicts:N0}");
        Tile("Time", RunSummary.Format(run.Length));
        page.Add($"</dl>");

        void Tile(string name, string value) => page.Add($"<div><dt>{name}</dt><dd>{value}</dd></div>");
    }

    private void Advice()
    {
        if (RunAdvice.For(run) is not { Length: > 0 } advice) return;
        page.Add($"""<section id="advice"><h2>What to try</h2><ul>""");
        foreach (string sentence in advice) Suggestion(sentence.Split(' '));
        page.Add($"</ul></section>");
    }

    private void Suggestion(string[] words)
    {
        page.Add($"<li>");
        for (int first = 0, next; first < words.Length; first = next)
        {
            bool isCode = IsCode(words, first);
            next = first + 1;
            while (next < words.Length && IsCode(words, next) == isCode) next++;
            string text = string.Join(' ', words[first..next]);
            string code = isCode ? text.TrimEnd('.', ',') : "";
            if (isCode) page.Add($"<code>{code}</code>{text[code.Length..]}");
            else page.Add($"{text}");
        }
        page.Add($"</li>");
    }

    private void Explanation()
    {
        if (run.Explanation is not { } explanation) return;
        page.Add($"""<section id="explanation"><h2>Why there is no solution</h2>""");
        var conflict = explanation.Conflict;
        page.Add($"<p>{conflict.Heading}</p>");
        List(Culprit.List(conflict.Culprits, conflict.IsMinimal));
        if (explanation.Correction is { } correction)
        {
            page.Add($"<p>{correction.Heading}</p>");
            List(Culprit.List(correction.Culprits, correction.IsSmallest));
            string solution = string.Join('\n', explanation.Assignments(correction));
            if (solution.Length > 0) page.Add($"<pre>{solution}</pre>");
        }
        page.Add($"</section>");
    }

    private void Progress()
    {
        if (solutions.Length == 0 && (bounds.Length < 2 || run.IsUnsatisfiable)) return;
        string title = run.Optimises ? "Objective and bound" : "Solutions found";
        var plot = new ProgressPlot(solutions, bounds, run.Length);
        page.Add($"""<section id="progress"><h2>{title}</h2><figure>""");
        plot.Draw(page, ColourOf);
        Legend(PlottedWorkers.Select(worker => (ColourOf(worker), worker)));
        page.Add($"<figcaption>Each dot is a solution{(run.Optimises ? " and each diamond a bound" : "")}.");
        if (plot.IsLogarithmic) page.Add($"Time is on a logarithmic scale.");
        if (plot.HasOutliers) page.Add($"Hollow marks lie beyond the edge.");
        if (solutions.Length < run.Timeline.Standing.Solutions) page.Add($"The dots are an even sample.");
        page.Add($"</figcaption></figure>");
        if (run.Optimises && solutions.Length > 0) SolutionTable();
        page.Add($"</section>");
    }

    private void SolutionTable()
    {
        string summary = solutions.Length > MostSolutionsListed ? "The last solutions" : "The solutions";
        page.Add($"""<details><summary>{summary}</summary><table class="words">""");
        page.Add($"<tr><th>solution</th><th>time</th><th>objective</th><th>found by</th></tr>");
        foreach (var (time, number, value, finder) in solutions.TakeLast(MostSolutionsListed))
            page.Add($"<tr><td>{number}</td><td>{RunSummary.Format(time)}</td><td>{value}</td><td>{finder}</td></tr>");
        page.Add($"</table></details>");
    }

    private void Time()
    {
        static string StyleOf(Phase phase) => phase.ToString().ToLowerInvariant();
        var phases = run.Timeline.Phases;
        page.Add($"""<section id="time"><h2>Where the time went</h2><div class="stack">""");
        foreach (var (phase, length) in phases)
            page.Add($"""<span class="{StyleOf(phase)}" style="flex: {length.Ticks}"></span>""");
        page.Add($"</div>");
        Legend(phases.Select(part =>
            (StyleOf(part.Phase), $"{Timeline.Describe(part.Phase)} {RunSummary.Format(part.Length)}")));
        if (workers.Length > 0) WorkerTable();
        page.Add($"</section>");
    }

    private void WorkerTable()
    {
        string[][] cells = WorkerTableText.Cells(workers, run.Optimises);
        double longest = Math.Max(1, workers.Max(worker => worker.Time.Ticks));
        page.Add($"""<div class="scroll"><table><tr><th>{cells[0][0]}</th><th></th>""");
        foreach (string title in cells[0][1..]) page.Add($"<th>{title}</th>");
        foreach (var (worker, row) in workers.Zip(cells[1..]))
        {
            double percent = 100 * worker.Time.Ticks / longest;
            page.Add($"""</tr><tr class="{ColourOf(worker.Name)}"><td>{row[0]}</td>""");
            page.Add($"""<td class="share"><span class="bar" style="width: {percent:0.#}%"></span></td>""");
            foreach (string cell in row[1..]) page.Add($"<td>{cell}</td>");
        }
        page.Add($"</tr></table></div>");
    }

    private void Structures()
    {
        var notes = run.Timeline.Notes;
        if (notes.Length == 0) return;
        var found = Array.FindAll(run.Survey?.Facts ?? [], IsWorthShowing);
        bool isComplete = run.Survey is { IsComplete: true };
        page.Add($"""<section id="structures"><h2>Structures</h2><div class="structures">""");
        foreach (var structure in found)
        {
            page.Add($"""<div><h3>{structure.Name}</h3>""");
            Facts((Fact[])structure.Value!);
            page.Add($"</div>");
        }
        page.Add($"</div>");
        if (!isComplete)
        {
            page.Add($"<p>The report had too little time to name all structures of this model.");
            page.Add($"<code>fzn-isomer analyse</code> takes as long as that needs.</p>");
        }
        else if (found.Length == 0)
        {
            page.Add($"<p>No not-equal network, symmetry or cost function network was found.</p>");
        }
        page.Add($"<details{(isComplete ? "" : " open")}><summary>What the solver noted as it ran</summary>");
        var lines = notes.Select(note => $"{note.Time.TotalSeconds,7:0.00}s  {note.Text}");
        page.Add($"<pre>{string.Join('\n', lines)}</pre>");
        page.Add($"</details></section>");
    }

    /// <summary>A model without symmetry still has a group, but no sentence on it.</summary>
    private static bool IsWorthShowing(Fact fact) => fact.Value switch
    {
        Fact[] inner => Array.Exists(inner, part => part is { Name: not "order" } && IsWorthShowing(part)),
        null or string[] { Length: 0 } => false,
        _ => true,
    };

    private void Facts(Fact[] facts)
    {
        page.Add($"""<dl class="facts">""");
        foreach (var fact in facts.Where(IsWorthShowing))
        {
            // Sentences and inner lists need the whole width.
            string width = fact.Value is Fact[] || fact.Sentences() is not null ? "wide" : "brief";
            page.Add($"""<dt class="{width}">{fact.Name}</dt><dd class="{width}">""");
            switch (fact.Value)
            {
                case Fact[] inner: Facts(inner); break;
                case string[] when fact.Sentences() is { } sentences: List(sentences); break;
                case string[] names: page.Add($"{SourceMap.List(names)}"); break;
                case bool truth: page.Add($"{(truth ? "yes" : "no")}"); break;
                default: page.Add($"{fact.Value}"); break;
            }
            page.Add($"</dd>");
        }
        page.Add($"</dl>");
    }

    private void Settings()
    {
        page.Add($"""<section id="settings"><h2>Settings</h2><table class="words">""");
        page.Add($"<tr><th>not at its default</th><th>value</th><th>from</th></tr>");
        foreach (var (setting, value, source) in run.Settings)
            page.Add($"<tr><td><code>{setting.Flag}</code></td><td>{value}</td><td>{source}</td></tr>");
        page.Add($"</table></section>");
    }

    private void Legend(IEnumerable<(string Style, string Text)> entries)
    {
        page.Add($"""<ul class="legend">""");
        foreach (var (style, text) in entries) page.Add($"""<li><span class="key {style}"></span>{text}</li>""");
        page.Add($"</ul>");
    }

    private void List(IEnumerable<string> items)
    {
        page.Add($"<ul>");
        foreach (string item in items) page.Add($"<li>{item.TrimStart()}</li>");
        page.Add($"</ul>");
    }
}
