using System.CommandLine;
using Isomer.Benchmarks.Soft;

namespace Isomer.Benchmarks;

/// <summary>The experiments of Schiex's paper on soft arc consistency, and one on the bound in the kernel.</summary>
internal static class SoftBenchmarks
{
    public static IEnumerable<Command> Commands()
    {
        var samples =
            new Option<int>("--samples") { Description = "Networks for each point.", DefaultValueFactory = _ => 50 };
        var bounds =
            new Command("soft-bounds",
                "Root bound over optimum against tightness, on six classes of random Max-CSPs.") { samples };
        bounds.SetAction(parsed => RootBounds.Run(parsed.GetValue(samples)));

        var model =
            new Argument<FileInfo>("model") { Description = "A FlatZinc file that is a cost function network." };
        var count =
            new Option<int>("--dives") { Description = "How many dives to average.", DefaultValueFactory = _ => 1000 };
        var dives = new Command("soft-dives",
            "The bound along random assignments of one variable after another.") { model, count };
        dives.SetAction(parsed => Dives.Run(parsed.GetRequiredValue(model), parsed.GetValue(count)));

        var models =
            new Argument<FileInfo[]>("models")
            {
                Description = "FlatZinc files whose first output is an array x of variables from 1 on.",
            };
        var limit = new Option<double>("--seconds")
        {
            Description = "The limit for a run with the bound.",
            DefaultValueFactory = _ => 10
        };
        var side =
            new Command("soft-side",
                "The kernel with and without the bound, beside an all_different or a budget.") { models, limit };
        side.SetAction(parsed =>
            SideConstraints.Run(parsed.GetRequiredValue(models), TimeSpan.FromSeconds(parsed.GetValue(limit))));
        return [bounds, dives, side];
    }
}
