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
            ["Soft", "Vac", "Centre", "RootElim", "NodeElim", "DiveBack", "NetworkTabu", "WorkBeforeDe"];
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

    public static IEnumerable<int[]> Assignments(CostNetwork network) => BruteForce
        .Assignments(
            [.. network.Sizes.Select(size => Enumerable.Range(0, size).Select(value => (long)value).ToArray())])
        .Select(values => Array.ConvertAll(values, value => (int)value));

    public static long Optimum(CostNetwork network) => Assignments(network).Min(network.CostOf);
}
