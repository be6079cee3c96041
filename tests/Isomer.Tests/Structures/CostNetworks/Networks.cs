using System.Text;
using Isomer.Structures.CostNetworks;
using Isomer.Tests.Support;

namespace Isomer.Tests.Structures.CostNetworks;

/// <summary>Small random cost function networks, and what enumeration says of them.</summary>
internal static class Networks
{
    public static IReadOnlyList<SoftConsistency> Levels { get; } =
        [.. Enum.GetValues<SoftConsistency>().Where(level => level > SoftConsistency.Off)];

    public static SoftOptions AnyOptions(Random random) =>
        new() { Consistency = random.Pick(Levels), Order = random.Pick(Enum.GetValues<SoftOrder>()) };

    /// <summary>The defaults, or the low ends of the ranges that steer the searches on networks.</summary>
    public static Tuning AnyTuning(Random random)
    {
        string[] prefixes =
        [
            "Soft", "Vac", "Centre", "RootElim", "NodeElim", "DiveBack", "NetworkTabu", "WorkBeforeDe", "LeastCutOff",
            "SearchPrice", "PackingC", "FirstTabu",
        ];
        var entries = Tuning.Default.Entries.Where(entry => prefixes.Any(entry.Name.StartsWith) && random.Chance(0.4));
        return Tuning.With(entries.Select(entry => (entry.Name, entry.Min)));
    }

    public static CostNetwork Draw(Random random, int mostVariables, int mostValues, bool ternary = false)
    {
        int[] sizes =
            Seeds.Many(random.Between(2, mostVariables), () => random.Chance(0.05) ? 1 : random.Between(2, mostValues));
        double density = random.Pick(0.3, 0.6, 1), ternaryDensity = ternary ? random.Pick(0, 0.05, 0.2) : 0;
        List<int[]> scopes = [];
        for (int z = 0; z < sizes.Length; z++)
        {
            if (random.Chance(0.7)) scopes.Add([z]);
            for (int y = 0; y < z; y++)
            {
                if (random.Chance(density)) scopes.Add([y, z]);
                scopes.AddRange(
                    Enumerable.Range(0, y).Where(_ => random.Chance(ternaryDensity)).Select(x => new[] { x, y, z }));
            }
        }
        return On(random, sizes, scopes);
    }

    /// <summary>
    /// Random tables, with costs that are small or huge and with few or many forbidden tuples. Some pairs are
    /// matchings.
    /// </summary>
    public static CostNetwork On(Random random, int[] sizes, IEnumerable<int[]> scopes)
    {
        var dearest = random.Pick(1L, 3, 20, 1L << 40);
        var hardness = random.Pick(0, 0, 0.05, 0.25);
        var zeros = random.Pick(0, 0.5);
        return new CostNetwork(sizes, [.. scopes.Select(Table)], random.Next(3));

        CostFunction Table(int[] scope)
        {
            int[] values = new int[sizes.Length];
            int shift = scope.Length == 2 && hardness > 0 && random.Chance(0.1) ? random.Next(2) : -1;
            return CostFunction.Tabulate(scope, sizes, values, () =>
                (shift < 0 ? random.Chance(hardness) : (values[scope[0]] + shift) % sizes[scope[0]] != values[scope[1]])
                    ? CostNetwork.Forbidden
                : random.Chance(zeros) ? 0 : random.NextInt64(dearest + 1));
        }
    }

    /// <summary>Small dense groups, each of which shares a few variables with an earlier one.</summary>
    public static CostNetwork Clustered(Random random, int groups)
    {
        List<int[]> members = [[0, 1, 2]];
        int count = 3;
        for (int group = 1; group < groups; group++)
        {
            var shared = random.Pick(members).Where(_ => random.Chance(0.5)).Take(3);
            int added = random.Between(1, 3);
            members.Add([.. shared, .. Enumerable.Range(count, added)]);
            count += added;
        }
        double triples = random.Pick(0, 0.1);
        var scopes = members.SelectMany(group => Subsets(group, random, 0.9, triples));
        return On(random, Seeds.Many(count, () => random.Between(2, 4)), scopes.DistinctBy(s => string.Join(' ', s)));
    }

    /// <summary>A network in which value 0 conflicts with nothing, and all shared costs are infinite.</summary>
    public static CostNetwork DrawPacking(Random random, int count, int band)
    {
        int[] sizes = Seeds.Many(count, () => random.Between(2, 4));
        int[] values = new int[count];
        long dearest = random.Pick(1L, 5, 1000, 1L << 40);
        double pairs = random.Pick(0, 0.2, 0.5), triples = random.Pick(0, 0.02, 0.2), hardness = random.Pick(0.4, 1);
        var scopes = Enumerable.Range(0, count).SelectMany(first =>
            Subsets([.. Enumerable.Range(first, Math.Min(band, count - first))], random, pairs, triples)
                .Where(scope => scope[0] == first));
        return new CostNetwork(sizes, [.. scopes.Select(Table)], random.Next(3));

        CostFunction Table(int[] scope) => CostFunction.Tabulate(scope, sizes, values, () => scope switch
        {
            [int x] => values[x] == 0 ? 1 + random.NextInt64(dearest) : random.Pick(0, 0, random.NextInt64(dearest)),
            _ => scope.All(x => values[x] > 0) && random.Chance(hardness) ? CostNetwork.Forbidden : 0,
        });
    }

    /// <summary>A model that looks up each cost, and shows the variables <c>x</c> and the <c>total</c>.</summary>
    public static string FlatZinc(CostNetwork network, string sideConstraint = "")
    {
        var variables = new StringBuilder("var int: total :: output_var;");
        var constraints = new StringBuilder(sideConstraint);
        foreach (var (x, size) in network.Sizes.Index()) variables.Append($"var 0..{size - 1}: x{x};");
        foreach (var (i, function) in network.Functions.Index())
        {
            string strides = string.Concat(function.Scope.Select(x => $"{function.Stride(x, network.Sizes)},"));
            string scope = string.Concat(function.Scope.Select(x => $"x{x},"));
            variables.Append($"var 1..{function.Costs.Length}: cell{i}; var 0..{function.LargestFiniteCost()}: c{i};");
            string costs = string.Join(',', function.Costs.Select(cost => cost < CostNetwork.Forbidden ? cost : -1));
            constraints.Append($"constraint int_lin_eq([{strides} -1], [{scope} cell{i}], -1);");
            constraints.Append($"constraint array_int_element(cell{i}, [{costs}], c{i});");
        }
        int count = network.Sizes.Length;
        string all = string.Join(',', network.Sizes.Select((_, x) => $"x{x}"));
        string ones = string.Concat(network.Functions.Select(_ => "1,"));
        string terms = string.Concat(network.Functions.Select((_, i) => $"c{i},"));
        return $"""
            {variables} array [1..{count}] of var int: x :: output_array([1..{count}]) = [{all}];
            {constraints} constraint int_lin_eq([{ones} -1], [{terms} total], {-network.Constant});
            solve minimize total;
            """;
    }

    /// <summary>Runs a search in short turns, in which its bound must rise to the optimum.</summary>
    public static void AssertFinds(
        long optimum, CostNetwork network, IExactSearch search, BestAssignment best, Random random)
    {
        for (long bound = 0; search.Bound < best.Top; bound = search.Bound)
        {
            search.Run(random.Between(1, 100));
            Assert.IsInRange(bound, optimum, search.Bound);
        }
        Assert.AreEqual(optimum, best.Cost);
        if (best.Values is { } values) Assert.AreEqual(optimum, network.CostOf(values));
    }

    public static long OptimumByElimination(CostNetwork network) =>
        network.CostOf(BucketElimination.Plan(network, EliminationOrder.Of(network))!.Solve(network, default));

    public static IEnumerable<int[]> Assignments(CostNetwork network) => BruteForce
        .Assignments(
            [.. network.Sizes.Select(size => Enumerable.Range(0, size).Select(value => (long)value).ToArray())])
        .Select(values => Array.ConvertAll(values, value => (int)value));

    public static long Optimum(CostNetwork network) => Assignments(network).Min(network.CostOf);

    /// <summary>Each variable, and some pairs and triples of them.</summary>
    private static IEnumerable<int[]> Subsets(int[] variables, Random random, double pairs, double triples)
    {
        foreach (var (i, x) in variables.Index())
        {
            yield return [x];
            foreach (var (j, y) in variables.Index().Skip(i + 1))
            {
                if (random.Chance(pairs)) yield return [x, y];
                foreach (int z in variables.Skip(j + 1).Where(_ => random.Chance(triples))) yield return [x, y, z];
            }
        }
    }
}
