using Isomer.Constraints;
using Isomer.Evaluation;
using Isomer.Modeling;
using Isomer.Presolve;
using Isomer.Search;
using Isomer.Solving;
using Isomer.Structures.Symmetry;
using Isomer.Tests.Structures.Symmetry;
using Isomer.Tests.Support;

namespace Isomer.Tests.Constraints;

[TestClass]
public sealed class GraphTests
{
    private const int Cases = 40;

    public static IEnumerable<string> Names => ["connected", "dreachable", "tree", "dtree", "path", "dpath", "dag"];

    [TestMethod]
    [DynamicData(nameof(Names))]
    public void PassesTheHarness(string name) => Seeds.ForEach(Cases, random =>
    {
        var graph = RandomGraph.Draw(name, random, random.Between(2, 5), random.Between(3, 7));
        var model = Solve.Read(graph.Text("satisfy")).Model;
        if (model.Domains.Aggregate(1.0, (product, domain) => product * domain.Count) > 20_000) return;
        Harness.Check(model, random, kernel => ModelPosting.Post(kernel, model));
    });

    [TestMethod]
    public void SharedAndNegatedLiteralsPassTheHarness() => Harness.Check(5 * Cases, Strength.None, s =>
    {
        var nodes = Seeds.Many(s.Random.Between(1, 5), () => s.Random.Chance(0.3) ? Affine.Constant(1) : s.Int(0, 1));
        var edges = Edges(s, 7, nodes.Length);
        if (s.Random.Chance(0.2)) return [new Acyclic(nodes.Length, edges)];
        Affine? root = s.Random.Chance(0.5) ? null : s.Int(0, 4);
        var graph = new Reachable(nodes, edges, root) { IsTree = s.Random.Chance(0.5) };
        return [.. graph.Whole(), s.Sum([.. edges.Select(edge => edge.IsChosen), .. nodes], Relation.AtMost)];
    });

    [TestMethod]
    public void AcyclicityIsDomainConsistent() => Harness.Check(Cases, Strength.Domain, s =>
        new Acyclic(4, Edges(s, 9, 4)));

    [TestMethod]
    public void ReachabilityFromAKnownRootIsDomainConsistent() => Harness.Check(2 * Cases, Strength.Domain, s =>
    {
        Affine[] nodes = [Affine.Constant(1), .. s.Ints(4, 0, 1)];
        var edges = Edges(s, 7, 5);
        return new Reachable(nodes, edges, s.Random.Chance(0.5) ? null : Affine.Constant(0)).Whole();
    });

    /// <summary>These are too large for the harness, and have room for cuts and for bounds that prune.</summary>
    [TestMethod]
    [DynamicData(nameof(Names))]
    public void FindsTheOptimumOfBruteForce(string name) => Seeds.ForEach(Cases / 4, random =>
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
        var withCuts = Solve.With(text, new() { Lp = LpMode.On, Tuning = Tuning.With(("MostWeightBounds", 0)) });
        Assert.IsGreaterThan(0, withCuts.Statistics.Relaxations.Sum(lp => lp.Cuts[(int)Isomer.Lp.RowKind.Subtour]));
        Assert.AreEqual(Solve.With(text, new SolverOptions { Lp = LpMode.Off }).Objective, withCuts.Objective);
    }

    /// <summary>The graph is a ring of four nodes, whose edges, if they are directed, run both ways.</summary>
    [TestMethod]
    [DataRow("connected(0,[0,1,2,3],[1,2,3,0],ns,[a,b,c,d])", 8)]
    [DataRow("dreachable(0,[0,1,2,3,1,2,3,0],[1,2,3,0,0,1,2,3],ns,[a,b,c,d,e,f,g,h],0)", 2)]
    [DataRow("dag(0,[0,1,2,3,1,2,3,0],[1,2,3,0,0,1,2,3],ns,[a,b,c,d,e,f,g,h])", 8)]
    public void TheSymmetriesOfTheGraphAreFound(string call, int order)
    {
        string edges = call.StartsWith('c') ? "abcd" : "abcdefgh";
        var model = Presolver.Run(Solve.Read($"""
            {string.Concat((edges + "pqrs").Select(name => $"var bool: {name} :: output_var;"))}
            array [1..4] of var bool: ns = [p, q, r, s];
            constraint isomer_{call};
            solve satisfy;
            """).Model)!.Model;
        var group = SymmetryGroup.Detect(model, new DetectionRules(), RandomGroups.Ample);
        Assert.AreEqual($"{order}", SymmetryGroup.Format(group.Automorphisms.Order));
    }

    [TestMethod]
    [DynamicData(nameof(Names))]
    public void TheViolationIsZeroExactlyIfTheConstraintHolds(string name) => Seeds.ForEach(Cases / 4, random =>
    {
        var model = Solve.Read(RandomGraph.Draw(name, random, 4, 5).Text("satisfy")).Model;
        var graph = model.Constraints.Last(constraint => constraint is Reachable or Acyclic);
        var gates = new EvaluatorBuilder(model);
        Measure measure = graph is Reachable reachable
            ? new UnreachedNodes(reachable, gates)
            : new NodesAfterCycles((Acyclic)graph, gates);
        Affine[] operands = graph is Reachable rooted
            ? [.. rooted.Nodes, .. rooted.Edges.Select(edge => edge.IsChosen), rooted.Root ?? Affine.Constant(0)]
            : [.. ((Acyclic)graph).Edges.Select(edge => edge.IsChosen)];
        for (int trial = 0; trial < 50; trial++)
        {
            long[] values = Array.ConvertAll(model.Domains, domain => random.Pick([.. domain.Values]));
            foreach (var (position, operand) in operands.Index()) measure.Start(position, operand.ValueIn(values));
            Assert.AreEqual(SolutionChecker.Holds(graph, values), measure.Violation() == 0);
        }
    });

    private static GraphEdge[] Edges(OperandSource s, int count, int nodeCount) =>
        Seeds.Many(count, () => new GraphEdge(s.Random.Next(nodeCount), s.Random.Next(nodeCount), s.Int(0, 1)));

    private static string Grid(int side, string call, Func<int, bool> isRequired, string goal)
    {
        int[] nodes = [.. Enumerable.Range(0, side * side)];
        (int From, int To)[] edges =
        [
            .. nodes.Where(node => node % side < side - 1).Select(node => (node, node + 1)),
            .. nodes.SkipLast(side).Select(node => (node, node + side)),
        ];
        string weights = string.Join(',', edges.Select((_, e) => 1 + (((e * e * 37) + (e * 11)) % 19)));
        string chosen = string.Join(',', edges.Select((_, edge) => $"e{edge}"));
        return $"""
            array [1..{edges.Length}] of int: from = [{string.Join(',', edges.Select(edge => edge.From))}];
            array [1..{edges.Length}] of int: to = [{string.Join(',', edges.Select(edge => edge.To))}];
            {string.Concat(nodes.Select(node => $"var bool: n{node}{(isRequired(node) ? " = true" : "")};"))}
            {string.Concat(edges.Select((_, edge) => $"var bool: e{edge};"))}
            var 0..99999: total :: output_var;
            array [1..{nodes.Length}] of var bool: ns = [{string.Join(',', nodes.Select(node => $"n{node}"))}];
            array [1..{edges.Length}] of var bool: es = [{chosen}];
            constraint bool_lin_eq([{weights}], es, total);
            constraint {call};
            solve {goal};
            """;
    }

    /// <summary>One constraint on a random graph with loops and parallel edges, and perhaps weights.</summary>
    private sealed record RandomGraph(
        string Name, long[] From, long[] To, bool[] IsRequired, long[][] Named, long[]? Weight)
    {
        private int Limit { get; init; }

        public static RandomGraph Draw(
            string name, Random random, int nodeCount, int edgeCount, bool isWeighted = false)
        {
            long Node() => random.Next(nodeCount);
            int namedCount = name is "path" or "dpath" ? 2 : name is "dtree" or "dreachable" ? 1 : 0;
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
                isWeighted || random.Chance(0.8) ? weight : null)
            {
                Limit = isWeighted ? 999 : random.Between(0, 12),
            };
        }

        public string Text(string goal)
        {
            string[] edges = [.. From.Select((_, edge) => $"e{edge}")];
            string[] nodes = [.. IsRequired.Select((isRequired, node) => isRequired ? "true" : $"n{node}")];
            string[] named = [.. Named.Select((values, i) => values.Length == 1 ? $"{values[0]}" : $"r{i}")];
            string totals = goal == "satisfy" ? $"{{{Limit - 3},{Limit}}}" : "-999..999";
            string relation = goal == "satisfy" ? "le" : "eq";
            var ends = Named.Index().Where(end => end.Item.Length > 1);
            string arguments = string.Join(',', ["0", List(From), List(To), List(nodes), List(edges), .. named]);
            string sum = $"constraint bool_lin_{relation}({List(Weight ?? [])},{List([.. edges, .. nodes])},total);";
            return $"""
                {string.Concat(edges.Concat(nodes).Except(["true"]).Select(x => $"var bool: {x} :: output_var;"))}
                {string.Concat(ends.Select(end => $"var {{{string.Join(',', end.Item)}}}: r{end.Index};"))}
                var {totals}: total;
                constraint isomer_{Name}({arguments});
                {(Weight is null ? "" : sum)}
                solve {goal};
                """;
        }

        /// <summary>The weights of all solutions. The ends of the chosen edges are not tried both ways.</summary>
        public IEnumerable<long?> Weights()
        {
            long[] required = [.. IsRequired.Index().Where(node => node.Item).Select(node => (long)node.Index)];
            for (int edgeSet = 0; edgeSet < 1 << From.Length; edgeSet++)
            {
                long[] hasEdge = Bits(edgeSet, From.Length);
                var touched = To.Concat(Name == "dag" ? [] : From).Where((_, end) => hasEdge[end % From.Length] == 1);
                int forced = touched.Concat(required).Aggregate(0, (set, node) => set | (1 << (int)node));
                for (int nodeSet = forced; nodeSet < 1 << IsRequired.Length; nodeSet = (nodeSet + 1) | forced)
                {
                    long[] hasNode = Bits(nodeSet, IsRequired.Length);
                    if (Holds(GraphMeanings.Of(0, From, To, hasNode, hasEdge)))
                        yield return hasEdge.Concat(hasNode).Zip(Weight!, (has, weight) => has * weight).Sum();
                    if (forced != 0 && Name != "dag") break;
                }
            }
        }

        private static long[] Bits(int set, int count) =>
            [.. Enumerable.Range(0, count).Select(bit => (set >> bit) & 1L)];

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
