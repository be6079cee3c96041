using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using Isomer.Lp.Simplex;

namespace Isomer.Benchmarks.Lp;

/// <summary>Solves linear programs from the slack basis, beside Clp's dual simplex without presolve.</summary>
internal static class ColdSolves
{
    /// <summary>Clp reports its time in hundredths of a second, so shorter runs count as this long.</summary>
    private const double LeastMilliseconds = 10;

    public static void Print(IEnumerable<FileInfo> files, double seconds, bool besideClp)
    {
        string? clp = besideClp ? FindOnPath("clp") : null;
        Console.WriteLine(
            "program      status             objective  pivots        work       ms  ns/unit  refined"
            + (clp == null ? "" : "  Clp's pivots       ms  objective"));
        var ratios = new List<double>();
        double total = 0;
        foreach (var file in files)
        {
            var model = MpsReader.Read(file.FullName);
            using var timeout = new CancellationTokenSource(TimeSpan.FromSeconds(seconds));
            long start = Stopwatch.GetTimestamp();
            var program = model.Relax();
            var status = program.Solve(cancellation: timeout.Token);
            double milliseconds = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
            double objective = program.Objective + model.Offset;
            total += milliseconds;
            Console.Write(
                $"{Path.GetFileNameWithoutExtension(file.Name),-12} {status,-10} {objective,17:G11}"
                + $" {program.Iterations,7} {program.Work,11} {milliseconds,8:F1}"
                + $" {1e6 * milliseconds / program.Work,8:F1}");
            bool refined = status == LpStatus.Optimal && program.Refine(cancellation: timeout.Token);
            Console.Write($" {(refined ? "yes" : "no"),8}");
            if (clp != null && RunClp(clp, file, seconds, objective) is { } theirs)
            {
                ratios.Add(Math.Max(milliseconds, LeastMilliseconds) / Math.Max(theirs, LeastMilliseconds));
            }
            Console.WriteLine();
        }
        Console.WriteLine($"Total: {total:F0} ms");
        if (ratios.Count == 0) return;
        Console.WriteLine($"Time over Clp's, geometric mean: {Math.Exp(ratios.Average(Math.Log)):F2}");
    }

    /// <summary>Prints Clp's result, and returns its milliseconds if it found the optimum.</summary>
    private static double? RunClp(string clp, FileInfo file, double seconds, double objective)
    {
        string[] arguments = [file.FullName, "-presolve", "off", "-seconds", $"{seconds}", "-dualsimplex"];
        var (output, _) = Programs.Run(clp, arguments);
        var match = Regex.Match(output, @"Optimal objective (\S+) - (\d+) iterations time ([\d.]+)");
        if (!match.Success) return null;
        double optimum = double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture);
        double milliseconds = 1000 * double.Parse(match.Groups[3].Value, CultureInfo.InvariantCulture);
        bool agrees = Math.Abs(optimum - objective) <= 1e-7 * (1 + Math.Abs(optimum));
        Console.Write($" {match.Groups[2].Value,13} {milliseconds,8:F0}  {(agrees ? "same" : optimum)}");
        return milliseconds;
    }

    private static string? FindOnPath(string name) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);
}
