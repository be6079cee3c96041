using System.CommandLine;
using System.Globalization;
using System.Numerics;

namespace Isomer.Cli;

/// <summary>The subcommands of 'generate', each of which writes a seeded random problem as FlatZinc.</summary>
internal static class GenerateCommand
{
    public static Command Create()
    {
        var generate = new Command("generate", "Write a seeded random problem as FlatZinc.");
        foreach (var kind in BinarySettings.Generators().Concat(SoftSettings.Generators())) generate.Add(kind);
        return generate;
    }

    /// <summary>A subcommand with a --seed beside its own options.</summary>
    public static Command Kind(string name, string help, Option[] options, Action<ParseResult, ulong, TextWriter> write)
    {
        var seed = new Option<ulong>("--seed") { Description = "The same seed gives the same problem (default 0)." };
        var command = new Command(name, help);
        foreach (var option in options.Append(seed)) command.Add(option);
        command.SetAction(parsed =>
        {
            using var output = StandardStreams.OpenOutput();
            write(parsed, parsed.GetValue(seed), output);
        });
        return command;
    }

    /// <summary>A required option for a number within bounds.</summary>
    public static Option<T> Number<T>(string flag, string help, T min, T max) where T : INumber<T> => new(flag)
    {
        Description = help,
        Required = true,
        CustomParser = result =>
        {
            string text = result.Tokens[0].Value;
            if (T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value >= min
                && value <= max)
                return value;
            result.AddError($"{flag} must be a number from {min} to {max}, not '{text}'.");
            return min;
        },
    };
}
