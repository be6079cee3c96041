using System.CommandLine;
using System.CommandLine.Help;

namespace Isomer.Cli;

/// <summary>The commands, with what each does.</summary>
internal static class Commands
{
    public static Command Create(ProcessClock clock)
    {
        var file = ModelFile.CreateArgument();
        var root = new RootCommand("Isomer, a clause-learning solver for MiniZinc and FlatZinc.") { file };
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpPage();
        help.Description = "Show this help.";
        root.Options.OfType<VersionOption>().Single().Description = "Show the version.";
        foreach (var setting in Setting.All) root.Add(setting.CreateOption());
        root.SetAction(parsed =>
        {
            // Before anything touches the console, which settles how .NET treats signals.
            var stop = StopSignals.Catch();
            return new SolveRun(ModelFile.From(parsed.GetValue(file)), new Settings(parsed), clock).Execute(stop);
        });

        var install = new Command("install", "Register Isomer with MiniZinc and its IDE, for this user.");
        install.SetAction(_ => Console.WriteLine(Registration.ForCurrentUser().Install()));
        var uninstall = new Command("uninstall", "Remove that registration.");
        uninstall.SetAction(_ => Console.WriteLine(Registration.ForCurrentUser().Uninstall()));
        root.Add(AnalyseCommand.Create());
        root.Add(ClusterCommand.Create(clock));
        root.Add(install);
        root.Add(uninstall);
        root.Add(GenerateCommand.Create());
        return root;
    }
}
