using Isomer.Collections;
using Isomer.Modeling;
using Isomer.Search;
using Isomer.Structures;
using Isomer.Structures.Colouring;
using Isomer.Tests.Support;

namespace Isomer.Tests.Structures.Networks;

/// <summary>Holds each lower bound, and each search behind one, to plain backtracking.</summary>
[TestClass]
public sealed class ColouringBoundTests
{
    // Only so many of the first colours are ever missing from a list.
    private const int ListedColours = 3;

    [TestMethod]
    public void ListsExactlyTheMaximalStableSetsThatReachAWeight() => Seeds.ForEach(150, random =>
    {
        var graph = random.Chance(0.15)
            ? RandomGraph(random, random.Between(60, 135), 0.88)
            : RandomGraph(random, random.Between(1, 14), random.NextDouble());
        long[] weights = Seeds.Many(graph.Order, () => random.Chance(0.2) ? 0L : random.Next(20));
        var all = MaximalStableSets(graph, []).ToList();
        long least = random.Between(-2, 1 + (int)all.Max(set => set.Sum(vertex => weights[vertex])));
        var search = new StableSetSearch(graph, weights, least);
        List<string> listed = [];
        while (!search.IsExhausted)
            if (search.Next(budget: 20) is { } set) listed.Add(string.Join(' ', set.Order()));
        var wanted = all.Where(set => set.Sum(vertex => weights[vertex]) >= least);
        CollectionAssert.AreEquivalent(wanted.Select(set => string.Join(' ', set)).ToList(), listed);
    });

    [TestMethod]
    public void ACoverIsFoundWithTheChromaticNumberAndNoFewerSetsUnderAnyWeights()
    {
        long nodesOfRefutations = 0;
        Seeds.ForEach(150, random =>
        {
            var graph = RandomGraph(random, random.Between(1, 20), 0.2 + (0.7 * random.NextDouble()));
            int needed = ColoursNeeded(ListColouring.Uniform(graph, graph.Order));
            var sets = new StableSets(graph.Order);
            foreach (int[] set in MaximalStableSets(graph, [])) sets.Add(set);
            long most = random.Pick(1, 5, Weighting.Unit / 3, Weighting.Unit);
            long[] weights = Seeds.Many(graph.Order, () => random.NextInt64(most));
            var tuning = Tuning.With(
                (nameof(Tuning.ReweighingStages), random.Pick(0, 1, 5)),
                (nameof(Tuning.CoverWorkPerReweighing), random.Pick(0, 1.5, 1000)));

            var tooFew = new CoverSearch(sets, weights, needed - 1, tuning);
            Assert.AreEqual(ColouringResult.Refuted, Finish(tooFew));
            nodesOfRefutations += tooFew.Nodes;
            var enough = new CoverSearch(sets, weights, needed, tuning);
            Assert.AreEqual(ColouringResult.Found, Finish(enough));
            Assert.IsTrue(ColouringTests.IsProper(ListColouring.Uniform(graph, needed), enough.ReadColours()));
        });
        Assert.IsGreaterThan(100, nodesOfRefutations);
    }

    [TestMethod]
    [DataRow(1, 2.0)]
    [DataRow(2, 2.5)]
    [DataRow(3, 2.9)]
    [DataRow(4, 2.9 + (1 / 2.9))]
    public void ColumnGenerationApproachesTheFractionalChromaticNumberOfAMycielskiGraph(int rank, double expected)
    {
        var graph = Enumerable.Repeat(2, rank - 1).Aggregate(Graph.Of(2, [(0, 1)]), Mycielskian);
        var generation = new ColumnGeneration(graph, Tuning.Default, new SplitMix(1));
        while (!generation.HasConverged || !generation.IsChecked)
        {
            if (generation.HasConverged) generation.Check(budget: 100);
            else generation.Improve();
        }
        Assert.AreEqual(MaximalStableSets(graph, []).Max(generation.Best.Of), generation.Best.Heaviest);
        Assert.IsInRange(expected - 0.05, expected + 1e-9, generation.Best.Value);
    }

    [TestMethod]
    public void TheFractionalWorkerAloneFindsAndProvesTheFewestColours()
    {
        var counters = new ColouringCounters();
        int closed = 0;
        Seeds.ForEach(120, random =>
        {
            var graph = random.Chance(0.3)
                ? Mycielskian(RandomGraph(random, 7, 0.6), 2)
                : RandomGraph(random, random.Between(10, 20), 0.4 + (0.4 * random.NextDouble()));
            var problem = ListColouring.Uniform(graph, random.Pick(6, graph.Order));
            for (int gaps = random.Pick(0, 0, 3, 20); gaps > 0; gaps--)
                problem.Holders[random.Next(ListedColours)].Drop(random.Next(graph.Order));
            int needed = ColoursNeeded(problem);
            var gap = GapOf(problem);
            new FractionalWorker(gap, Tuning.Default, new SplitMix(1), counters).Run(budget: 100_000_000);
            Assert.IsLessThanOrEqualTo(needed, Math.Min(gap.Needed, problem.ColourCount + 1));
            if (gap.Best is not { } best) return;
            Assert.IsTrue(ColouringTests.IsProper(problem, best));
            Assert.AreEqual((needed, needed), (gap.Needed, best.Max() + 1));
            closed++;
        });
        Assert.IsGreaterThan(60, closed);
        Assert.IsGreaterThan(0, counters.CoverNodes);
    }

    [TestMethod]
    public void AMycielskiBoundNeverExceedsTheChromaticNumber()
    {
        int beyondCliques = 0;
        Seeds.ForEach(150, random =>
        {
            var whole = random.Chance(0.5)
                ? RandomGraph(random, random.Between(2, 22), 0.6 * random.NextDouble())
                : Mycielskian(RandomGraph(random, random.Between(3, 7), 0.6), random.Between(2, 3));
            var graph = Graph.Of(whole.Order, EdgesOf(whole).Where(_ => random.Chance(0.97)));
            int bound = MycielskiBound(graph, random, steps: 200);
            Assert.IsLessThanOrEqualTo(ColoursNeeded(ListColouring.Uniform(graph, graph.Order)), bound);
            var complement = Graph.Of(graph.Order, RandomNetworks.Edges(graph.Order, 1, 0).Except(EdgesOf(graph)));
            if (bound > MaximalStableSets(complement, []).Max(clique => clique.Length)) beyondCliques++;
        });
        Assert.IsGreaterThan(20, beyondCliques);
    }

    [TestMethod]
    public void EachStepOfAGeneralisedMycielskiGraphIsFoundInAnyNumbering() => Seeds.ForEach(10, random =>
    {
        var graph = Seeds.Many(3, () => random.Between(2, 4)).Aggregate(Graph.Of(2, [(0, 1)]), Mycielskian);
        int[] order = [.. Enumerable.Range(0, graph.Order)];
        random.Shuffle(order);
        Assert.AreEqual(5, MycielskiBound(graph.Induce(order), random, steps: 3000));
    });

    private static int MycielskiBound(Graph graph, Random random, int steps)
    {
        var search = new MycielskiSearch(graph, new SplitMix((ulong)random.Next()));
        int bound = 0;
        for (int step = 0; step < steps; step++)
        {
            search.Step();
            bound = Math.Max(bound, search.Needed);
        }
        return bound;
    }

    private static ColouringResult Finish(CoverSearch search)
    {
        var result = ColouringResult.Paused;
        while (result == ColouringResult.Paused) result = search.Run(budget: 50);
        return result;
    }

    /// <summary>The gap of a model that minimises the highest colour.</summary>
    private static ColouringGap GapOf(ListColouring problem)
    {
        var builder = new ModelBuilder();
        var colours = IntSet.Range(0, problem.ColourCount - 1);
        var vertices = Seeds.Many(problem.Graph.Order, () => builder.NewVariable(colours));
        var highest = builder.NewVariable(colours);
        builder.Add(new Maximum(vertices, highest));
        builder.Objectives.Add(new Objective(highest));
        var model = builder.Build();
        var network = new NotEqualNetwork(
            [.. vertices.Select(vertex => vertex.Variable)], [.. colours.Values], problem, model.Constraints);
        var context = new SearchContext(model, new Incumbent(model.Objective, _ => true));
        return new ColouringGap(context, network, ColourCount.Recognise(model));
    }

    /// <summary>How many of the first colours are needed; one more than there are if all do not suffice.</summary>
    private static int ColoursNeeded(ListColouring problem)
    {
        int[] order = [.. problem.Graph.ByDegree];
        int[] colouring = [.. order.Select(_ => ListColouring.Uncoloured)];
        int colours = 1;
        while (colours <= problem.ColourCount && !Extends(0, problem.IsUniform ? 0 : ListedColours)) colours++;
        return colours;

        bool Extends(int next, int used)
        {
            if (next == order.Length) return true;
            int vertex = order[next];
            for (int colour = 0; colour < Math.Min(colours, used + 1); colour++)
            {
                if (!problem.Allows(vertex, colour)) continue;
                if (problem.Graph.Neighbours[vertex].Any(neighbour => colouring[neighbour] == colour)) continue;
                colouring[vertex] = colour;
                if (Extends(next + 1, Math.Max(used, colour + 1))) return true;
            }
            colouring[vertex] = ListColouring.Uncoloured;
            return false;
        }
    }

    private static IEnumerable<int[]> MaximalStableSets(Graph graph, int[] start)
    {
        int[] free = [.. Enumerable.Range(0, graph.Order)
            .Where(vertex => start.All(member => member != vertex && !graph.AreAdjacent(member, vertex)))];
        if (free.Length == 0) return [start];
        return free.Where(vertex => start.Length == 0 || vertex > start[^1])
            .SelectMany(vertex => MaximalStableSets(graph, [.. start, vertex]));
    }

    /// <summary>The base counts among the layers.</summary>
    private static Graph Mycielskian(Graph graph, int layers)
    {
        int order = graph.Order;
        List<(int, int)> edges = [.. EdgesOf(graph)];
        for (int above = order; above < layers * order; above++)
        {
            int below = ((above / order) - 1) * order;
            edges.AddRange(graph.Neighbours[above % order].Select(neighbour => (above, below + neighbour)));
        }
        edges.AddRange(Enumerable.Range((layers - 1) * order, order).Select(top => (top, layers * order)));
        return Graph.Of((layers * order) + 1, edges);
    }

    private static IEnumerable<(int, int)> EdgesOf(Graph graph) =>
        RandomNetworks.Edges(graph.Order, 1, 0).Where(pair => graph.AreAdjacent(pair.First, pair.Second));

    private static Graph RandomGraph(Random random, int order, double density) =>
        Graph.Of(order, RandomNetworks.Edges(order, density, (ulong)random.Next()));
}
