using System.CommandLine;
using System.Globalization;

namespace Isomer.Cli;

/// <summary>An option, declared once for the command line, the configuration and MiniZinc's solver configuration.</summary>
/// <param name="Name">The long flag without its dashes, which is also the key in isomer.json.</param>
/// <param name="StandardFlag">The short flag by which MiniZinc knows it.</param>
/// <param name="Help">What it does.</param>
/// <param name="ValueName">What its number means; null for a switch.</param>
internal sealed record Setting(string Name, string StandardFlag, string Help, string? ValueName = null)
{
    public static Setting AllSolutions { get; } = new("all-solutions", "-a", "Print all solutions, or each better one when optimising.");

    public static Setting Intermediate { get; } = new("intermediate", "-i", "Print each better solution when optimising.");

    public static Setting SolutionLimit { get; } = new("num-solutions", "-n", "Stop a satisfaction problem after this many solutions; 0 means all.", "count");

    public static Setting FreeSearch { get; } = new("free-search", "-f", "Treat search annotations as advice.");

    public static Setting Parallel { get; } = new("parallel", "-p", "Use at most this many threads. The search runs on one.", "threads");

    public static Setting Seed { get; } = new("random-seed", "-r", "Seed the random choices (default 0).", "seed");

    public static Setting Statistics { get; } = new("statistics", "-s", "Print statistics.");

    public static Setting Verbose { get; } = new("verbose", "-v", "Log the search on standard error.");

    public static Setting TimeLimit { get; } = new("time-limit", "-t", "Stop this many milliseconds after the process started; 0 means never.", "ms");

    public static IReadOnlyList<Setting> All { get; } =
        [AllSolutions, Intermediate, SolutionLimit, FreeSearch, Parallel, Seed, Statistics, Verbose, TimeLimit];

    public string Flag => "--" + Name;

    public string EnvironmentVariable => Settings.EnvironmentPrefix + Name.ToUpperInvariant().Replace('-', '_');

    public string Expectation => ValueName is null ? "true or false" : "a whole number from 0 on";

    public Option CreateOption() => ValueName is null
        ? new Option<bool>(Flag, StandardFlag) { Description = Help, Arity = ArgumentArity.Zero }
        : new Option<string[]>(Flag, StandardFlag) { Description = Help, HelpName = ValueName, Arity = ArgumentArity.OneOrMore };

    /// <summary>The value of a text, where a switch is 0 or 1; null if the text is not valid.</summary>
    public ulong? Parse(string text)
    {
        if (ValueName is null) return text.Trim().ToUpperInvariant() switch { "TRUE" or "1" => 1, "FALSE" or "0" => 0, _ => null };
        if (ulong.TryParse(text, CultureInfo.InvariantCulture, out ulong value)) return value;
        // MiniZinc passes a negative seed on as its 64 bits, and so it means the same here.
        return this == Seed && long.TryParse(text, CultureInfo.InvariantCulture, out long signed) ? (ulong)signed : null;
    }
}
