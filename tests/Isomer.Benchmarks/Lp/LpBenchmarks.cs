using System.CommandLine;

namespace Isomer.Benchmarks.Lp;

internal static class LpBenchmarks
{
    public static IEnumerable<Command> Commands()
    {
        var folder = new Argument<DirectoryInfo>("folder") { Description = "A folder of .mps files." }.AcceptExistingOnly();
        var only = new Option<string[]>("--only")
        {
            Description = "The names of the programs to run.",
            AllowMultipleArgumentsPerToken = true,
        };
        var seconds = new Option<double>("--seconds") { Description = "The limit for each run.", DefaultValueFactory = _ => 20 };
        var alone = new Option<bool>("--alone") { Description = "Do not run Clp." };
        var netlib = new Command("netlib", "Cold solves of linear programs, beside Clp.") { folder, only, seconds, alone };
        netlib.SetAction(parsed => ColdSolves.Print(Files(parsed), parsed.GetValue(seconds), !parsed.GetValue(alone)));

        var work = new Option<long>("--work") { Description = "The work for each program.", DefaultValueFactory = _ => 20_000_000 };
        var keep = new Option<bool>("--keep-perturbation") { Description = "End solves with perturbed costs." };
        var dives = new Command("lp-dives", "Warm solves in random dives on mixed-integer programs.") { folder, only, work, keep };
        dives.SetAction(parsed => Dives.Print(Files(parsed), parsed.GetValue(work), parsed.GetValue(keep)));

        var file = new Argument<FileInfo>("file") { Description = "An .mps file." }.AcceptExistingOnly();
        var convert = new Command("mps-to-flatzinc", "Prints a program as FlatZinc.") { file };
        convert.SetAction(parsed => new FlatZincWriter(MpsReader.Read(parsed.GetRequiredValue(file).FullName)).Write(Console.Out));
        return [netlib, dives, convert];

        IEnumerable<FileInfo> Files(ParseResult parsed)
        {
            string[] names = parsed.GetValue(only) ?? [];
            return parsed.GetRequiredValue(folder).GetFiles("*.mps")
                .Where(mps => names.Length == 0 || names.Contains(Path.GetFileNameWithoutExtension(mps.Name)))
                .OrderBy(mps => mps.Name, StringComparer.Ordinal);
        }
    }
}
