using Isomer.Modeling;
using Isomer.Structures.Symmetry;

namespace Isomer.Benchmarks.Symmetry;

/// <summary>How many prefixes break the whole group of a matrix under a global_cardinality.</summary>
internal static class PrefixCounts
{
    private const int Side = 4, Rows = 6, Count = Side * Rows, LargestMu = 5;

    public static void Print()
    {
        var mus = Enumerable.Range(1, LargestMu);
        Console.WriteLine($"| ν | group order | {string.Join(" | ", mus.Select(mu => $"μ = {mu}"))} |");
        Console.WriteLine($"|{string.Concat(Enumerable.Repeat("--:|", 2 + LargestMu))}");
        for (int repeatingRows = 0; repeatingRows <= Rows; repeatingRows += 2)
        {
            var effort = new Effort(Effort.Unlimited);
            var chain = new StabiliserChain(Count, Generators(Rows - repeatingRows), effort);
            var counts = mus.Select(mu =>
                new PrefixWalk(chain, [.. Enumerable.Range(1, Count)], Limit(mu, Side * repeatingRows), effort)
                    .Run(Count, int.MaxValue)
                    .Prefixes.Count);
            Console.WriteLine($"| {Side * repeatingRows} | {chain.Order} | {string.Join(" | ", counts)} |");
        }
    }

    /// <summary>All columns can be swapped, and so can the rows on either side of a boundary.</summary>
    private static IEnumerable<Permutation> Generators(int boundary)
    {
        static int[] Row(int row) => [.. Enumerable.Range(row * Side, Side)];
        static int[] Column(int column) => [.. Enumerable.Range(0, Rows).Select(row => (row * Side) + column)];
        return Enumerable.Range(1, Side - 1).Select(column => Permutation.Swapping(Column(column - 1), Column(column)))
            .Concat(
                Enumerable.Range(1, Rows - 1).Where(row => row != boundary)
                    .Select(row => Permutation.Swapping(Row(row - 1), Row(row))));
    }

    /// <summary>The first μ - 1 values may occur twice, and only the last ν variables can take them.</summary>
    private static Occurrences Limit(int mu, int nu)
    {
        var model = new ModelBuilder();
        Affine[] x =
            [.. Enumerable.Range(0, Count)
                .Select(i => model.NewVariable(IntSet.Range(i < Count - nu ? mu : 1, Count + LargestMu)))];
        long[] values = [.. IntSet.Range(1, Count + LargestMu).Values];
        model.Add(new Cardinality(
            x, values, Array.ConvertAll(values, value => model.NewVariable(IntSet.Range(0, value < mu ? 2 : 1)))));
        return Occurrences.Around(1, model.Build())!;
    }
}
