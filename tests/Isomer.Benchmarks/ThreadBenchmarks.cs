using System.CommandLine;
using System.Globalization;
using Isomer.FlatZinc;
using Isomer.Modeling;
using Isomer.Presolve;
using Isomer.Search;
using Isomer.Solving;

namespace Isomer.Benchmarks;

/// <summary>
/// Simulates many threads on one core. Each has a clock in units of work, and the one that is furthest behind takes
/// the next turn. That leaves out contention for memory and locks.
/// </summary>
internal static class ThreadBenchmarks
{
    private const double Million = 1e6;
    private const long WorkOfAWait = 100_000;

    public static IEnumerable<Command> Commands()
    {
        var files = new Argument<FileInfo[]>("model.fzn");
        var counts = new Option<int[]>("--threads")
        {
            DefaultValueFactory = _ => [1, 4, 8, 32],
            AllowMultipleArgumentsPerToken = true,
        };
        var limit = new Option<long>("--limit")
        {
            Description = "Millions of units of work for each thread.",
            DefaultValueFactory = _ => 500,
        };
        var seed = new Option<ulong>("--seed");
        var tune = new Option<string[]>("--tune") { Description = "Name=value", DefaultValueFactory = _ => [] };
        var command = new Command("threads", "The work of each of N simulated threads until a free search ends.")
        {
            files, counts, limit, seed, tune,
        };
        command.SetAction(parsed =>
        {
            var tuning = Tuning.With([.. parsed.GetValue(tune)!.Select(ParseSetting)]);
            var options = new SolverOptions { Tuning = tuning, Seed = parsed.GetValue(seed) };
            foreach (var file in parsed.GetRequiredValue(files))
                Tabulate(file, parsed.GetValue(counts)!, options, (long)(Million * parsed.GetValue(limit)));
        });
        return [command];
    }

    private static (string Name, double Value) ParseSetting(string setting)
    {
        string[] parts = setting.Split('=');
        return (parts[0], double.Parse(parts[1], CultureInfo.InvariantCulture));
    }

    private static void Tabulate(FileInfo file, int[] counts, SolverOptions options, long limit)
    {
        using var input = file.OpenRead();
        var model = Presolver.Run(FlatZincReader.Read(input).Model, Objective, options.Tuning)!.Model;
        var cells = counts.Select(threads => Simulate(model, threads, options, limit));
        Console.WriteLine($"| {Path.GetFileNameWithoutExtension(file.Name)} | {string.Join(" | ", cells)} |");

        static int[] Objective(Model lowered) => [lowered.Objective?.Cost.Variable ?? 0];
    }

    /// <summary>The millions of units until the end and who ended it, or else the objective at the limit.</summary>
    private static string Simulate(Model model, int threads, SolverOptions options, long limit)
    {
        var incumbent = new Incumbent(model.Objective, _ => model.Objective is not null);
        if (model.Objective is { } objective) incumbent.RaiseBound(model.Min(objective.Cost).Saturated);
        var context = new SearchContext(model, incumbent)
        {
            Tuning = options.Tuning,
            Seed = options.Seed,
            IgnoresAnnotations = true,
        };
        var team = new Team(Plan.Merge(context, Analyses.Run(context, options)));
        var waiting = new PriorityQueue<Portfolio, long>();
        for (int thread = 0; thread < threads; thread++)
            waiting.Enqueue(new Portfolio(context, team.Seat(thread, threads)), thread);
        while (waiting.TryDequeue(out var portfolio, out long clock) && clock < limit)
        {
            long before = portfolio.Work;
            var outcome = portfolio.TakeTurn();
            clock += portfolio.Work == before ? WorkOfAWait : portfolio.Work - before;
            string finder = outcome == SearchOutcome.Exhausted ? incumbent.BoundFinder : incumbent.SolutionFinder;
            if (outcome is not null) return $"{clock / Million:0} ({finder})";
            waiting.Enqueue(portfolio, clock);
        }
        return incumbent.Cost is { } cost ? $"at {model.Objective!.ValueOfCost(cost)}" : "none";
    }
}
