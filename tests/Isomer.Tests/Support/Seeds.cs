using System.Globalization;

namespace Isomer.Tests.Support;

internal static class Seeds
{
    // A longer hunt for faults multiplies the number of cases, and may start at another seed: FUZZ_FACTOR=100
    // FUZZ_SEED=7000.
    private static readonly int Factor = Setting("FUZZ_FACTOR", "1"), First = Setting("FUZZ_SEED", "0");

    /// <summary>Runs a check with each of the first seeds, and names the seed that fails.</summary>
    public static void ForEach(int count, Action<Random> check)
    {
        for (int seed = First; seed < First + (count * Factor); seed++)
        {
            try
            {
                check(new Random(seed));
            }
            catch (Exception error)
            {
                throw new AssertFailedException($"seed {seed}: {error}", error);
            }
        }
    }

    public static T Pick<T>(this Random random, params IReadOnlyList<T> items) => items[random.Next(items.Count)];

    public static bool Chance(this Random random, double probability) => random.NextDouble() < probability;

    /// <summary>A number from one bound to the other, both included.</summary>
    public static int Between(this Random random, int min, int max) => random.Next(min, max + 1);

    public static T[] Many<T>(int count, Func<T> make) => [.. Enumerable.Range(0, count).Select(_ => make())];

    private static int Setting(string name, string otherwise) =>
        int.Parse(Environment.GetEnvironmentVariable(name) ?? otherwise, CultureInfo.InvariantCulture);
}
