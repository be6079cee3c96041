using System.CommandLine;

namespace Isomer.Benchmarks.Lp;

internal static class LpBenchmarks
{
    public static IEnumerable<Command> Commands() => [Netlib(), LpDives()];

    private static Command Netlib()
    {
        var seconds = new Option<double>("--seconds")
        {
            Description = "The limit for each run.",
            DefaultValueFactory = _ => 20,
        };
        var alone = new Option<bool>("--alone") { Description = "Do not run Clp." };
        var command = new Command("netlib", "Cold solves of linear programs, beside Clp.") { seconds, alone };
        var files = AddFolder(command);
        command.SetAction(parsed => ColdSolves.Print(files(parsed), parsed.GetValue(seconds), !parsed.GetValue(alone)));
        return command;
    }

    private static Command LpDives()
    {
        var work = new Option<long>("--work")
        {
            Description = "The work for each program.",
            DefaultValueFactory = _ => 20_000_000,
        };
        var keep = new Option<bool>("--keep-perturbation") { Description = "End solves with perturbed costs." };
        var command = new Command("lp-dives", "Warm solves in random dives on mixed-integer programs.") { work, keep };
        var files = AddFolder(command);
        command.SetAction(parsed => Dives.Print(files(parsed), parsed.GetValue(work), parsed.GetValue(keep)));
        return command;
    }

    /// <summary>Gives a command the arguments that select programs, and returns how to list those.</summary>
    private static Func<ParseResult, IEnumerable<FileInfo>> AddFolder(Command command)
    {
        var folder = new Argument<DirectoryInfo>("folder") { Description = "A folder of .mps files." };
        var only = new Option<string[]>("--only")
        {
            Description = "The names of the programs to run.",
            AllowMultipleArgumentsPerToken = true,
        };
        command.Add(folder.AcceptExistingOnly());
        command.Add(only);
        return parsed =>
        {
            string[] names = parsed.GetValue(only) ?? [];
            return parsed.GetRequiredValue(folder).GetFiles("*.mps")
                .Where(mps => names.Length == 0 || names.Contains(Path.GetFileNameWithoutExtension(mps.Name)))
                .OrderBy(mps => mps.Name, StringComparer.Ordinal);
        };
    }
}
