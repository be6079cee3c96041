using Isomer.Structures.CostNetworks;
using Isomer.Tests.Support;

namespace Isomer.Tests.Structures.CostNetworks;

[TestClass]
public sealed class ConsistencyTests
{
    /// <summary>At the root and along a dive with backtracks, under a top that falls.</summary>
    [TestMethod]
    public void EachLevelKeepsAllCostsAndMeetsItsDefinition() => Seeds.ForEach(1500, random =>
    {
        var costs = Networks.Draw(random, 5, 4);
        var options = Networks.AnyOptions(random);
        var consistency = new LocalConsistency(costs, options.Consistency, options.Order, Tuning.Default);
        var network = consistency.Network;
        var wanted = Networks.Assignments(costs).Where(values => costs.CostOf(values) < CostNetwork.Forbidden).ToList();
        List<(Checkpoint State, List<int[]> Wanted)> history = [];
        long top = CostNetwork.Forbidden;
        bool consistent = consistency.Establish();
        for (int step = 0; step < 12; step++)
        {
            wanted = wanted.FindAll(values => costs.CostOf(values) < top);
            if (!consistent) Assert.IsEmpty(wanted);
            else
            {
                AssertEquivalent(costs, network, wanted);
                AssertDefinition(consistency, options.Consistency);
                if (!network.Free.IsEmpty) history.Add((network.Save(), wanted));
            }
            if (history.Count == 0) return;
            if (random.Chance(0.3)) history.RemoveRange(1, random.Next(history.Count));
            (var state, wanted) = history[^1];
            network.Restore(state);
            if (wanted.Count > 0 && random.Chance(0.3))
                consistency.Limit(top = Math.Min(top, costs.CostOf(random.Pick(wanted)) + 1));
            int x = random.Pick(network.Free.ToArray());
            int value = random.Pick(network.Values(x).ToArray());
            wanted = wanted.FindAll(values => values[x] != value);
            consistent = consistency.Exclude(x, value) && consistency.Propagate();
        }
    });

    [TestMethod]
    public void ProjectAndExtendKeepEveryCost() => Seeds.ForEach(300, random =>
    {
        var costs = Networks.Draw(random, 4, 4);
        var network = new ShiftedNetwork(costs);
        for (int move = 0; move < 20 && network.ArcCount > 0; move++)
        {
            var arc = network.ArcAt(random.Next(network.ArcCount));
            int value = random.Next(network.Width(arc.From));
            long amount = random.Chance(0.5) ? network.Cheapest(arc, value, full: false, out _)
                : -network.Unary(arc.From, value);
            if (Math.Abs(amount) < CostNetwork.LargestTotal) network.Shift(arc, value, amount);
        }
        AssertEquivalent(costs, network,
            Networks.Assignments(costs).Where(values => costs.CostOf(values) < CostNetwork.Forbidden));
    });

    [TestMethod]
    public void DirectionalLevelsAreExactOnTrees() => Seeds.ForEach(1000, random =>
    {
        int[] sizes = Seeds.Many(random.Between(2, 7), () => random.Between(2, 3));
        int[] names = [.. Enumerable.Range(0, sizes.Length)];
        random.Shuffle(names);
        var edges =
            names.Skip(1).Select((x, earlier) => new[] { x, names[random.Next(earlier + 1)] }.Order().ToArray());
        var tree = Networks.On(random, sizes, [.. names.Select(x => new[] { x }), .. edges]);
        var level = random.Pick(SoftConsistency.Dac, SoftConsistency.Fdac, SoftConsistency.Fdac2, SoftConsistency.Edac);
        var consistency =
            new LocalConsistency(tree, level, random.Pick(SoftOrder.BreadthFirst, SoftOrder.Centre), Tuning.Default);
        Assert.AreEqual(Networks.Optimum(tree),
            consistency.Establish() ? consistency.Network.WholeBound : CostNetwork.Forbidden);
    });

    [TestMethod]
    public void OrdersStartWhereTheyShould()
    {
        int[][] broom = [[1], [0, 2], [1, 3], [2, 4, 5], [3], [3]];
        Assert.AreEqual("012345", string.Concat(VariableOrders.Of(broom, SoftOrder.Input, Tuning.Default)));
        Assert.AreEqual("324510", string.Concat(VariableOrders.Of(broom, SoftOrder.BreadthFirst, Tuning.Default)));
        Assert.AreEqual("213045", string.Concat(VariableOrders.Of(broom, SoftOrder.Centre, Tuning.Default)));
    }

    [TestMethod]
    public void TheLevelsRankAsInThePaper()
    {
        long Total(SoftConsistency level) => Enumerable.Range(0, 20).Sum(seed =>
        {
            var consistency = new LocalConsistency(RandomMaxCsp.Create(15, 50, 10, 0.85, (ulong)seed), level,
                SoftOrder.BreadthFirst, Tuning.Default);
            Assert.IsTrue(consistency.Establish());
            return consistency.Network.WholeBound;
        });
        long[] totals = [.. Networks.Levels.Where(level => level != SoftConsistency.Fdac2).Select(Total)];
        Assert.IsTrue(totals.Zip(totals.Skip(1)).All(pair => pair.First < pair.Second), string.Join(' ', totals));
    }

    private static void AssertEquivalent(CostNetwork costs, ShiftedNetwork network, IEnumerable<int[]> wanted)
    {
        var arcs = Enumerable.Range(0, network.ArcCount / 2).Select(function => network.ArcAt(2 * function)).ToList();
        foreach (int[] values in wanted)
        {
            long[] parts = [.. values.Select((value, x) => network.Unary(x, value)),
                .. arcs.Select(arc => network.Cost(arc, values[arc.From], values[arc.To]))];
            Assert.IsTrue(Array.TrueForAll(parts, part => part is >= 0 and < ShiftedNetwork.Removed),
                "a cost is negative or a value is lost");
            Assert.AreEqual(costs.CostOf(values) * network.Scale, network.Bound + parts.Sum());
        }
    }

    private static void AssertDefinition(LocalConsistency consistency, SoftConsistency level)
    {
        var network = consistency.Network;
        int[] order = consistency.Order.ToArray();
        var arcs =
            Enumerable.Range(0, network.ArcCount).Select(number => network.ArcAt(number)).ToLookup(arc => arc.From);
        bool HasSupport(Arc arc, int value, bool full) =>
            network.Values(arc.To).ToArray()
                .Any(partner => network.Cost(arc, value, partner) + (full ? network.Unary(arc.To, partner) : 0) == 0);

        foreach (int x in order)
        {
            int[] values = network.Values(x).ToArray();
            int[] free = Array.FindAll(values, value => network.Unary(x, value) == 0);
            Assert.IsTrue(free.Length > 0
                && values.All(value => network.Bound + network.Unary(x, value) < consistency.Top), "NC");
            foreach (var arc in arcs[x])
            {
                if (level != SoftConsistency.Dac)
                    Assert.IsTrue(values.All(value => HasSupport(arc, value, full: false)), "AC");
                if (level != SoftConsistency.Ac && Array.IndexOf(order, x) < Array.IndexOf(order, arc.To))
                    Assert.IsTrue(values.All(value => HasSupport(arc, value, full: true)), "DAC");
            }
            if (level >= SoftConsistency.Edac)
                Assert.IsTrue(free.Any(value => arcs[x].All(arc => HasSupport(arc, value, full: true))), "EAC");
        }
    }
}
