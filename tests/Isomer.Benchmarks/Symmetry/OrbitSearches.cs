using System.Diagnostics;
using Isomer.Modeling;
using Isomer.Presolve;
using Isomer.Search;
using Isomer.Solving;
using Isomer.Structures.Symmetry;

namespace Isomer.Benchmarks.Symmetry;

/// <summary>The experiments of Verroust and Prcovic (2006), with the kernel and the symmetry methods alone.</summary>
internal static class OrbitSearches
{
    private static readonly (string Name, SymmetryMode Mode)[] Searches =
        [("TreeSearchSym", SymmetryMode.Tree), ("GreedySym", SymmetryMode.Greedy), ("B&B", SymmetryMode.Off)];

    private static readonly (int Size, double[] Seconds)[] TableTwo =
    [
        (15, [0.054, 0.0035, 0.0042]), (20, [0.25, 0.025, 0.026]), (25, [2.35, 0.16, 0.17]),
        (30, [11.6, 1.04, 1.11]), (35, [94.6, 6.39, 6.7]), (40, [492, 44.5, 47.3]),
    ];

    public static void PrintTable(double limit, int instances)
    {
        WarmUp();
        Console.WriteLine(
            $"| n | {string.Concat(Searches.Select(search => $"{search.Name}, s | paper | "))}".TrimEnd());
        Console.WriteLine($"|{string.Concat(Enumerable.Repeat("--:|", 1 + (2 * Searches.Length)))}");
        foreach (var (size, paper) in TableTwo)
        {
            var cells = Searches.Zip(paper, (search, theirs) =>
            {
                var runs = Enumerable.Range(0, instances).Select(seed => Solve(Chain(size, seed), search.Mode, limit))
                    .ToList();
                return $"{(runs.TrueForAll(run => run.IsProved) ? "" : "over ")}{runs.Average(run => run.Seconds):0.000} | {theirs}";
            });
            Console.WriteLine($"| {size} | {string.Join(" | ", cells)} |");
        }
    }

    public static void PlotConvergence(double limit, int instances)
    {
        WarmUp();
        (string Title, Func<int, Model> Draw)[] problems =
        [
            ("Weighted magic square, n = 5", seed => MagicSquare(5, seed)),
            ("Weighted magic square, n = 6", seed => MagicSquare(6, seed)),
            ("Weighted chain, n = 30", seed => Chain(30, seed)), ("Weighted chain, n = 200", seed => Chain(200, seed)),
        ];
        double[] times = [.. Enumerable.Range(0, 41).Select(step => limit * Math.Pow(10, -step * 3 / 40.0)).Reverse()];
        Plot.Save("docs/images/symmetry-convergence.svg", [.. problems.Select(problem =>
        {
            var lines = Array.ConvertAll(Searches, search =>
            {
                var runs = Enumerable.Range(0, instances)
                    .Select(seed => Solve(problem.Draw(seed), search.Mode, limit).Costs).ToList();
                var means = times.Where(time => runs.TrueForAll(costs => costs.Exists(point => point.Seconds <= time)))
                    .Select(time => (time, runs.Average(costs => costs.FindLast(point => point.Seconds <= time).Cost)));
                return new Series(search.Name, [.. means]);
            });
            return new Plot(problem.Title, "seconds", "mean objective", lines) { LogX = true };
        })]);
    }

    private static void WarmUp()
    {
        foreach (var (_, mode) in Searches) Solve(Chain(40, 0), mode, 1);
    }

    private static (bool IsProved, double Seconds, List<(double Seconds, long Cost)> Costs) Solve(
        Model model, SymmetryMode mode, double limit)
    {
        using var stop = new CancellationTokenSource(TimeSpan.FromSeconds(limit));
        var clock = Stopwatch.StartNew();
        List<(double, long)> costs = [];
        var presolved = Presolver.Run(model)!.Model;
        var incumbent = new Incumbent(presolved.Objective, values =>
        {
            costs.Add((clock.Elapsed.TotalSeconds, presolved.Objective!.Cost.ValueIn(values)));
            return true;
        });
        var context = new SearchContext(presolved, incumbent) { Cancellation = stop.Token };
        var plan = Plan.Merge(context, SymmetryAnalysis.Contribute(context, new SymmetryOptions { Mode = mode }));
        var seats = new Team(plan).Seat(thread: 0, threads: 1);
        // The paper's methods run beside the kernel alone.
        seats.RemoveAll(
            seat => seat.Account.Name != "kernel" && !seat.Account.Name.StartsWith("orbit", StringComparison.Ordinal));
        bool isProved = new Portfolio(context, seats).Run(null) == SearchOutcome.Exhausted;
        return (isProved, clock.Elapsed.TotalSeconds, costs);
    }

    private static Model Chain(int size, int seed) => Weighted(size, IntSet.Range(0, 4), size, seed, x =>
        Enumerable.Range(0, size / 5).Select(block => 5 * block).SelectMany(i => i + 5 == size
            ? [new AllDifferent(x[i..(i + 4)])]
            : new[] { new AllDifferent(x[i..(i + 4)]), new AllDifferent([x[i], x[i + 4], x[i + 5], x[i + 9]]) }));

    private static Model MagicSquare(int n, int seed) => Weighted(n * n, IntSet.Range(1, n * n), 100 * n * n, seed, x =>
    {
        var range = Enumerable.Range(0, n);
        (int First, int Step)[] lines =
            [(0, n + 1), (n - 1, n - 1), .. range.Select(row => (row * n, 1)), .. range.Select(column => (column, n))];
        var sums = lines.Select(line =>
            Linear.Of(
                [.. range.Select(_ => 1L)], [.. range.Select(i => x[line.First + (i * line.Step)])], Relation.Equal,
                n * ((n * n) + 1) / 2));
        return [new AllDifferent(x), .. sums];
    });

    private static Model Weighted(
        int count, IntSet domain, int heaviest, int seed, Func<Affine[], IEnumerable<Constraint>> constrain)
    {
        var (model, random) = (new ModelBuilder(), new Random(seed));
        Affine[] x = [.. Enumerable.Range(0, count).Select(_ => model.NewVariable(domain))];
        var cost = model.NewVariable(IntSet.All);
        foreach (var constraint in constrain(x)) model.Add(constraint);
        model.Add(Linear.Of([.. x.Select(_ => 1L + random.Next(heaviest)), -1], [.. x, cost], Relation.Equal, 0));
        foreach (var operand in x) model.Show(operand);
        model.Objectives.Add(new Objective(cost));
        return model.Build();
    }
}
