using Isomer.Collections;
using Isomer.Solving;
using Isomer.Structures.CostNetworks;
using Isomer.Tests.Support;

namespace Isomer.Tests.Structures.CostNetworks;

[TestClass]
public sealed class DecomposedSearchTests
{
    private static readonly Tuning Eager = Tuning.With(("LeastCutOff", 1), ("LargestClusterShare", 1));

    [TestMethod]
    public void TheClustersShareOutTheFunctions() => Seeds.ForEach(200, random =>
    {
        var network = random.Chance(0.5) ? Networks.Clustered(random, 6) : Networks.Draw(random, 9, 3, ternary: true);
        var order = EliminationOrder.Of(network);
        // As if planning had run out of its budget.
        order = order with { Buckets = order.Buckets[..random.Between(1, order.Buckets.Length)] };
        var decomposition = TreeDecomposition.Of(order, network.Sizes.Length, (_, _) => random.Chance(0.8));
        var clusters = TreeCluster.Root(decomposition, network, null);
        int[] values = Array.ConvertAll(network.Sizes, random.Next);
        Assert.AreEqual(
            network.CostOf(values), clusters.Select(cluster => cluster.CostIn(values)).Aggregate(CostNetwork.Add));
        Assert.AreEqual(network.Sizes.Length, clusters.Sum(part => part.Variables.Length - part.Separator.Length));
        foreach (var cluster in clusters.Skip(1))
        {
            CollectionAssert.AreEqual(
                Array.ConvertAll(cluster.Separator, x => cluster.Variables[x]),
                Array.ConvertAll(cluster.SeparatorInParent, x => clusters[cluster.Parent].Variables[x]));
        }
    });

    [TestMethod]
    public void ItFindsTheOptimum()
    {
        int deep = 0;
        Seeds.ForEach(400, random =>
        {
            var network = Networks.Clustered(random, random.Between(2, 9));
            var best = new BestAssignment(network);
            var search = SearchOf(network, best, random, out var clusters);
            if (random.Chance(0.5)) search.LowerTops(Array.ConvertAll(network.Sizes, random.Next));
            Networks.AssertFinds(Networks.OptimumByElimination(network), network, search, best, random);
            if (clusters[^1].Parent > 0 && search.Nodes > 0) deep++;
        });
        Assert.IsGreaterThan(100, deep);
    }

    /// <summary>Solutions from elsewhere make it give up subproblems that it has begun.</summary>
    [TestMethod]
    public void ItFindsTheOptimumWhileTheTopFalls() => Seeds.ForEach(300, random =>
    {
        var network = Networks.Clustered(random, random.Between(3, 9)) with { Constant = 0 };
        long optimum = Networks.OptimumByElimination(network);
        var best = new BestAssignment(network);
        var search = SearchOf(network, best, random, out _);
        var walk = new TabuSearch(network, best, Tuning.Default, new SplitMix(0));
        while (search.Bound < best.Top)
        {
            search.Run(random.Between(1, 300));
            Assert.IsLessThanOrEqualTo(optimum, search.Bound);
            if (random.Chance(0.05)) walk.Run(1);
        }
        Assert.AreEqual(optimum, best.Cost);
    });

    [TestMethod]
    public void ItSparesMostNodesOnAChainOfCliques()
    {
        var network = ChainOfCliques(cliques: 6, size: 6, values: 4);
        var options = new SoftOptions { Consistency = SoftConsistency.Edac };
        var clusters = DecomposedSearch.Plan(network, EliminationOrder.Of(network), null, Eager)!;
        var best = new BestAssignment(network);
        var decomposed = new DecomposedSearch(network, clusters, best, new(options, Eager, default));
        decomposed.Run(1L << 40);
        var consistency = new LocalConsistency(network, options.Consistency, options.Order, Eager);
        var plain = new BestFirstSearch(consistency, new BestAssignment(network), default);
        while (!plain.IsExhausted && plain.Nodes <= 2 * decomposed.Nodes) plain.Run(1000);
        Assert.AreEqual(Networks.OptimumByElimination(network), best.Cost);
        Assert.IsGreaterThan(2 * decomposed.Nodes, plain.Nodes);
    }

    [TestMethod]
    public void AGoodAssignmentSparesNodesUnderATopThatNoneBeats()
    {
        var network = ChainOfCliques(cliques: 4, size: 7, values: 4);
        int[] optimal = BucketElimination.Plan(network, EliminationOrder.Of(network))!.Solve(network, default);
        Assert.IsLessThan(NodesWith(hint: null), NodesWith(optimal));

        long NodesWith(int[]? hint)
        {
            var best = new BestAssignment(network.Sizes.Length, network.CostOf(optimal));
            var clusters = DecomposedSearch.Plan(network, EliminationOrder.Of(network), null, Eager)!;
            var options = new SoftOptions { Consistency = SoftConsistency.Edac };
            var search = new DecomposedSearch(network, clusters, best, new(options, Eager, default));
            if (hint is not null) search.LowerTops(hint);
            search.Run(1L << 40);
            Assert.AreEqual(best.Top, search.Bound);
            return search.Nodes;
        }
    }

    [TestMethod]
    public void AModelWhoseClustersAreTooLargeForTablesGetsIt()
    {
        using var text = new StringWriter();
        RandomMaxCsp.Write(text, ChainOfCliques(cliques: 3, size: 9, values: 8));
        var answer = Solve.With(text.ToString(), new SolverOptions(), work: 1_000_000);
        Assert.Contains(entry => entry is ("softClusterNodes", > 0L), answer.Statistics.OfMethods);
    }

    /// <summary>Max-CSPs on cliques, each of which shares one variable with the next.</summary>
    private static CostNetwork ChainOfCliques(int cliques, int size, int values)
    {
        var functions = Enumerable.Range(0, cliques).SelectMany(clique =>
            RandomMaxCsp.Create(size, size * (size - 1) / 2, values, 0.7, (ulong)clique).Functions.Select(function =>
                new CostFunction([.. function.Scope.Select(x => x + (clique * (size - 1)))], function.Costs)));
        return new CostNetwork([.. Enumerable.Repeat(values, (cliques * (size - 1)) + 1)], [.. functions]);
    }

    private static DecomposedSearch SearchOf(
        CostNetwork network, BestAssignment best, Random random, out TreeCluster[] clusters)
    {
        clusters = DecomposedSearch.Plan(network, EliminationOrder.Of(network), null, Eager)!;
        var account = new ClusterAccount(Networks.AnyOptions(random), Networks.AnyTuning(random), default);
        return new DecomposedSearch(network, clusters, best, account);
    }
}
