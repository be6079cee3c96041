using System.CommandLine;
using Isomer.Cluster;

namespace Isomer.Cli;

/// <summary>The commands that solve one model on many machines, through a folder that they share.</summary>
internal static class ClusterCommand
{
    private const int MostCubes = 100_000;

    public static Command Create(ProcessClock clock) =>
        new("cluster", "Solve one model with many tasks, under Slurm or without it.")
        {
            CreateSplit(clock),
            CreateSubmit(),
            CreateWork(clock),
            CreateStatus(),
            CreateCollect(),
        };

    private static Command CreateSplit(ProcessClock clock)
    {
        var model = new Argument<string>("model.fzn")
        {
            Description = "The FlatZinc file, as text or JSON; '-' reads standard input.",
        };
        var cubes = new Option<int?>("--cubes")
        {
            Description = $"Into how many cubes; four for each task suit (default {Tuning.Default.FirstCubes}).",
            HelpName = "count",
        };
        var command = new Command("split", "Write a model, a manifest and cubes into a folder.") { model, cubes };
        Setting[] taken = [.. ClusterFlags.OfQuestion, .. ClusterFlags.OfMethods, .. ClusterFlags.OfProcess];
        ClusterFlags.AddTo(command, taken);
        return OnFolder(command, (parsed, path) =>
        {
            var stop = StopSignals.Catch();
            if (parsed.GetValue(cubes) is < 2 or > MostCubes)
                throw new UserError($"--cubes must be a whole number from 2 to {MostCubes}");
            var settings = ClusterFlags.Interpret(ClusterFlags.Given(parsed, taken));
            var options = settings.ForSolver();
            ClusterFlags.RequireFit(options);
            var file = ModelFile.From(parsed.GetValue(model));
            try
            {
                string[] flags = ClusterFlags.Given(parsed, ClusterFlags.OfMethods);
                using var text = new MemoryStream();
                var problem = file.Read(sources: null, copy: text);
                file.PrintWarnings(problem);
                var question = ClusterFlags.QuestionOf(options);
                var folder = ClusterFolder.Create(new DiskFiles(path), text.ToArray(), problem, question, flags);
                new TaskRun(folder, settings, clock, stop).Split(parsed.GetValue(cubes));
            }
            catch (ModelException error)
            {
                throw file.Locate(error);
            }
        });
    }

    private static Command CreateSubmit()
    {
        var tasks = new Option<int>("--tasks") { Description = "How many tasks.", HelpName = "count", Required = true };
        var command = new Command("submit", "Submit tasks as a Slurm job array.") { tasks };
        Setting[] taken = [.. ClusterFlags.OfMethods, .. ClusterFlags.OfProcess];
        ClusterFlags.AddTo(command, taken);
        var slurmOptions = new Argument<string[]>("sbatch-options") { Description = "Options for sbatch, after '--'." };
        OnFolder(command, (parsed, path) =>
        {
            if (parsed.GetValue(tasks) < 1) throw new UserError("--tasks must be a whole number from 1 on");
            var folder = ClusterFolder.Open(new DiskFiles(path));
            string[] flags = ClusterFlags.Given(parsed, taken);
            // A bad flag is better refused here than by each task.
            ClusterFlags.RequireFit(ClusterFlags.Interpret([.. folder.Manifest.Flags, .. flags]).ForSolver());
            string job = SlurmArray.Submit(path, parsed.GetValue(tasks), flags, parsed.GetValue(slurmOptions) ?? []);
            Console.WriteLine(job);
        });
        command.Add(slurmOptions);
        return command;
    }

    private static Command CreateWork(ProcessClock clock)
    {
        var command = new Command("work", "Solve cubes until none is open; running it again resumes.");
        Setting[] taken = [.. ClusterFlags.OfMethods, .. ClusterFlags.OfProcess];
        ClusterFlags.AddTo(command, taken);
        return OnFolder(command, (parsed, path) =>
        {
            var stop = StopSignals.Catch();
            var folder = ClusterFolder.Open(new DiskFiles(path));
            var settings = ClusterFlags.Interpret([.. folder.Manifest.Flags, .. ClusterFlags.Given(parsed, taken)]);
            ClusterFlags.RequireFit(settings.ForSolver());
            new TaskRun(folder, settings, clock, stop).Work();
        });
    }

    private static Command CreateStatus() => OnFolder(
        new Command("status", "Show the progress, the best solution and the bound."),
        (_, path) => FolderReport.Of(ClusterFolder.Open(new DiskFiles(path))).PrintStatus());

    private static Command CreateCollect()
    {
        var command = new Command("collect", "Print the answer so far in the FlatZinc protocol.");
        Setting[] taken = [StandardSettings.Statistics];
        ClusterFlags.AddTo(command, taken);
        return OnFolder(command, (parsed, path) =>
        {
            bool hasStatistics = ClusterFlags.Interpret(ClusterFlags.Given(parsed, taken)).IsOn(taken[0]);
            FolderReport.Of(ClusterFolder.Open(new DiskFiles(path))).PrintAnswer(hasStatistics);
        });
    }

    /// <summary>Gives a command its folder and its action, whose faults then name that folder.</summary>
    private static Command OnFolder(Command command, Action<ParseResult, string> action)
    {
        var folder = new Argument<string>("folder") { Description = "The folder that all tasks can reach." };
        command.Add(folder);
        command.SetAction(parsed =>
        {
            string path = parsed.GetValue(folder)!;
            if (path is ['-', _, ..] && !Directory.Exists(path)) throw CommandLine.UnknownFlag(path);
            if (path.Length == 0) throw new UserError("the name of the folder is empty");
            try
            {
                if (File.Exists(path)) throw new FolderException("it is a file, not a folder");
                action(parsed, path);
            }
            catch (Exception error) when (error is FolderException or IOException)
            {
                throw new UserError($"{path}: {error.Message}");
            }
            catch (ModelException error)
            {
                throw new ModelFile(Path.Combine(path, ClusterFolder.ModelName)).Locate(error);
            }
        });
        return command;
    }
}
