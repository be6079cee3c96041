using System.CommandLine;
using System.Globalization;

namespace Isomer.Benchmarks;

/// <summary>Isomer beside other solvers.</summary>
internal static class RaceBenchmarks
{
    private static readonly string[] KernelAlone =
        ["--algorithm", "kernel", "--lp", "off", "--tune", "SearchesLocally=0,FirstSubModelShare=0"];

    public static IEnumerable<Command> Commands()
    {
        var runs = new Argument<FileInfo>("runs.tsv") { Description = "The judge's --tsv file." };
        var plot = new Command("finished", "Plot instances finished against time, and compare peak memory.") { runs };
        plot.SetAction(parsed => PlotFinished(parsed.GetRequiredValue(runs)));

        var suite = new Argument<FileInfo>("suite.tsv");
        var names = new Argument<string[]>("cases");
        var rates = new Command(
            "inner-loop", "Conflicts and propagations a second beside Chuffed's, under the models' own search.")
        {
            suite,
            names,
        };
        rates.SetAction(parsed => CompareRates(parsed.GetRequiredValue(suite), parsed.GetRequiredValue(names)));
        return [plot, rates];
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static double Rate(string output, string name) =>
        Programs.Statistic(output, name) / Programs.Statistic(output, "solveTime");

    private static void PlotFinished(FileInfo file)
    {
        var solvers = File.ReadLines(file.FullName).Skip(1).Select(line => line.Split('\t'))
            .GroupBy(row => row[1],
            row => (Status: row[2], Seconds: Math.Max(0.01, Number(row[4])), Megabytes: Number(row[5]))).ToList();
        Series[] lines = [.. solvers.Select(runs => new Series(runs.Key,
            [.. runs.Where(run => run.Status is "complete" or "unsat").Select(run => run.Seconds).Order()
                .Select((seconds, i) => (seconds, i + 1.0))]))];
        Plot.Save("docs/images/finished.svg",
            new Plot($"{solvers[0].Count()} instances", "seconds", "instances finished", lines) { LogX = true });
        foreach (var runs in solvers)
            Console.WriteLine($"{runs.Key}: {Math.Exp(runs.Average(run => Math.Log(Math.Max(1, run.Megabytes)))):0} MB in geometric mean");
    }

    private static void CompareRates(FileInfo suite, string[] names)
    {
        Console.WriteLine("| instance | conflicts/s | Chuffed's | propagations/s | Chuffed's |\n|---|--:|--:|--:|--:|");
        foreach (string[] row in File.ReadLines(suite.FullName).Select(line => line.Split('\t'))
            .Where(row => names.Contains(row[0])))
        {
            string[] files =
                [.. row[1..3].Where(file => file.Length > 0).Select(file => Path.Combine(suite.DirectoryName!, file))];
            string Solve(params string[] solver) =>
                Programs.Run("minizinc", [.. solver, "-s", "--solver-time-limit", "3000", .. files]).Output;
            string ours = Solve(["--solver", "msc/isomer.msc", .. KernelAlone]);
            string theirs = Solve("--solver", "chuffed");
            string Rates(string name) => $"{Rate(ours, name):N0} | {Rate(theirs, name):N0}";
            Console.WriteLine($"| {row[0]} | {Rates("failures")} | {Rates("propagations")} |");
        }
    }
}
