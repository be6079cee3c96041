using System.CommandLine;
using System.CommandLine.Invocation;
using Isomer.Diagnosis;

namespace Isomer.Cli;

/// <summary>The commands, with what each does.</summary>
internal static class Commands
{
    /// <summary>Builds the subcommands only if they may be needed, as they would slow each start.</summary>
    /// <exception cref="UserError">The arguments are not valid.</exception>
    public static ParseResult Parse(string[] arguments, ProcessClock clock)
    {
        var root = CreateRoot(clock);
        bool mayNameACommand = Array.Exists(arguments, word => !word.AsSpan().ContainsAnyExceptInRange('a', 'z'));
        if (!mayNameACommand && CommandLine.Parse(root, arguments) is { Action: not HelpPage } parsed) return parsed;
        AddSubcommands(root, clock);
        return CommandLine.Parse(root, arguments);
    }

    /// <summary>The library's own root, help and version would load resources by slow reflection.</summary>
    private static Command CreateRoot(ProcessClock clock)
    {
        var file = ModelFile.CreateArgument();
        var root = new Command("fzn-isomer", "Isomer, a clause-learning solver for MiniZinc and FlatZinc.")
        {
            file,
            new Option<bool>("--help", "-h", "/h", "-?", "/?")
            {
                Description = "Show this help.",
                Arity = ArgumentArity.Zero,
                Recursive = true,
                Action = new HelpPage(),
            },
            new Option<bool>("--version")
            {
                Description = "Show the version.",
                Arity = ArgumentArity.Zero,
                Action = new VersionLine(),
            },
        };
        foreach (var setting in Settings.All) root.Add(setting.CreateOption());
        root.SetAction(parsed =>
        {
            // Before anything touches the console, which settles how .NET treats signals.
            var stop = StopSignals.Catch();
            return new SolveRun(ModelFile.From(parsed.GetValue(file)), new Settings(parsed), clock).Execute(stop);
        });
        return root;
    }

    private static void AddSubcommands(Command root, ProcessClock clock)
    {
        var install = new Command("install", "Register Isomer with MiniZinc and its IDE, for this user.");
        install.SetAction(_ => Console.WriteLine(Registration.ForCurrentUser().Install()));
        var uninstall = new Command("uninstall", "Remove that registration.");
        uninstall.SetAction(_ => Console.WriteLine(Registration.ForCurrentUser().Uninstall()));
        root.Add(AnalyseCommand.Create());
        root.Add(ClusterCommand.Create(clock));
        root.Add(install);
        root.Add(uninstall);
        root.Add(GenerateCommand.Create());
    }

    private sealed class VersionLine : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            Console.WriteLine(SearchLog.Version);
            return 0;
        }
    }
}
