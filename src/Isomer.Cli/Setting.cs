using System.CommandLine;
using System.Globalization;

namespace Isomer.Cli;

/// <summary>An option, declared once for the command line, the configuration and MiniZinc's solver configuration.</summary>
/// <param name="Name">The long flag without its dashes, which is also the key in isomer.json.</param>
/// <param name="Help">What it does.</param>
internal sealed record Setting(string Name, string Help)
{
    public static Setting AllSolutions { get; } =
        new("all-solutions", "Print all solutions, or each better one when optimising.") { StandardFlag = "-a" };

    public static Setting Intermediate { get; } =
        new("intermediate", "Print each better solution when optimising.") { StandardFlag = "-i" };

    public static Setting SolutionLimit { get; } =
        new("num-solutions", "Stop a satisfaction problem after this many solutions; 0 means all.")
        {
            StandardFlag = "-n",
            NumberName = "count",
        };

    public static Setting FreeSearch { get; } = new("free-search", "Treat search annotations as advice.") { StandardFlag = "-f" };

    public static Setting Parallel { get; } =
        new("parallel", "Search on this many threads, at most 64; 0 means one for each processor.")
        {
            StandardFlag = "-p",
            NumberName = "threads",
        };

    public static Setting Seed { get; } =
        new("random-seed", "Seed the random choices (default 0).") { StandardFlag = "-r", NumberName = "seed" };

    public static Setting Statistics { get; } = new("statistics", "Print statistics.") { StandardFlag = "-s" };

    public static Setting Verbose { get; } = new("verbose", "Log the search on standard error.") { StandardFlag = "-v" };

    public static Setting TimeLimit { get; } =
        new("time-limit", "Stop this many milliseconds after the process started; 0 means never.")
        {
            StandardFlag = "-t",
            NumberName = "ms",
        };

    public static IReadOnlyList<Setting> All =>
    [
        AllSolutions, Intermediate, SolutionLimit, FreeSearch, Parallel, Seed, Statistics, Verbose, TimeLimit,
        .. BinarySettings.All, .. SymmetrySettings.All, .. SoftSettings.All,
    ];

    /// <summary>The short flag of an option that MiniZinc knows; the others are its extra flags.</summary>
    public string? StandardFlag { get; private init; }

    /// <summary>For an option that takes a number, what the number means.</summary>
    public string? NumberName { get; private init; }

    /// <summary>For an option that takes a word, the words, of which the first is the default.</summary>
    public string[] Choices { get; private init; } = [];

    public bool IsSwitch => NumberName is null && Choices.Length == 0;

    public string Flag => "--" + Name;

    public string EnvironmentVariable => Settings.EnvironmentPrefix + Name.ToUpperInvariant().Replace('-', '_');

    public string Expectation => IsSwitch ? "true or false"
        : NumberName is null ? $"one of {string.Join(", ", Choices)}"
        : "a whole number from 0 on";

    /// <summary>An option whose words are the members of an enumeration that counts from 0: FailureTree is failure-tree.</summary>
    public static Setting Choice<T>(string name, string help) where T : struct, Enum => new(name, help)
    {
        Choices = Array.ConvertAll(Enum.GetNames<T>(), member =>
            string.Concat(member.Select((letter, i) => (i > 0 && char.IsUpper(letter) ? "-" : "") + char.ToLowerInvariant(letter)))),
    };

    public Option CreateOption()
    {
        string[] aliases = StandardFlag is null ? [] : [StandardFlag];
        return IsSwitch
            ? new Option<bool>(Flag, aliases) { Description = Help, Arity = ArgumentArity.Zero }
            : new Option<string[]>(Flag, aliases)
            {
                Description = Help,
                HelpName = NumberName ?? string.Join('|', Choices),
                Arity = ArgumentArity.OneOrMore,
            };
    }

    /// <summary>The value of a text, where a switch is 0 or 1 and a word is its position; null if the text is not valid.</summary>
    public ulong? Parse(string text)
    {
        if (IsSwitch) return text.Trim().ToUpperInvariant() switch { "TRUE" or "1" => 1, "FALSE" or "0" => 0, _ => null };
        if (NumberName is null) return Array.IndexOf(Choices, text.Trim().ToLowerInvariant()) is var index and >= 0 ? (ulong)index : null;
        if (ulong.TryParse(text, CultureInfo.InvariantCulture, out ulong value)) return value;
        // MiniZinc passes a negative seed on as its 64 bits, and so it means the same here.
        return this == Seed && long.TryParse(text, CultureInfo.InvariantCulture, out long signed) ? (ulong)signed : null;
    }
}
