using System.Diagnostics;
using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using Isomer.Structures.Symmetry;

namespace Isomer.Benchmarks.Symmetry;

/// <summary>
/// The automorphism search beside bliss and nauty, which must be installed. No time includes reading the graph.
/// </summary>
internal static class GraphGroups
{
    // On larger regular graphs nauty needs minutes, so Traces, from the same package, confirms the order.
    private const int MostVerticesForNauty = 2000;

    public static void Print(DirectoryInfo? folder)
    {
        // Lets the runtime compile the search before it is timed.
        for (int round = 0; round < 50; round++) Search(Regular(2000, 3).Union(Cube(7)).Numbered());
        Console.WriteLine(
            "| graph | vertices | order | same as | s | bliss, s | ratio |\n|---|--:|--:|---|--:|--:|--:|");
        foreach (var file in folder?.GetFiles("*.dzn").OrderBy(file => file.Name, StringComparer.Ordinal)
            .ToArray() ?? [])
        {
            string text = File.ReadAllText(file.FullName);
            var edges = Field("from").Zip(Field("to"), (from, to) => (from - 1, to - 1));
            PrintRow(
                Path.GetFileNameWithoutExtension(file.Name), edges.Numbered() with { Count = Field("n").Single() });

            IEnumerable<int> Field(string name) =>
                Regex.Match(text, $@"\b{name} = \[?([0-9,]+)").Groups[1].Value.Split(',')
                    .Select(item => int.Parse(item, CultureInfo.InvariantCulture));
        }
        var random = new Random(1);
        PrintRow("random, degree 2", Enumerable.Range(0, 10_000).Select(_ => (random.Next(10_000), random.Next(10_000)))
            .Numbered());
        PrintRow("random, degree 10", Enumerable.Range(0, 1_000_000)
            .Select(_ => (random.Next(200_000), random.Next(200_000))).Numbered());
        PrintRow("random tree", Enumerable.Range(1, 9999).Select(vertex => (vertex, random.Next(vertex))).Numbered());
        foreach (var (count, degree) in new[] { (1000, 3), (10_000, 3), (50_000, 3), (10_000, 6), (3000, 30) })
            PrintRow($"random, {degree}-regular", Regular(count, degree).Numbered());
        PrintRow("hypercube", Cube(13).Numbered());
        PrintRow("hypercube", Cube(16).Numbered());
        PrintRow("complete", Enumerable.Range(0, 400).SelectMany(a => Enumerable.Range(0, a).Select(b => (a, b)))
            .Numbered());
    }

    private static IEnumerable<(int, int)> Cube(int dimension) =>
        Enumerable.Range(0, 1 << dimension).SelectMany(
            vertex => Enumerable.Range(0, dimension).Select(bit => (vertex, vertex ^ (1 << bit))));

    /// <summary>A union of perfect matchings, each mended by swaps until it repeats no edge.</summary>
    private static HashSet<(int, int)> Regular(int count, int degree)
    {
        var random = new Random(count + degree);
        HashSet<(int, int)> edges = [];
        for (int[] order = [.. Enumerable.Range(0, count)]; edges.Count < count * degree / 2;)
        {
            random.Shuffle(order);
            for (int first; (first = Array.FindIndex(Pairs(), edges.Contains)) >= 0;)
            {
                int other = random.Next(count);
                (order[2 * first], order[other]) = (order[other], order[2 * first]);
            }
            edges.UnionWith(Pairs());

            (int, int)[] Pairs() => [.. order.Chunk(2).Select(pair => (pair.Min(), pair.Max()))];
        }
        return edges;
    }

    private static PlainGraph Numbered(this IEnumerable<(int From, int To)> edges)
    {
        (int From, int To)[] simple =
            [.. edges.Where(e => e.From != e.To).Select(e => (Math.Min(e.From, e.To), Math.Max(e.From, e.To)))
                .Distinct()];
        return new PlainGraph(simple.Max(edge => edge.To) + 1, simple);
    }

    private static (BigInteger Order, double Seconds) Search(PlainGraph plain)
    {
        var builder = new GraphBuilder();
        for (int vertex = 0; vertex < plain.Count; vertex++) builder.AddVertex(default);
        foreach (var (from, to) in plain.Edges) builder.AddEdge(from, to);
        var graph = builder.Build();
        var clock = Stopwatch.StartNew();
        return (AutomorphismSearch.Run(graph, plain.Count, new Effort(Effort.Unlimited))
            .Order, clock.Elapsed.TotalSeconds);
    }

    private static void PrintRow(string name, PlainGraph graph)
    {
        var (order, seconds) = Search(graph);
        string bliss = Run("bliss",
            $"p edge {graph.Count} {graph.Edges.Length}\n{string.Concat(graph.Edges.Select(e => $"e {e.From + 1} {e.To + 1}\n"))}");
        double blissSeconds =
            double.Parse(Regex.Match(bliss, @"Total time:\s*([0-9.]+)").Groups[1].Value, CultureInfo.InvariantCulture);
        string agreement = Agrees(Regex.Match(bliss, @"\|Aut\|:\s*(\S+)"), order) ? "bliss" : "NOT bliss";
        string engine = graph.Count <= MostVerticesForNauty ? "As" : "At";
        string edges = string.Concat(graph.Edges.Select(e => $"{e.From}:{e.To}\n"));
        string nauty = Run("dreadnaut", $"{engine} -a -m n={graph.Count} g {edges}. x\n");
        agreement += (Agrees(Regex.Match(nauty, "grpsize=([^;]+);"), order) ? ", " : ", NOT ")
            + (engine == "As" ? "nauty" : "Traces");
        string ratio = blissSeconds > 0.1 ? $"{seconds / blissSeconds:0.00}" : "";
        string times = $"{seconds:0.000} | {blissSeconds:0.00} | {ratio}";
        Console.WriteLine($"| {name} | {graph.Count} | {SymmetryGroup.Format(order)} | {agreement} | {times} |");
    }

    /// <summary>Compares logarithms, as the tools round large orders.</summary>
    private static bool Agrees(Match printed, BigInteger order)
    {
        string[] parts = printed.Groups[1].Value.Split('e');
        double logarithm = parts[0].Contains('.', StringComparison.Ordinal)
            ? Math.Log10(Parse(parts[0]))
            : BigInteger.Log10(BigInteger.Parse(parts[0], CultureInfo.InvariantCulture));
        return Math.Abs(logarithm + parts.Skip(1).Sum(Parse) - BigInteger.Log10(order)) < 1e-5;

        static double Parse(string text) => double.Parse(text, CultureInfo.InvariantCulture);
    }

    private static string Run(string program, string input)
    {
        using var process = Process.Start(
            new ProcessStartInfo(program) { RedirectStandardInput = true, RedirectStandardOutput = true })!;
        var output = process.StandardOutput.ReadToEndAsync();
        process.StandardInput.Write(input);
        process.StandardInput.Close();
        return output.Result;
    }

    private sealed record PlainGraph(int Count, (int From, int To)[] Edges);
}
