using System.CommandLine;
using System.Globalization;
using System.Text;

namespace Isomer.Cli;

/// <summary>
/// An option, declared once for the command line, the configuration and MiniZinc's solver configuration.
/// </summary>
/// <param name="Name">The long flag without its dashes, which is also the key in isomer.json.</param>
/// <param name="Purpose">
/// What it does. The IDE shows it as the label of an extra flag, so it has to be short there.
/// </param>
internal sealed record Setting(string Name, string Purpose)
{
    // MiniZinc prints a help text as it is, after this margin.
    private const string Margin = "    ";

    /// <summary>The short flag of an option that MiniZinc knows; the others are its extra flags.</summary>
    public string? StandardFlag { get; init; }

    /// <summary>For an option that takes a number, what the number means.</summary>
    public string? NumberName { get; init; }

    /// <summary>For an option that takes any text, what the text means.</summary>
    public string? TextName { get; init; }

    /// <summary>The whole number that is the same as giving none; null if that depends on other settings.</summary>
    public ulong? Default { get; init; } = 0;

    /// <summary>Whether a negative whole number stands for its 64 bits, as a seed from MiniZinc does.</summary>
    public bool WrapsAround { get; init; }

    /// <summary>For an option whose number need not be whole, the least and the greatest.</summary>
    public (double Min, double Max)? Range { get; init; }

    /// <summary>For an option that takes a word, the words, of which the first is the default.</summary>
    public string[] Choices => LazyChoices?.Value ?? [];

    public bool IsSwitch => NumberName is null && TextName is null && LazyChoices is null;

    /// <summary>Its purpose, and its choices on a second line, so that the IDE's label stays narrow.</summary>
    public string Help => Choices is [var first, .. var others]
        ? $"{Purpose}\n{Margin}One of: {first} (default), {string.Join(", ", others)}."
        : Purpose;

    public string Flag => "--" + Name;

    public string EnvironmentVariable => Settings.EnvironmentPrefix + Name.ToUpperInvariant().Replace('-', '_');

    public string Expectation => this switch
    {
        { IsSwitch: true } => "true or false",
        { TextName: not null } => "a text",
        { NumberName: null } => $"one of {string.Join(", ", Choices)}",
        { Range: null } => "a whole number from 0 on",
        { Range: (double.MinValue, _) } => "a number",
        { Range: (var min, double.MaxValue) } => $"a number from {min} on",
        { Range: var (min, max) } => $"a number from {min} to {max}",
    };

    /// <summary>
    /// Its type and default as an extra flag. The IDE has no empty field for a number, so one without a default is a
    /// text.
    /// </summary>
    public (string Type, string Default) InMiniZinc => this switch
    {
        { IsSwitch: true } => ("bool", "false"),
        { TextName: not null } => ("string", ""),
        { NumberName: null } => ($"opt:{string.Join(':', Choices)}", Choices[0]),
        { Range: null } => ("int", "0"),
        { Range: (0, _) } => ("float", "0"),
        _ => ("string", ""),
    };

    // The names of an enumeration come by reflection, which would slow each start.
    private Lazy<string[]>? LazyChoices { get; init; }

    /// <summary>
    /// An option whose words are the members of an enumeration that counts from 0: FailureTree is failure-tree.
    /// </summary>
    public static Setting Choice<T>(string name, string purpose) where T : struct, Enum =>
        new(name, purpose) { LazyChoices = new(() => Array.ConvertAll(Enum.GetNames<T>(), Hyphenated)) };

    public Option CreateOption()
    {
        string[] aliases = StandardFlag is null ? [] : [StandardFlag];
        return IsSwitch
            ? new Option<bool>(Flag, aliases) { Description = Purpose }
            : new Option<string[]>(Flag, aliases)
            {
                Description = Purpose,
                HelpName = NumberName ?? TextName ?? "choice",
                Arity = ArgumentArity.OneOrMore,
            };
    }

    /// <exception cref="UserError">The text is no value of this setting.</exception>
    public void Validate(string text, string place)
    {
        if (TextName is not null) return;
        bool isValid = Range is null ? Parse(text) is not null : text.Length == 0 || ParseFloat(text) is not null;
        if (!isValid) throw new UserError($"{place} must be {Expectation}, not '{text.ReplaceLineEndings(" ")}'");
    }

    /// <summary>Whether a valid text changes nothing.</summary>
    public bool IsDefault(string text)
    {
        if (TextName is not null || text.Length == 0) return text.Length == 0;
        return Range is null ? Parse(text) == Default : Range is (0, _) && ParseFloat(text) == 0;
    }

    /// <summary>
    /// The value of a text, where a switch is 0 or 1 and a word is its position; null if the text is not valid.
    /// </summary>
    public ulong? Parse(string text)
    {
        string word = text.Trim().ToLowerInvariant();
        if (IsSwitch) return word switch { "true" or "1" => 1, "false" or "0" => 0, _ => null };
        if (NumberName is null) return Choices.Contains(word) ? (ulong)Array.IndexOf(Choices, word) : null;
        if (ulong.TryParse(text, CultureInfo.InvariantCulture, out ulong value)) return value;
        if (!WrapsAround || !long.TryParse(text, CultureInfo.InvariantCulture, out long signed)) return null;
        return unchecked((ulong)signed);
    }

    public double? ParseFloat(string text)
    {
        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)) return null;
        return value >= Range?.Min && value <= Range?.Max ? value : null;
    }

    private static string Hyphenated(string member)
    {
        var word = new StringBuilder();
        foreach (char letter in member)
        {
            if (word.Length > 0 && char.IsUpper(letter)) word.Append('-');
            word.Append(char.ToLowerInvariant(letter));
        }
        return word.ToString();
    }
}
