using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using Isomer.Structures;
using Isomer.Structures.Colouring;

namespace Isomer.Benchmarks;

/// <summary>The experiments of Benhamou and Saïdi (2006), with the plain search and nothing else.</summary>
internal static class BinaryBenchmarks
{
    private static readonly (string Name, Dominance Dominance, Branching Branching)[] Methods =
    [
        ("DSATUR", Dominance.Symmetry, Branching.Dsatur), ("symmetry", Dominance.Symmetry, Branching.DomDeg),
        ("dominance", Dominance.FailureTree, Branching.DomDeg),
    ];

    // The chromatic number and the paper's nodes for each method; 0 where it gave up after an hour.
    private static readonly (string Graph, int Colours, long[] Nodes)[] TableOne =
    [
        ("queen8_8", 9, [1581661, 1368441, 1353680]), ("queen8_12", 12, [162, 460, 460]),
            ("myciel5", 6, [378310, 72966, 21278]),
        ("myciel6", 7, [0, 83157279, 29754513]), ("le450_5a", 5, [0, 1408, 1395]), ("le450_5b", 5, [0, 19884, 19763]),
        ("le450_25a", 25, [425, 450, 450]), ("le450_25b", 25, [425, 450, 450]), ("1-FullIns_3", 4, [37, 51, 50]),
        ("1-FullIns_4", 5, [0, 8885, 1368]), ("2-FullIns_3", 5, [156663424, 678, 359]),
            ("qg.order30", 30, [1680, 1169, 1162]),
        ("qg.order40", 40, [0, 12089785, 10814593]), ("school1", 14, [371, 568, 555]),
            ("school1_nsh", 14, [338, 352, 352]),
        ("wap05a", 50, [855, 905, 905]), ("mug88_25", 4, [0, 22643, 1631]), ("mug100_25", 4, [0, 99917, 515]),
        ("ash608GPIA", 4, [10242, 1742, 1707]), ("ash958GPIA", 4, [0, 10252, 7167]),
            ("r125.5", 36, [1357573, 55952, 1051]),
        ("DSJR500.1c", 85, [0, 0, 28044984]),
    ];

    public static IEnumerable<Command> Commands()
    {
        var folder =
            new Argument<DirectoryInfo>("graphs") { Description = "A folder of .dzn files with n, from and to." };
        var limit = new Option<double>("--seconds")
        {
            Description = "The limit for each graph and method.",
            DefaultValueFactory = _ => 10
        };
        var only = new Option<string>("--only")
        {
            Description = "A regular expression on the graphs' names.",
            DefaultValueFactory = _ => ""
        };
        var table = new Command("colouring-table",
            "Table 1: nodes and time to find k colours and refute k - 1.") { folder, limit, only };
        table.SetAction(parsed =>
            PrintTable(parsed.GetRequiredValue(folder), parsed.GetValue(limit), parsed.GetRequiredValue(only)));

        var minutes = new Option<double>("--minutes")
        {
            Description = "How long to go on drawing graphs.",
            DefaultValueFactory = _ => 10
        };
        var random = new Command("colouring-random",
            "Nodes and time against colours on random graphs of 100 vertices and density 0.9.") { minutes };
        random.SetAction(parsed => PlotRandomGraphs(TimeSpan.FromMinutes(parsed.GetValue(minutes))));
        return [table, random];
    }

    private static void PrintTable(DirectoryInfo folder, double seconds, string only)
    {
        string columns = string.Concat(Methods.Select(method => $"{method.Name}: nodes | s | paper | "));
        Console.WriteLine($"| graph | k | {columns}".TrimEnd());
        Console.WriteLine($"|---|{string.Concat(Enumerable.Repeat("--:|", 1 + (3 * Methods.Length)))}");
        foreach (var (name, colours, paper) in TableOne.Where(row => Regex.IsMatch(row.Graph, only)))
        {
            var graph = ReadGraph(Path.Combine(folder.FullName, name + ".dzn"));
            var cells = Enumerable.Range(0, Methods.Length).Select(method =>
            {
                var (nodes, time, isFinished) = Decide(graph, [colours, colours - 1], method, seconds);
                string measured = isFinished ? $"{nodes:N0} | {time:0.00}" : "– | –";
                return $"{measured} | {(paper[method] > 0 ? $"{paper[method]:N0}" : "–")}";
            });
            Console.WriteLine($"| {name} | {colours} | {string.Join(" | ", cells)} |");
        }
    }

    private static void PlotRandomGraphs(TimeSpan duration)
    {
        const double SecondsPerRun = 2;
        int[] colourCounts = [28, 30, 32, 34, 36, 38, 40, 42, 44, 46, 48];
        var clock = Stopwatch.StartNew();
        int graphs = 0;
        var totals = new (double Nodes, double Seconds, int Stopped)[Methods.Length, colourCounts.Length];
        for (; clock.Elapsed < duration; graphs++)
        {
            var graph = Graph.Of(100, RandomNetworks.Edges(100, 0.9, (ulong)graphs));
            foreach (var (column, colours) in colourCounts.Index())
            {
                for (int method = 0; method < Methods.Length; method++)
                {
                    var (nodes, seconds, isFinished) = Decide(graph, [colours], method, SecondsPerRun);
                    ref var total = ref totals[method, column];
                    total = (total.Nodes + nodes, total.Seconds + seconds, total.Stopped + (isFinished ? 0 : 1));
                }
            }
        }
        Series[] Mean(Func<(double Nodes, double Seconds, int Stopped), double> measure) =>
            [.. Methods.Select((method, row) =>
            new Series(method.Name,
                [.. colourCounts.Select(
                    (colours, column) => ((double)colours, measure(totals[row, column]) / graphs))]))];
        string title = $"{graphs} graphs, at most {SecondsPerRun} s a run";
        Plot.Save(
            "docs/images/colouring-random.svg",
            new Plot(title, "colours", "mean nodes", Mean(total => total.Nodes)) { LogY = true },
            new Plot(title, "colours", "mean processor seconds", Mean(total => total.Seconds)) { LogY = true },
            new Plot(title, "colours", "share of runs stopped", Mean(total => total.Stopped)));
    }

    private static (long Nodes, double Seconds, bool IsFinished) Decide(Graph graph, int[] colourCounts, int method,
        double limit)
    {
        var counters = new ColouringCounters();
        var start = Environment.CpuUsage.TotalTime;
        var result = ColouringResult.Found;
        double Seconds() => (Environment.CpuUsage.TotalTime - start).TotalSeconds;
        foreach (int colours in colourCounts.TakeWhile(_ => result != ColouringResult.Paused))
        {
            var search = new DominanceSearch(ListColouring.Uniform(graph, colours), Methods[method].Dominance,
                Methods[method].Branching, counters);
            do result = search.Run(10_000);
            while (result == ColouringResult.Paused && Seconds() < limit);
        }
        return (counters.Nodes, Seconds(), result != ColouringResult.Paused);
    }

    private static Graph ReadGraph(string path)
    {
        string text = File.ReadAllText(path);
        int[] Numbers(string name) =>
            [.. Regex.Match(text, $@"\b{name} = \[?([\d,\s]+)").Groups[1].Value.Split(',')
                .Select(number => int.Parse(number, CultureInfo.InvariantCulture))];
        return Graph.Of(Numbers("n")[0], Numbers("from").Zip(Numbers("to"), (u, v) => (u - 1, v - 1)));
    }
}
