using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Isomer.Benchmarks;

/// <summary>Runs solvers as processes.</summary>
internal static class Programs
{
    public const string Published = "artifacts/bin/fzn-isomer";

    public static (string Output, double Milliseconds) Run(string program, params string[] arguments)
    {
        long start = Stopwatch.GetTimestamp();
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return (output, Stopwatch.GetElapsedTime(start).TotalMilliseconds);
    }

    /// <summary>The last value of a statistic in a solver's output.</summary>
    public static double Statistic(string output, string name) =>
        double.Parse(Regex.Matches(output, $@"stat: {name}=(\S+)")[^1].Groups[1].Value, CultureInfo.InvariantCulture);
}
