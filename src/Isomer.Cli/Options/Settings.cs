using System.Collections;
using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.Json;
using Isomer.Modeling;
using Isomer.Search;
using Isomer.Solving;
using Microsoft.Extensions.Configuration;

namespace Isomer.Cli;

/// <summary>The values of the options: defaults, then isomer.json, then ISOMER_* variables, then flags.</summary>
internal sealed class Settings
{
    public const string FileName = "isomer.json", EnvironmentPrefix = "ISOMER_";

    private readonly IConfiguration layers;

    // Where each value that holds came from.
    private readonly Dictionary<string, string> sources = [];

    public Settings(ParseResult commandLine)
    {
        var builder = new ConfigurationBuilder();
        if (File.Exists(FileName))
        {
            var file = ReadFile();
            foreach (var entry in file.GetChildren()) TakeFromFile(entry);
            builder.AddConfiguration(file);
        }
        builder.AddInMemoryCollection(ReadEnvironment());
        builder.AddInMemoryCollection(ReadFlags(commandLine));
        layers = builder.Build();
    }

    public static Setting[] All { get; } =
        [.. StandardSettings.All, .. GoalSettings.All, .. BinarySettings.All, .. SymmetrySettings.All,
            .. SoftSettings.All];

    public ChangedSetting[] Changed =>
    [
        .. All
            .Where(setting => sources.ContainsKey(setting.Name) && !setting.IsDefault(Text(setting)))
            .Select(setting => new ChangedSetting(setting, Shown(setting), sources[setting.Name])),
    ];

    private ulong SolutionsWanted =>
        Number(StandardSettings.SolutionLimit) ?? (IsOn(StandardSettings.AllSolutions) ? 0UL : 1UL);

    public bool IsOn(Setting setting) => Number(setting) == 1;

    public T Choice<T>(Setting setting) where T : struct, Enum =>
        Number(setting) is { } position ? Enum.GetValues<T>()[position] : default;

    public ulong? Number(Setting setting) => layers[setting.Name] is { } text ? setting.Parse(text) : null;

    public string Text(Setting setting) => layers[setting.Name] ?? "";

    public SolverOptions ForSolver() => new()
    {
        SolutionLimit = (long)Math.Min(SolutionsWanted, long.MaxValue),
        ListsOptimal = IsOn(StandardSettings.AllOptimal),
        Gap = new Gap(Float(GoalSettings.AbsoluteGap) ?? 0, Float(GoalSettings.RelativeGap) ?? 0),
        Target = Float(GoalSettings.Target),
        FreeSearch = IsOn(StandardSettings.FreeSearch),
        Threads = (int)Math.Min(Number(StandardSettings.Parallel) ?? 1, int.MaxValue),
        Seed = Number(StandardSettings.Seed) ?? 0,
        Binary = BinarySettings.Read(this),
        Symmetry = SymmetrySettings.Read(this),
        Soft = SoftSettings.Read(this),
        Lp = Choice<LpMode>(GoalSettings.Lp),
        Tuning = TuningText.Parse(Text(GoalSettings.Tune)),
    };

    /// <summary>The file's parser spells a truth with a capital.</summary>
    private string Shown(Setting setting) => setting.IsSwitch ? "true" : Text(setting);

    private double? Float(Setting setting) => layers[setting.Name] is { } text ? setting.ParseFloat(text) : null;

    private static IConfigurationRoot ReadFile()
    {
        try
        {
            using var stream = File.OpenRead(FileName);
            return new ConfigurationBuilder().AddJsonStream(stream).Build();
        }
        catch (JsonException error)
        {
            throw new UserError($"{FileName}:{error.LineNumber + 1}: this is not valid JSON");
        }
        catch (FormatException error)
        {
            throw new UserError($"{FileName}: {error.Message}");
        }
    }

    private void TakeFromFile(IConfigurationSection entry)
    {
        var setting = All.FirstOrDefault(known => IsSameName(known.Name, entry.Key))
            ?? throw new UserError($"{FileName}: unknown setting '{entry.Key}'");
        string place = $"{FileName}: '{entry.Key}'";
        if (entry.GetChildren().Any())
            throw new UserError($"{place} must be {setting.Expectation}, not a list or an object");
        setting.Validate(entry.Value ?? "", place);
        sources[setting.Name] = Path.GetFullPath(FileName);
    }

    private Dictionary<string, string?> ReadEnvironment()
    {
        Dictionary<string, string?> values = [];
        foreach (DictionaryEntry entry in Environment.GetEnvironmentVariables())
        {
            if (entry is not (string variable, string { Length: > 0 } text)) continue;
            if (!variable.StartsWith(EnvironmentPrefix, StringComparison.OrdinalIgnoreCase)) continue;
            if (All.FirstOrDefault(known => IsSameName(known.EnvironmentVariable, variable)) is not { } setting)
            {
                // The environment is shared with other programs, so a name that means nothing here is no error.
                StandardStreams.Warn($"{variable} is not a setting");
                continue;
            }
            setting.Validate(text, variable);
            values[setting.Name] = text;
            sources[setting.Name] = variable;
        }
        return values;
    }

    private Dictionary<string, string?> ReadFlags(ParseResult commandLine)
    {
        Dictionary<string, string?> values = [];
        foreach (var setting in All)
        {
            if (commandLine.GetResult(setting.Flag) is not OptionResult { Implicit: false } given) continue;
            string text = given.Tokens.Count > 0 ? given.Tokens[^1].Value : "true";
            setting.Validate(text, given.IdentifierToken!.Value);
            values[setting.Name] = text;
            sources[setting.Name] = "the command line";
        }
        return values;
    }

    private static bool IsSameName(string name, string other) => name.Equals(other, StringComparison.OrdinalIgnoreCase);
}
