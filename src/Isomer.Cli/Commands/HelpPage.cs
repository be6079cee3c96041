using System.CommandLine;
using System.CommandLine.Invocation;

namespace Isomer.Cli;

/// <summary>Prints --help for any command, within a fixed width.</summary>
internal sealed class HelpPage : SynchronousCommandLineAction
{
    public const int Width = 100;

    private const int DescriptionColumn = 34;

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        using var output = StandardStreams.OpenOutput();
        foreach (string line in Lines(parseResult.CommandResult.Command)) output.WriteLine(line);
        return 0;
    }

    private static IEnumerable<string> Lines(Command command)
    {
        var arguments = command.Arguments.Where(argument => !argument.Hidden);
        var options = command.Options.Where(option => !option.Hidden);
        var commands = command.Subcommands.Where(inner => !inner.Hidden);
        return
        [
            .. Wrap(command.Description ?? "", Width),
            "",
            "Usage:",
            .. Usage(command),
            .. Section("Arguments:", arguments.Select(argument => (argument.Name, argument.Description))),
            .. Section("Options:", options.Select(option => (Label(option), Description(option)))),
            .. Section("Commands:", commands.Select(inner => (inner.Name, inner.Description))),
        ];
    }

    private static IEnumerable<string> Usage(Command command)
    {
        string name = FullName(command);
        var arguments = command.Arguments.Select(argument =>
            argument.Arity.MinimumNumberOfValues == 0 ? $" [{argument.Name}]" : $" {argument.Name}");
        string options = command.Options.Count > 0 ? " [options]" : "";
        if (command.Action is not null) yield return $"  {name}{options}{string.Concat(arguments)}";
        if (command.Subcommands.Count > 0) yield return $"  {name} <command> [--help] ...";
    }

    private static string FullName(Command command) => command.Parents.FirstOrDefault() is Command parent
        ? $"{FullName(parent)} {command.Name}"
        : command.Name;

    private static string Label(Option option)
    {
        string? brief = option.Aliases.FirstOrDefault(alias => alias is ['-', >= 'a' and <= 'z', ..]);
        bool takesValue = option.Arity.MinimumNumberOfValues > 0;
        string value = takesValue ? $" <{option.HelpName ?? option.Name.TrimStart('-')}>" : "";
        return (brief is null ? "    " : $"{brief}, ") + option.Name + value;
    }

    private static string? Description(Option option)
    {
        if (option.Required) return $"{option.Description} Required.";
        return Array.Find(Settings.All, setting => setting.Flag == option.Name)?.Help ?? option.Description;
    }

    private static IEnumerable<string> Section(string title, IEnumerable<(string Label, string? Text)> entries) =>
        entries.Any() ? ["", title, .. entries.SelectMany(Entry)] : [];

    /// <summary>A label that is too wide for its column gets a line of its own.</summary>
    private static IEnumerable<string> Entry((string Label, string? Text) entry)
    {
        string margin = $"  {entry.Label}  ";
        if (margin.Length > DescriptionColumn)
        {
            yield return margin.TrimEnd();
            margin = "";
        }
        foreach (string line in Wrap(entry.Text ?? "", Width - DescriptionColumn))
        {
            yield return (margin.PadRight(DescriptionColumn) + line).TrimEnd();
            margin = "";
        }
    }

    private static IEnumerable<string> Wrap(string text, int width)
    {
        string line = "";
        foreach (string word in text.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries))
        {
            if (line.Length > 0 && line.Length + 1 + word.Length > width)
            {
                yield return line;
                line = "";
            }
            line = line.Length == 0 ? word : $"{line} {word}";
        }
        yield return line;
    }
}
