using Isomer.FlatZinc;
using Isomer.Modeling;
using Isomer.Search;
using Isomer.Solving;
using Isomer.Structures.CostNetworks;

namespace Isomer.Benchmarks.Soft;

/// <summary>The kernel's processor time on networks with one more constraint, with the bound and without.</summary>
internal static class SideConstraints
{
    // The run without the bound may take so many times as long as the one with it, and at least a second.
    private const int Patience = 12;

    public static void Run(FileInfo[] files, TimeSpan limit)
    {
        Console.WriteLine("| network | added | best | with the bound | without |");
        foreach (var file in files)
        {
            using var input = file.OpenRead();
            var model = FlatZincReader.Read(input).Model;
            Affine[] x =
                [.. model.Shown.Where(variable => variable != model.Objective!.Cost.Variable).Select(Affine.Of)];
            int values = (int)model.Max(x[0]).Value;
            (string Name, Constraint Constraint)[] additions =
            [
                // More variables than values could not differ.
                ("all_different", new AllDifferent(x[..Math.Min(x.Length / 2, values)])),
                // Four fifths of what random values add up to.
                ("budget",
                    Linear.Of(Array.ConvertAll(x, _ => 1L), x, Relation.AtMost, 2 * x.Length * (values + 1) / 5)),
            ];
            foreach (var (name, constraint) in additions)
            {
                var extended = model with { Constraints = [.. model.Constraints, constraint] };
                // An unmeasured run first, for the just-in-time compiler.
                if (file == files[0]) Solve(extended, SoftConsistency.Auto, limit);
                var bounded = Solve(extended, SoftConsistency.Auto, limit);
                double allowed = bounded.IsProved ? Math.Max(1, Patience * bounded.Seconds) : 0;
                string plain = allowed > 0 ? $"{Solve(extended, SoftConsistency.Off, TimeSpan.FromSeconds(allowed))}"
                    : "not run";
                string network = Path.GetFileNameWithoutExtension(file.Name);
                Console.WriteLine($"| {network} | {name} | {bounded.Best} | {bounded} | {plain} |");
            }
        }
    }

    private static Outcome Solve(Model model, SoftConsistency level, TimeSpan limit)
    {
        using var stop = new CancellationTokenSource();
        var start = Environment.CpuUsage.TotalTime;
        long? best = null;
        var solver =
            new Solver(model, new SolverOptions { Soft = new() { Consistency = level, Search = SoftSearch.Off } })
            {
                OnSolution = solution => best = solution.Objective?.Integer,
                OnProgress = () =>
                {
                    if (Environment.CpuUsage.TotalTime - start > limit) stop.Cancel();
                },
            };
        bool isProved = solver.Solve(stop.Token) == SearchOutcome.Exhausted;
        return new Outcome(best, isProved, (Environment.CpuUsage.TotalTime - start).TotalSeconds);
    }

    private sealed record Outcome(long? Best, bool IsProved, double Seconds)
    {
        public override string ToString() => $"{(IsProved ? "" : "over ")}{Seconds:0.00} s";
    }
}
