using System.CommandLine;
using System.Globalization;

namespace Isomer.Cli;

/// <summary>
/// An option, declared once for the command line, the configuration and MiniZinc's solver configuration.
/// </summary>
/// <param name="Name">The long flag without its dashes, which is also the key in isomer.json.</param>
/// <param name="Help">
/// What it does. The IDE shows it as the label of an extra flag, so it has to be short there.
/// </param>
internal sealed record Setting(string Name, string Help)
{
    public static IReadOnlyList<Setting> All =>
        [.. StandardSettings.All, .. GoalSettings.All, .. BinarySettings.All, .. SymmetrySettings.All,
            .. SoftSettings.All];

    /// <summary>The short flag of an option that MiniZinc knows; the others are its extra flags.</summary>
    public string? StandardFlag { get; init; }

    /// <summary>For an option that takes a number, what the number means.</summary>
    public string? NumberName { get; init; }

    /// <summary>For an option that takes any text, what the text means.</summary>
    public string? TextName { get; init; }

    /// <summary>Whether a negative whole number stands for its 64 bits, as a seed from MiniZinc does.</summary>
    public bool WrapsAround { get; init; }

    /// <summary>For an option whose number need not be whole, the least and the greatest.</summary>
    public (double Min, double Max)? Range { get; init; }

    /// <summary>For an option that takes a word, the words, of which the first is the default.</summary>
    public string[] Choices { get; private init; } = [];

    public bool IsSwitch => NumberName is null && TextName is null && Choices.Length == 0;

    public string Flag => "--" + Name;

    public string EnvironmentVariable => Settings.EnvironmentPrefix + Name.ToUpperInvariant().Replace('-', '_');

    public string Expectation => IsSwitch ? "true or false"
        : TextName is not null ? TextName
        : NumberName is null ? $"one of {string.Join(", ", Choices)}"
        : Range switch
        {
            null => "a whole number from 0 on",
            (double.MinValue, _) => "a number",
            (var min, double.MaxValue) => $"a number from {min} on",
            var (min, max) => $"a number from {min} to {max}",
        };

    /// <summary>
    /// Its type and default as an extra flag. The IDE has no empty field for a number, so one without a default is a
    /// text.
    /// </summary>
    public (string Type, string Default) InMiniZinc => IsSwitch ? ("bool", "false")
        : TextName is not null ? ("string", "")
        : NumberName is null ? ($"opt:{string.Join(':', Choices)}", Choices[0])
        : Range switch { null => ("int", "0"), (0, _) => ("float", "0"), _ => ("string", "") };

    /// <summary>
    /// An option whose words are the members of an enumeration that counts from 0: FailureTree is failure-tree.
    /// </summary>
    public static Setting Choice<T>(string name, string help) where T : struct, Enum => new(name, help)
    {
        Choices = Array.ConvertAll(Enum.GetNames<T>(), member =>
            string.Concat(member.Select(
                (letter, i) => (i > 0 && char.IsUpper(letter) ? "-" : "") + char.ToLowerInvariant(letter)))),
    };

    public Option CreateOption()
    {
        string[] aliases = StandardFlag is null ? [] : [StandardFlag];
        return IsSwitch
            ? new Option<bool>(Flag, aliases) { Description = Help, Arity = ArgumentArity.Zero }
            : new Option<string[]>(Flag, aliases)
            {
                Description = Help,
                HelpName = NumberName ?? TextName ?? string.Join('|', Choices),
                Arity = ArgumentArity.OneOrMore,
            };
    }

    public bool Accepts(string text) =>
        TextName is not null
            || (Range is null ? Parse(text) is not null : text.Length == 0 || ParseFloat(text) is not null);

    /// <summary>
    /// The value of a text, where a switch is 0 or 1 and a word is its position; null if the text is not valid.
    /// </summary>
    public ulong? Parse(string text)
    {
        if (IsSwitch)
            return text.Trim().ToUpperInvariant() switch { "TRUE" or "1" => 1, "FALSE" or "0" => 0, _ => null };
        if (NumberName is null)
            return Array.IndexOf(Choices, text.Trim().ToLowerInvariant()) is var index and >= 0 ? (ulong)index : null;
        if (ulong.TryParse(text, CultureInfo.InvariantCulture, out ulong value)) return value;
        return WrapsAround && long.TryParse(text, CultureInfo.InvariantCulture, out long signed)
            ? unchecked((ulong)signed)
            : null;
    }

    public double? ParseFloat(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && value >= Range?.Min && value <= Range?.Max ? value : null;
}
