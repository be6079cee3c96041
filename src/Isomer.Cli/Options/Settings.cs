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

    public Settings(ParseResult commandLine)
    {
        var file = ReadFile();
        foreach (var entry in file.GetChildren())
        {
            var setting =
                Setting.All.FirstOrDefault(known => known.Name.Equals(entry.Key, StringComparison.OrdinalIgnoreCase))
                ?? throw new UserError($"{FileName}: unknown setting '{entry.Key}'");
            Validate(setting, entry.Value ?? "", $"{FileName}: '{entry.Key}'");
        }
        layers = new ConfigurationBuilder()
            .AddConfiguration(file)
            .AddInMemoryCollection(ReadEnvironment())
            .AddInMemoryCollection(ReadFlags(commandLine))
            .Build();
    }

    public bool IsOn(Setting setting) => Number(setting) == 1;

    public T Choice<T>(Setting setting) where T : struct, Enum => Enum.GetValues<T>()[Number(setting) ?? 0];

    public ulong? Number(Setting setting) => layers[setting.Name] is { } text ? setting.Parse(text) : null;

    public string Text(Setting setting) => layers[setting.Name] ?? "";

    public SolverOptions ForSolver() => new()
    {
        SolutionLimit =
            (long)Math.Min(Number(StandardSettings.SolutionLimit) ?? (IsOn(StandardSettings.AllSolutions) ? 0UL : 1UL),
                long.MaxValue),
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

    private double? Float(Setting setting) => layers[setting.Name] is { } text ? setting.ParseFloat(text) : null;

    private static IConfigurationRoot ReadFile()
    {
        if (!File.Exists(FileName)) return new ConfigurationBuilder().Build();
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

    private static IEnumerable<KeyValuePair<string, string?>> ReadEnvironment()
    {
        foreach (var (key, text) in new ConfigurationBuilder().AddEnvironmentVariables(EnvironmentPrefix).Build()
            .AsEnumerable())
        {
            if (string.IsNullOrEmpty(text)) continue;
            string variable = EnvironmentPrefix + key;
            // The environment is shared with other programs, so a name that means nothing here is no error.
            if (Setting.All.FirstOrDefault(known =>
                known.EnvironmentVariable.Equals(variable, StringComparison.OrdinalIgnoreCase)) is { } setting)
                yield return Validate(setting, text, variable);
            else StandardStreams.Warn($"{variable} is not a setting");
        }
    }

    private static IEnumerable<KeyValuePair<string, string?>> ReadFlags(ParseResult commandLine)
    {
        foreach (var setting in Setting.All)
        {
            if (commandLine.GetResult(setting.Flag) is OptionResult { Implicit: false } given)
                yield return Validate(
                    setting, given.Tokens.Count > 0 ? given.Tokens[^1].Value : "true", given.IdentifierToken!.Value);
        }
    }

    private static KeyValuePair<string, string?> Validate(Setting setting, string text, string place) =>
        setting.Accepts(text)
            ? new(setting.Name, text)
            : throw new UserError($"{place} must be {setting.Expectation}, not '{text}'");
}
