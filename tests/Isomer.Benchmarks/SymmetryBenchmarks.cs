using System.CommandLine;
using Isomer.Benchmarks.Symmetry;

namespace Isomer.Benchmarks;

internal static class SymmetryBenchmarks
{
    public static IEnumerable<Command> Commands()
    {
        var folder =
            new Option<DirectoryInfo>("--graphs")
            {
                Description = "A folder of further graphs, as .dzn files with n, from and to.",
            };
        var graphs =
            new Command("symmetry-graphs", "Group orders against nauty's, and times against bliss's.") { folder };
        graphs.SetAction(parsed => GraphGroups.Print(parsed.GetValue(folder)));

        var seconds = new Option<double>("--seconds")
        {
            Description = "The limit for each run.",
            DefaultValueFactory = _ => 10,
        };
        var instances = new Option<int>("--instances")
        {
            Description = "How many sets of weights to draw.",
            DefaultValueFactory = _ => 5,
        };
        var table = new Command(
            "symmetry-table", "Table 2: time to colour a weighted chain by each search.") { seconds, instances };
        table.SetAction(parsed => OrbitSearches.PrintTable(parsed.GetValue(seconds), parsed.GetValue(instances)));

        var plot =
            new Command("symmetry-plot", "Objective against time for the three searches.") { seconds, instances };
        plot.SetAction(parsed => OrbitSearches.PlotConvergence(parsed.GetValue(seconds), parsed.GetValue(instances)));

        var prefixes = new Command("symmetry-prefixes", "Lex constraints posted against mu and nu.");
        prefixes.SetAction(_ => PrefixCounts.Print());
        return [graphs, table, plot, prefixes];
    }
}
