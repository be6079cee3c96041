using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Isomer.Benchmarks;

/// <summary>How near Isomer comes to the best known solutions as time passes.</summary>
internal static class DistanceBenchmarks
{
    private const int Samples = 50;
    private const double Furthest = 100;

    public static IEnumerable<Command> Commands()
    {
        var suite = new Argument<FileInfo>("suite.tsv");
        var settings = new Argument<string[]>("settings")
        {
            Description = "For each line of the plot, free or default, and any tuning values: free,ShopShare=0.",
            Arity = ArgumentArity.OneOrMore,
        };
        var seconds = new Option<double>("--seconds") { DefaultValueFactory = _ => 10 };
        var cases = new Option<string>("--cases") { Description = "Names to match.", DefaultValueFactory = _ => "" };
        var output = new Option<string>("--output") { DefaultValueFactory = _ => "docs/images/distance.svg" };
        var command = new Command("distance", "Plot the mean distance from the best known solutions against time.")
        {
            suite, settings, seconds, cases, output,
        };
        command.SetAction(parsed => PlotDistances(
            Read(parsed.GetRequiredValue(suite), parsed.GetRequiredValue(cases)),
            parsed.GetRequiredValue(settings),
            parsed.GetValue(seconds),
            parsed.GetRequiredValue(output)));
        return [command];
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>The cases that have a best known objective.</summary>
    private static Case[] Read(FileInfo suite, string pattern)
    {
        List<Case> cases = [];
        foreach (string[] row in File.ReadLines(suite.FullName).Select(line => line.Split('\t')))
        {
            if (row.Length < 4 || row[0].StartsWith('#') || !Regex.IsMatch(row[0], pattern)) continue;
            if (row[3].Split('=') is not ["best" or "objective", var best]) continue;
            var names = row[1..3].Where(name => name.Length > 0);
            var files = names.Select(name => Path.Combine(suite.DirectoryName!, name));
            cases.Add(new Case(row[0], [.. files], Number(best)));
        }
        return [.. cases];
    }

    private static int PlotDistances(Case[] cases, string[] settings, double seconds, string output)
    {
        if (cases.Length == 0)
        {
            Console.Error.WriteLine("no such case has a best known objective");
            return 1;
        }
        double[] times = [.. Enumerable.Range(1, Samples).Select(sample => seconds * sample / Samples)];
        List<Series> lines = [];
        foreach (string setting in settings)
        {
            var runs = Array.ConvertAll(cases, instance => Run(instance, setting, seconds));
            foreach (var (instance, run) in cases.Zip(runs))
                Console.WriteLine($"{setting}\t{instance.Name}\t{DistanceAt(run, double.PositiveInfinity):0.0}%");
            var means = Array.ConvertAll(times, time => (time, runs.Average(run => DistanceAt(run, time))));
            lines.Add(new Series(setting, means));
        }
        Plot.Save(output, new Plot($"{cases.Length} instances", "seconds", "mean distance in %", lines));
        return 0;
    }

    private static double DistanceAt(List<(double Time, double Distance)> run, double time) =>
        run.Where(solution => solution.Time <= time).Select(solution => solution.Distance).Append(Furthest).Min();

    /// <summary>Reads the solutions from the solver's log, whose clock leaves out flattening.</summary>
    private static List<(double Time, double Distance)> Run(Case instance, string setting, double seconds)
    {
        string[] parts = setting.Split(',');
        string[] tuned = Array.FindAll(parts, part => part.Contains('='));
        string[] arguments =
        [
            "--solver", "msc/isomer.msc", "--verbose-solving", "--solver-time-limit", $"{(long)(1000 * seconds)}",
            .. parts.Contains("free") ? ["-f"] : Array.Empty<string>(),
            .. tuned.Length > 0 ? ["--fzn-flags", $"--tune {string.Join(',', tuned)}"] : Array.Empty<string>(),
            .. instance.Files,
        ];
        var start = new ProcessStartInfo("minizinc", arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start)!;
        process.BeginOutputReadLine();
        string log = process.StandardError.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0) throw new InvalidOperationException($"{instance.Name} failed: {log}");
        var solutions = Regex.Matches(log, @"^ *([\d.]+)s +(\S+) .* solution by ", RegexOptions.Multiline);
        return [.. solutions.Select(line => (Number(line.Groups[1].Value), DistanceOf(Number(line.Groups[2].Value))))];

        double DistanceOf(double objective) =>
            100 * Math.Abs(objective - instance.Best) / Math.Max(1, Math.Abs(instance.Best));
    }

    private sealed record Case(string Name, string[] Files, double Best);
}
