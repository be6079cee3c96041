using Isomer.Collections;

namespace Isomer.Structures;

/// <summary>Seeded random problems, written as FlatZinc.</summary>
internal static class RandomNetworks
{
    public static long PairCount(int count) => (long)count * (count - 1) / 2;

    /// <summary>So many different pairs of numbers below a count, the smaller first, in ascending order.</summary>
    public static IEnumerable<(int First, int Second)> Pairs(int count, int pairs, SplitMix random)
    {
        int second = 1;
        foreach (long index in random.Sample(pairs, PairCount(count)).Order())
        {
            while (PairCount(second + 1) <= index) second++;
            yield return ((int)(index - PairCount(second)), second);
        }
    }

    /// <summary>The edges of a graph with a given share of all possible ones.</summary>
    public static IEnumerable<(int First, int Second)> Edges(int vertices, double density, ulong seed) =>
        Pairs(vertices, (int)Math.Round(density * PairCount(vertices)), new SplitMix(seed));

    public static void WriteColouring(TextWriter output, int vertices, int colours, double density, ulong seed)
    {
        WriteVariables(output, vertices, colours);
        foreach (var (x, y) in Edges(vertices, density, seed))
            output.WriteLine($"constraint int_ne(x{x + 1}, x{y + 1});");
        output.WriteLine("solve satisfy;");
    }

    /// <summary>Each constraint allows the given share of its pairs of values, rounded to the nearest.</summary>
    public static void WriteBinaryCsp(
        TextWriter output, int variables, int edges, int values, double allowed, ulong seed)
    {
        var random = new SplitMix(seed);
        WriteVariables(output, variables, values);
        foreach (var (x, y) in Pairs(variables, edges, random))
        {
            var rows = random.Sample((int)Math.Round(allowed * values * values), values * values).Order();
            string cells = string.Join(", ", rows.Select(row => $"{(row / values) + 1}, {(row % values) + 1}"));
            output.WriteLine($"constraint isomer_table_int([x{x + 1}, x{y + 1}], [{cells}]);");
        }
        output.WriteLine("solve satisfy;");
    }

    public static void WriteOutputArray(TextWriter output, string[] names)
    {
        string range = $"[1..{names.Length}]";
        output.WriteLine($"array {range} of var int: x :: output_array({range}) = [{string.Join(", ", names)}];");
    }

    private static void WriteVariables(TextWriter output, int count, int values)
    {
        string[] names = [.. Enumerable.Range(1, count).Select(i => $"x{i}")];
        foreach (string name in names) output.WriteLine($"var 1..{values}: {name};");
        WriteOutputArray(output, names);
    }
}
