using Isomer.Collections;
using Isomer.Structures.CostNetworks;
using Isomer.Tests.Support;

namespace Isomer.Tests.Structures.CostNetworks;

[TestClass]
public sealed class NeighbourhoodSearchTests
{
    [TestMethod]
    public void ANeighbourhoodIsSolvedExactly() => Seeds.ForEach(500, random =>
    {
        var network = random.Chance(0.3)
            ? Networks.DrawPacking(random, 6, band: 6)
            : Networks.Draw(random, 6, 3, ternary: true);
        int[][] allowed = Allowed(network);
        if (allowed.Length == 0) return;
        var moves = new NeighbourhoodMoves(new Incidence(network), Tuning.Default, new SplitMix(0));
        int[] values = [.. random.Pick(allowed)];
        // The second search takes over the memory of the first.
        for (int round = 0; round < 2; round++)
        {
            int[] free = [.. Enumerable.Range(0, values.Length).Where(_ => random.Chance(0.6))];
            long before = network.CostOf(values);
            long least = allowed
                .Where(other => other.Index().All(x => x.Item == values[x.Index] || free.Contains(x.Index)))
                .Min(network.CostOf);
            Assert.IsTrue(moves.Reoptimise(free, values, 1 << 30, out long gain));
            Assert.AreEqual((least, least), (network.CostOf(values), before - gain));
        }
    });

    [TestMethod]
    public void CrossoverIsNoWorseThanEitherParentAndOftenBetter()
    {
        int better = 0;
        Seeds.ForEach(300, random =>
        {
            var network = Networks.Draw(random, 7, 2, ternary: true);
            if (Allowed(network) is not [_, ..] allowed) return;
            var (first, second) = (random.Pick(allowed), random.Pick(allowed));
            long parents = Math.Min(network.CostOf(first), network.CostOf(second));
            long child = network.CostOf(PartitionCrossover.Of(network, first, second));
            Assert.IsLessThanOrEqualTo(parents, child);
            if (child < parents) better++;
        });
        Assert.IsGreaterThan(0, better);
    }

    [TestMethod]
    public void MessagePassingSolvesAChain() => Seeds.ForEach(100, random =>
    {
        int[] sizes = Seeds.Many(12, () => random.Between(1, 9));
        var functions = Enumerable.Range(1, 11).Select(
            x => CostFunction.Tabulate([x - 1, x], sizes, new int[12], () => random.Next(100)));
        var network = new CostNetwork(sizes, [.. functions]);
        var messages = new MessagePassing(network, Tuning.Default, new SplitMix(0));
        messages.Sweep();
        messages.Sweep();
        Assert.AreEqual(Networks.OptimumByElimination(network), network.CostOf(messages.Values));
    });

    [TestMethod]
    public void ItReportsTrueCostsAndReachesTheOptimum() => Seeds.ForEach(60, random =>
    {
        var network = random.Chance(0.3) ? Networks.DrawPacking(random, 25, band: 5) : Networks.Clustered(random, 10);
        var best = new BestAssignment(network);
        var consistency = new LocalConsistency(
            PairEncoding.Of(network).Network, SoftConsistency.Ac, SoftOrder.Input, Tuning.Default);
        var first = new BestFirstSearch(consistency, best, default);
        while (best.Values is null && !first.IsExhausted) first.Run(1);
        if (best.Values is null) return;
        long optimum = Networks.OptimumByElimination(network);
        var search = new VariableNeighbourhoodSearch(network, best, Tuning.Default, new SplitMix(0));
        while (search.Work < 10_000_000 && (best.Cost > optimum || search.Moves < 30))
        {
            search.Run(1000);
            Assert.AreEqual(network.CostOf(best.Values), best.Cost);
        }
        Assert.AreEqual(optimum, best.Cost);
    });

    private static int[][] Allowed(CostNetwork network) =>
        [.. Networks.Assignments(network).Where(values => network.CostOf(values) < CostNetwork.Forbidden)];
}
