using Isomer.Constraints;
using Isomer.Engine;
using Isomer.FlatZinc;
using Isomer.Modeling;
using Isomer.Search;
using Isomer.Solving;
using Isomer.Tests.Support;

namespace Isomer.Tests.Constraints;

[TestClass]
public sealed class GraphTests
{
    private const int Cases = 60;

    public static IEnumerable<string> Names => ["connected", "dreachable", "tree", "dtree", "path", "dpath", "dag"];

    [TestMethod]
    [DynamicData(nameof(Names))]
    public void PassesTheHarness(string name) => Seeds.ForEach(Cases, random =>
    {
        var model = Solve.Read(RandomGraph.Draw(name, random, random.Between(2, 5), random.Between(3, 7)).Text("satisfy")).Model;
        if (model.Domains.Aggregate(1.0, (product, domain) => product * domain.Count) > 20_000) return;
        Harness.Check(model, random, kernel => ModelPosting.Post(kernel, model));
    });

    [TestMethod]
    public void SharedAndNegatedLiteralsPassTheHarness() => Harness.Check(5 * Cases, Strength.None, s =>
    {
        var nodes = Seeds.Many(s.Random.Between(1, 5), () => s.Random.Chance(0.3) ? Affine.Constant(1) : s.Int(0, 1));
        var edges = Seeds.Many(7, () => new GraphEdge(s.Random.Next(nodes.Length), s.Random.Next(nodes.Length), s.Int(0, 1)));
        if (s.Random.Chance(0.2)) return [new Acyclic(nodes.Length, edges)];
        var graph = new Reachable(nodes, edges, s.Random.Chance(0.5) ? null : s.Int(0, 4)) { IsTree = s.Random.Chance(0.5) };
        return [.. graph.Whole(), s.Sum([.. edges.Select(edge => edge.IsChosen), .. nodes], Relation.AtMost)];
    });

    [TestMethod]
    public void AcyclicityIsDomainConsistent() => Harness.Check(Cases, Strength.Domain, s =>
        new Acyclic(4, Seeds.Many(9, () => new GraphEdge(s.Random.Next(4), s.Random.Next(4), s.Int(0, 1)))));

    [TestMethod]
    public void ReachabilityFromAKnownRootIsDomainConsistent() => Harness.Check(2 * Cases, Strength.Domain, s =>
    {
        Affine[] nodes = [Affine.Constant(1), .. s.Ints(4, 0, 1)];
        var edges = Seeds.Many(7, () => new GraphEdge(s.Random.Next(5), s.Random.Next(5), s.Int(0, 1)));
        return new Reachable(nodes, edges, s.Random.Chance(0.5) ? null : Affine.Constant(0)).Whole();
    });

    /// <summary>These are too large for the harness, and have room for cuts and for bounds that prune.</summary>
    [TestMethod]
    [DynamicData(nameof(Names))]
    public void FindsTheOptimumOfBruteForce(string name) => Seeds.ForEach(Cases / 2, random =>
    {
        var graph = RandomGraph.Draw(name, random, nodeCount: random.Between(5, 7), edgeCount: 11, isWeighted: true);
        bool minimises = random.Chance(0.7);
        long? best = minimises ? graph.Weights().Min() : graph.Weights().Max();
        foreach (var lp in Enum.GetValues<LpMode>())
        {
            var answer = Solve.With(graph.Text(minimises ? "minimize total" : "maximize total"), new() { Lp = lp });
            Assert.AreEqual((SearchOutcome.Exhausted, best), (answer.Outcome, answer.Objective));
        }
    });

    [TestMethod]
    [DataRow("isomer_path(0,from,to,ns,es,0,143)", false)]
    [DataRow("isomer_dpath(0,from,to,ns,es,0,143)", false)]
    [DataRow("isomer_tree(0,from,to,ns,es)", true)]
    public void AShortestPathOrSpanningTreeNeedsNoSearch(string call, bool spans)
    {
        var answer = Solve.With(Grid(12, call, _ => spans, "minimize total"), new SolverOptions { Lp = LpMode.Off });
        Assert.AreEqual(SearchOutcome.Exhausted, answer.Outcome);
        Assert.HasCount(1, answer.Solutions);
        Assert.IsLessThanOrEqualTo(1, answer.Statistics.Kernel.Conflicts);
    }

    [TestMethod]
    public void APathDoesNotEnterARegionWithOneGate()
    {
        var wall = Enumerable.Range(1, 11).Select(row => $"constraint bool_eq(n{(12 * row) + 5},false);");
        string call = $"isomer_path(0,from,to,ns,es,0,132);{string.Concat(wall)}constraint bool_eq(n143,true)";
        var answer = Solve.With(Grid(12, call, _ => false, "satisfy"), new SolverOptions());
        Assert.AreEqual((SearchOutcome.Exhausted, 0), (answer.Outcome, answer.Solutions.Count));
        Assert.AreEqual(0, answer.Statistics.Kernel.Decisions);
    }

    [TestMethod]
    [DataRow("isomer_tree(0,from,to,ns,es)")]
    [DataRow("isomer_connected(0,from,to,ns,es)")]
    public void CutsCloseTheGapOfASteinerTree(string call)
    {
        string text = Grid(7, call, node => node % 5 == 0, "minimize total");
        var withCuts = Solve.With(text, new SolverOptions { Lp = LpMode.On, Tuning = Tuning.With(("MostWeightBounds", 0)) });
        Assert.IsGreaterThan(0, withCuts.Statistics.Relaxations.Sum(lp => lp.Cuts[(int)Isomer.Lp.RowKind.Subtour]));
        Assert.AreEqual(Solve.With(text, new SolverOptions { Lp = LpMode.Off }).Objective, withCuts.Objective);
    }

    private static string Grid(int side, string call, Func<int, bool> isRequired, string goal)
    {
        int[] nodes = [.. Enumerable.Range(0, side * side)];
        (int From, int To)[] edges =
        [
            .. nodes.Where(node => node % side < side - 1).Select(node => (node, node + 1)),
            .. nodes.SkipLast(side).Select(node => (node, node + side)),
        ];
        string chosen = string.Join(',', edges.Select((_, edge) => $"e{edge}"));
        return $"""
            array [1..{edges.Length}] of int: from = [{string.Join(',', edges.Select(edge => edge.From))}];
            array [1..{edges.Length}] of int: to = [{string.Join(',', edges.Select(edge => edge.To))}];
            {string.Concat(nodes.Select(node => $"var bool: n{node}{(isRequired(node) ? " = true" : "")};"))}
            {string.Concat(edges.Select((_, edge) => $"var bool: e{edge};"))}
            var 0..99999: total :: output_var;
            array [1..{nodes.Length}] of var bool: ns = [{string.Join(',', nodes.Select(node => $"n{node}"))}];
            array [1..{edges.Length}] of var bool: es = [{chosen}];
            constraint bool_lin_eq([{string.Join(',', edges.Select((_, e) => 1 + (((e * e * 37) + (e * 11)) % 19)))}], es, total);
            constraint {call};
            solve {goal};
            """;
    }

    /// <summary>One constraint on a random graph with loops and parallel edges, and perhaps a total of weights.</summary>
    private sealed record RandomGraph(string Name, long[] From, long[] To, bool[] IsRequired, long[][] Named, long[]? Weight)
    {
        private int Limit { get; init; }

        public static RandomGraph Draw(string name, Random random, int nodeCount, int edgeCount, bool isWeighted = false)
        {
            long Node() => random.Next(nodeCount);
            int namedCount = name.EndsWith("path", StringComparison.Ordinal) ? 2 : name is "dtree" or "dreachable" ? 1 : 0;
            double required = random.Pick(0, 0.3, 0.3, namedCount == 2 ? 0 : 1);
            int least = random.Pick(0, 0, 1, -4);
            bool weighsNodes = random.Chance(0.4);
            long[] weight =
            [
                .. Seeds.Many(edgeCount, () => random.Between(least, 7)),
                .. Seeds.Many(nodeCount, () => weighsNodes ? random.Between(-5, 4) : 0),
            ];
            return new(name, Seeds.Many(edgeCount, Node), Seeds.Many(edgeCount, Node),
                Seeds.Many(nodeCount, () => random.Chance(required)),
                Seeds.Many(namedCount, () => Seeds.Many(random.Pick(1, 1, 1, 3), Node).Distinct().ToArray()),
                isWeighted || random.Chance(0.8) ? weight : null) { Limit = isWeighted ? 999 : random.Between(0, 12) };
        }

        public string Text(string goal)
        {
            string[] edges = [.. From.Select((_, edge) => $"e{edge}")];
            string[] nodes = [.. IsRequired.Select((isRequired, node) => isRequired ? "true" : $"n{node}")];
            string[] named = [.. Named.Select((values, i) => values.Length == 1 ? $"{values[0]}" : $"r{i}")];
            string totals = goal == "satisfy" ? $"{{{Limit - 3},{Limit}}}" : "-999..999";
            string sum = $"constraint bool_lin_{(goal == "satisfy" ? "le" : "eq")}({List(Weight ?? [])},{List([.. edges, .. nodes])},total);";
            return $"""
                {string.Concat(edges.Concat(nodes).Except(["true"]).Select(x => $"var bool: {x} :: output_var;"))}
                {string.Concat(Named.Select((values, i) => values.Length == 1 ? "" : $"var {{{string.Join(',', values)}}}: r{i};"))}
                var {totals}: total;
                constraint isomer_{Name}({string.Join(',', ["0", List(From), List(To), List(nodes), List(edges), .. named])});
                {(Weight is null ? "" : sum)}
                solve {goal};
                """;
        }

        /// <summary>The weights of all solutions. Only nodes that no chosen edge touches are left to try both ways.</summary>
        public IEnumerable<long?> Weights()
        {
            for (int edgeSet = 0; edgeSet < 1 << From.Length; edgeSet++)
            {
                long[] hasEdge = Bits(edgeSet, From.Length);
                var touched = To.Concat(Name == "dag" ? [] : From).Where((_, end) => hasEdge[end % From.Length] == 1);
                int forced = touched.Concat(IsRequired.Index().Where(node => node.Item).Select(node => (long)node.Index))
                    .Aggregate(0, (set, node) => set | (1 << (int)node));
                for (int nodeSet = forced; nodeSet < 1 << IsRequired.Length; nodeSet = (nodeSet + 1) | forced)
                {
                    long[] hasNode = Bits(nodeSet, IsRequired.Length);
                    if (Holds(GraphMeanings.Of(0, From, To, hasNode, hasEdge)))
                        yield return hasEdge.Concat(hasNode).Zip(Weight!, (has, weight) => has * weight).Sum();
                    if (forced != 0 && Name != "dag") break;
                }
            }
        }

        private static long[] Bits(int set, int count) => [.. Enumerable.Range(0, count).Select(bit => (set >> bit) & 1L)];

        private static string List<T>(T[] items) => $"[{string.Join(',', items)}]";

        private bool Holds(GraphMeanings graph) => Name switch
        {
            "connected" => graph.IsConnected,
            "dreachable" => Named[0].Any(graph.IsDirectedReachable),
            "tree" => graph.IsTree,
            "dtree" => Named[0].Any(graph.IsDirectedTree),
            "path" => Named[0].Any(source => Named[1].Any(sink => graph.IsPath(source, sink))),
            "dpath" => Named[0].Any(source => Named[1].Any(sink => graph.IsDirectedPath(source, sink))),
            _ => graph.IsDag,
        };
    }
}
