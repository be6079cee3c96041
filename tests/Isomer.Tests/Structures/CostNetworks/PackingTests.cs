using Isomer.Collections;
using Isomer.Structures.CostNetworks;
using Isomer.Tests.Support;

namespace Isomer.Tests.Structures.CostNetworks;

[TestClass]
public sealed class PackingTests
{
    [TestMethod]
    public void RussianDollsEqualEnumeration() => Seeds.ForEach(400, random =>
    {
        var network = Networks.DrawPacking(random, random.Between(1, 7), band: 7);
        AssertDollsFind(Networks.Optimum(network), network, random);
    });

    /// <summary>With more items than a word has bits, and states that recur.</summary>
    [TestMethod]
    public void RussianDollsEqualDynamicProgramming() => Seeds.ForEach(100, random =>
    {
        var network = Networks.DrawPacking(random, random.Between(20, 60), band: 5);
        AssertDollsFind(Networks.OptimumByElimination(network), network, random, Tuning.Default);
    });

    /// <summary>Whatever is taken for a packing must be solved as one.</summary>
    [TestMethod]
    public void OtherNetworksAreNoPackingsOrSolvedRight()
    {
        int refused = 0;
        Seeds.ForEach(1000, random =>
        {
            var network = Networks.Draw(random, 3, 3, ternary: true);
            if (Packing.Fits(network)) AssertDollsFind(Networks.Optimum(network), network, random);
            else refused++;
        });
        Assert.IsGreaterThan(500, refused);
    }

    [TestMethod]
    [DataRow("PackingCliques")]
    [DataRow("PackingCache")]
    public void EachBoundSparesNodes(string bound)
    {
        long with = 0;
        long without = 0;
        for (int seed = 0; seed < 10; seed++)
        {
            var network = Networks.DrawPacking(new Random(seed), 50, band: 12);
            with += Nodes(network, Tuning.Default);
            without += Nodes(network, Tuning.With((bound, 0)));
        }
        Assert.IsLessThan(0.9 * without, with);

        static long Nodes(CostNetwork network, Tuning tuning)
        {
            var search = new RussianDollSearch(Packing.Of(network)!, new BestAssignment(network), tuning);
            search.Run(1L << 40);
            return search.Nodes;
        }
    }

    [TestMethod]
    public void AnnealingReportsTrueCostsAndReachesTheOptimum() => Seeds.ForEach(60, random =>
    {
        var network = Networks.DrawPacking(random, 25, band: 5);
        long optimum = Networks.OptimumByElimination(network);
        var best = new BestAssignment(network);
        var annealer = new PackingAnnealer(Packing.Of(network)!, best, Tuning.Default, new SplitMix(0));
        while (best.Cost > optimum && annealer.Work < 20_000_000) annealer.Run(1000);
        Assert.AreEqual((optimum, optimum), (best.Cost, network.CostOf(best.Values!)));
    });

    [TestMethod]
    public void AShuffledPathIsOrderedAlongItself()
    {
        int[] path = [.. Enumerable.Range(0, 50)];
        new Random(0).Shuffle(path);
        int[][] neighbours = new int[path.Length][];
        for (int i = 0; i < path.Length; i++)
            neighbours[path[i]] = [.. path.Where((_, j) => Math.Abs(i - j) == 1)];
        int[] order = NarrowOrder.Of(neighbours);
        CollectionAssert.AreEqual(order[0] == path[0] ? path : [.. path.Reverse()], order);
    }

    private static void AssertDollsFind(long optimum, CostNetwork network, Random random, Tuning? tuning = null)
    {
        var packing = Packing.Of(network)!;
        var best = new BestAssignment(network);
        var search = new RussianDollSearch(
            random.Chance(0.5) ? packing : packing.Reversed(), best, tuning ?? Networks.AnyTuning(random));
        Networks.AssertFinds(optimum, network, search, best, random);
    }
}
