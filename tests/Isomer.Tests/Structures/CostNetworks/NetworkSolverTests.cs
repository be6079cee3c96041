using Isomer.Collections;
using Isomer.Structures.CostNetworks;
using Isomer.Tests.Support;

namespace Isomer.Tests.Structures.CostNetworks;

[TestClass]
public sealed class NetworkSolverTests
{
    [TestMethod]
    public void ReductionsAndSearchFindTheOptimum() => Seeds.ForEach(1000, random =>
    {
        var network = Networks.Draw(random, 8, 3, ternary: true);
        long optimum = Networks.Optimum(network),
            top = random.Pick(CostNetwork.Forbidden, optimum, Math.Min(optimum + 1, CostNetwork.Forbidden));
        var editor = new NetworkEditor(network);
        MergedNetwork.Of(editor);
        var tuning = Networks.AnyTuning(random);
        var reduced = ReducedNetwork.Of(editor, tuning);
        var solver = new NetworkSolver(reduced, Networks.AnyOptions(random), tuning, seed: 0);
        if (random.Chance(0.5)) solver.Hint(Array.ConvertAll(reduced.Core.Sizes, random.Next));
        while (!solver.IsFinished)
        {
            solver.Run(random.Between(1, 200), top);
            Assert.IsLessThanOrEqualTo(optimum, Math.Min(solver.Bound, top));
        }
        if (optimum < top)
            Assert.AreEqual((optimum, optimum, optimum),
                (solver.Bound, solver.BestCost, network.CostOf(reduced.Extend(solver.BestValues()))));
        else Assert.IsGreaterThanOrEqualTo(top, solver.Bound);
    });

    /// <summary>Without local search, which would leave it little to find.</summary>
    [TestMethod]
    [DataRow(8, 3, 1500)]
    [DataRow(4, 14, 150)]
    public void BranchAndBoundFindsTheOptimum(int variables, int values, int cases) => Seeds.ForEach(cases, random =>
    {
        var network = Networks.Draw(random, variables, values, ternary: values < 5);
        AssertBranchAndBoundFinds(Networks.Optimum(network), network, random);
    });

    [TestMethod]
    public void DynamicProgrammingFindsTheOptimum() => Seeds.ForEach(500, random =>
    {
        var network = Networks.Draw(random, 7, 3, ternary: true);
        Assert.AreEqual(Networks.Optimum(network), Networks.OptimumByElimination(network));
    });

    /// <summary>
    /// Networks beyond enumeration, on which dives are left open and variables are eliminated deep in the tree.
    /// </summary>
    [TestMethod]
    public void BranchAndBoundAgreesWithDynamicProgramming() => Seeds.ForEach(300, random =>
    {
        var graph = RandomMaxCsp.Create(18, random.Between(30, 50), 1, 0, (ulong)random.Next());
        var network = Networks.On(random, Seeds.Many(18, () => random.Between(2, 4)),
            graph.Functions.Select(function => function.Scope));
        AssertBranchAndBoundFinds(Networks.OptimumByElimination(network), network, random);
    });

    [TestMethod]
    public void ADenseNetworkHasNoDecomposition()
    {
        var network = RandomMaxCsp.Create(20, 190, 10, 0.5, seed: 0);
        var order = EliminationOrder.Of(network);
        Assert.IsNull(BucketElimination.Plan(network, order));
        Assert.IsNull(DecomposedSearch.Plan(network, order, null, Tuning.Default));
    }

    [TestMethod]
    public void LocalSearchReportsTrueCostsAndNearlyAlwaysTheOptimum()
    {
        int runs = 0;
        int misses = 0;
        Seeds.ForEach(300, random =>
        {
            var network = Networks.Draw(random, 6, 4, ternary: true) with { Constant = 0 };
            var best = new BestAssignment(network);
            new TabuSearch(network, best, Tuning.Default, new SplitMix(0)).Run(10_000);
            Assert.AreEqual(best.Values is null ? CostNetwork.Forbidden : network.CostOf(best.Values), best.Cost);
            runs = runs + 1;
            misses = misses + (best.Cost > Networks.Optimum(network) ? 1 : 0);
        });
        Assert.IsLessThan(runs / 20, misses);
    }

    private static void AssertBranchAndBoundFinds(long optimum, CostNetwork network, Random random)
    {
        var best = new BestAssignment(network);
        var options = Networks.AnyOptions(random);
        var binary = PairEncoding.Of(network).Network;
        var consistency = new LocalConsistency(binary, options.Consistency, options.Order, Networks.AnyTuning(random));
        Networks.AssertFinds(optimum, network, new BestFirstSearch(consistency, best, default), best, random);
    }
}
