using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Isomer.Structures.Symmetry;
using Isomer.Tests.Support;
using static Isomer.Tests.Structures.Symmetry.RandomGroups;

namespace Isomer.Tests.Structures.Symmetry;

[TestClass]
public sealed class AutomorphismTests
{
    [TestMethod]
    public void GeneratorsGiveExactlyThePermutationsThatKeepColoursAndLabels() => Seeds.ForEach(300, random =>
    {
        int count = random.Between(2, 6);
        int[] colours = Seeds.Many(count, () => random.Chance(0.1) ? 1 : 0);
        var symmetries = Elements(count, Generators(random, count));
        HashSet<(int, int, int)> edges = [];
        foreach (var (pair, label) in Seeds.Many(random.Between(0, 3), () => (random.Shuffled(count), random.Next(2))))
            edges.UnionWith(symmetries.Select(map => Edge(map[pair[0]], map[pair[1]], label)));

        var all = Elements(count, [[1, 0, .. Enumerable.Range(2, count - 2)], [.. Enumerable.Range(1, count - 1), 0]]);
        var expected = all.FindAll(map => map.Index().All(entry => colours[entry.Index] == colours[entry.Item])
            && edges.SetEquals(edges.Select(edge => Edge(map[edge.Item1], map[edge.Item2], edge.Item3))));
        var found = Search(colours, edges, Ample);
        Assert.AreEqual(expected.Count, found.Order);
        var generated = Elements(count, Array.ConvertAll(found.Generators, generator => generator.Map(all[0])));
        CollectionAssert.AreEquivalent(expected.ConvertAll(Name), generated.ConvertAll(Name));
    });

    [TestMethod]
    public void OrdersEqualThoseOfNauty()
    {
        Sandbox.Require("dreadnaut");
        List<double> orders = [];
        var script = new StringBuilder("-a -m\n");
        Seeds.ForEach(300, random =>
        {
            var (count, edges) = RandomGraph(random);
            orders.Add((double)Search(new int[count], edges, Ample).Order);
            script.Append(
                CultureInfo.InvariantCulture,
                $"n={count} g {string.Concat(edges.Select(edge => $"{edge.Item1}:{edge.Item2} "))}. x\n");
        });
        using var sandbox = new Sandbox();
        using var nauty = sandbox.Start("dreadnaut");
        nauty.StandardInput.WriteLine($"<{sandbox.Write("graphs.dre", script.ToString())}");
        nauty.StandardInput.Close();
        var sizes = Regex.Matches(Sandbox.Finish(nauty).Output, "grpsize=([^;]+);");
        Assert.HasCount(orders.Count, sizes);
        foreach (var (seed, order) in orders.Index())
            Assert.AreEqual(1, double.Parse(sizes[seed].Groups[1].Value, CultureInfo.InvariantCulture) / order, 1e-9,
                $"seed {seed}");
    }

    [TestMethod]
    public void ASearchOutOfBudgetSaysSoAndKeepsASubgroup()
    {
        var found = Search(new int[200], [], new Effort(1000));
        Assert.IsFalse(found.IsComplete);
        Assert.IsLessThan(199, found.Generators.Length);
    }

    private static (int, int, int) Edge(int a, int b, int label = 0) => (Math.Min(a, b), Math.Max(a, b), label);

    private static Automorphisms Search(int[] colours, HashSet<(int, int, int)> edges, Effort effort)
    {
        var graph = new GraphBuilder();
        foreach (int colour in colours) graph.AddVertex(new Tag(colour));
        foreach (var (from, to, label) in edges) graph.AddEdge(from, to, new Tag(label));
        return AutomorphismSearch.Run(graph.Build(), colours.Length, effort);
    }

    /// <summary>
    /// Copies of a few sparse, regular or strongly regular graphs, which refinement alone often cannot tell apart.
    /// </summary>
    private static (int Count, HashSet<(int, int, int)> Edges) RandomGraph(Random random)
    {
        int family = random.Next(4), size = family == 3 ? 16 : 2 * random.Between(3, 12);
        var kinds = Seeds.Many(2, () => Component(random, family, size).Where(edge => edge.From != edge.To).ToArray());
        var parts = Seeds.Many(random.Between(1, 3), () => random.Pick(kinds));
        int[] names = random.Shuffled(size * parts.Length);
        return (names.Length,
            [.. parts.SelectMany(
                (edges, part) => edges.Select(e => Edge(names[(part * size) + e.From], names[(part * size) + e.To])))]);
    }

    private static IEnumerable<(int From, int To)> Component(Random random, int family, int size)
    {
        var vertices = Enumerable.Range(0, size);
        if (family == 0) return Seeds.Many(size, () => (random.Next(size), random.Next(size)));
        if (family == 1)
            return vertices.Select(v => (v, (v + 1) % size))
                .Concat(random.Shuffled(size).Chunk(2).Select(pair => (pair[0], pair[1])));
        if (family == 2) return Seeds.Many(2, () => random.Next(size)).SelectMany(step => vertices.Select(v => (v, (v + step) % size)));
        // The rook's graph and Shrikhande's have the same parameters.
        (int, int)[] steps = random.Chance(0.5) ? [(0, 1), (1, 0), (0, 2), (2, 0)] : [(0, 1), (1, 0), (1, 1)];
        return steps.SelectMany(
            step => vertices.Select(v => (v, (4 * (((v / 4) + step.Item1) % 4)) + ((v + step.Item2) % 4))));
    }
}
