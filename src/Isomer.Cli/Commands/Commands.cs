using System.CommandLine;
using System.Runtime.InteropServices;

namespace Isomer.Cli;

/// <summary>The command line.</summary>
internal static class Commands
{
    public static Command Create(ProcessClock clock)
    {
        var file = ModelFile.CreateArgument();
        var root = new RootCommand("Isomer, a clause-learning solver for MiniZinc and FlatZinc.") { file };
        foreach (var setting in Setting.All) root.Add(setting.CreateOption());
        root.SetAction(parsed =>
        {
            // Before anything touches the console, which settles how .NET treats signals. Neither is disposed: the
            // solving thread may outlive the run, and a second signal must not kill the process in mid-answer.
            var stop = new CancellationTokenSource();
            GCHandle.Alloc(StopSignals.Register(stop));
            return new SolveRun(ModelFile.From(parsed.GetValue(file)), new Settings(parsed), clock).Execute(stop);
        });

        var install = new Command("install", "Register Isomer with MiniZinc and its IDE, for this user.");
        install.SetAction(_ => Console.WriteLine(Registration.ForCurrentUser().Install()));
        var uninstall = new Command("uninstall", "Remove that registration.");
        uninstall.SetAction(_ => Console.WriteLine(Registration.ForCurrentUser().Uninstall()));
        root.Add(AnalyseCommand.Create());
        root.Add(install);
        root.Add(uninstall);
        root.Add(GenerateCommand.Create());
        return root;
    }

    /// <summary>One message for a command line that could not be parsed.</summary>
    public static string Describe(ParseResult parsed)
    {
        // An unknown flag is taken for the file, which then makes the real file look like the mistake.
        var strays = parsed.RootCommandResult.Tokens.Select(token => token.Value).Concat(parsed.UnmatchedTokens);
        return strays.FirstOrDefault(word => word is ['-', _, ..]) is { } flag
            ? UnknownFlag(flag)
            : $"{parsed.Errors[0].Message} See --help.";
    }

    public static string UnknownFlag(string flag) => $"unknown flag '{flag}'; see --help";
}
