using Isomer.FlatZinc;
using Isomer.Modeling;
using Isomer.Search;
using Isomer.Soft;
using Isomer.Solving;

namespace Isomer.Benchmarks.Soft;

/// <summary>The kernel's processor time on networks with one more constraint, with the bound and without.</summary>
internal static class SideConstraints
{
    public static void Run(FileInfo[] files, TimeSpan limit)
    {
        Console.WriteLine("| network | added | optimum | with the bound | without |");
        foreach (var file in files)
        {
            using var input = file.OpenRead();
            var model = FlatZincReader.Read(input).Model;
            Affine[] x = [.. model.Shown.Where(variable => variable != model.Objective!.Cost.Variable).Select(Affine.Of)];
            int values = (int)model.Max(x[0]);
            (string Name, Constraint Constraint)[] additions =
            [
                // More variables than values could not differ.
                ("all_different", new AllDifferent(x[..Math.Min(x.Length / 2, values)])),
                // Four fifths of what random values add up to.
                ("budget", Linear.Of(Array.ConvertAll(x, _ => 1L), x, Relation.AtMost, 2 * x.Length * (values + 1) / 5)),
            ];
            foreach (var (name, constraint) in additions)
            {
                var extended = model with { Constraints = [.. model.Constraints, constraint] };
                // An unmeasured run first, for the just-in-time compiler.
                if (file == files[0]) Solve(extended, SoftConsistency.Auto, limit);
                var (bounded, plain) = (Solve(extended, SoftConsistency.Auto, limit), Solve(extended, SoftConsistency.Off, limit));
                string network = Path.GetFileNameWithoutExtension(file.Name);
                Console.WriteLine($"| {network} | {name} | {bounded.Best} | {bounded.Time} | {plain.Time} |");
            }
        }
    }

    private static (long? Best, string Time) Solve(Model model, SoftConsistency level, TimeSpan limit)
    {
        using var stop = new CancellationTokenSource();
        var start = Environment.CpuUsage.TotalTime;
        long? best = null;
        var solver = new Solver(model, new SolverOptions { Soft = new() { Consistency = level, Search = SoftSearch.Off } })
        {
            OnSolution = solution => best = solution.Objective,
            OnProgress = () =>
            {
                if (Environment.CpuUsage.TotalTime - start > limit) stop.Cancel();
            },
        };
        bool isProved = solver.Solve(stop.Token) == SearchOutcome.Exhausted;
        return (best, isProved ? $"{(Environment.CpuUsage.TotalTime - start).TotalSeconds:0.00} s" : $"over {limit.TotalSeconds} s");
    }
}
