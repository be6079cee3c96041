using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Modeling;
using Isomer.Presolve;
using Isomer.Search;
using Isomer.Solving;
using Isomer.Tests.Support;

namespace Isomer.Tests.Constraints;

/// <summary>The bound of the soft all_different and global cardinality, and the terms that spell them out.</summary>
[TestClass]
public sealed class SoftCardinalityTests
{
    private const int Cases = 200;

    [TestMethod]
    public void TheBoundOnPairsIsDomainConsistent() => Harness.CheckAlone(Cases, Strength.Domain, s =>
    {
        var violation = s.Int(0, 7);
        return BoundOf(new SoftCardinality(s.Ints(s.Random.Between(2, 7), 0, 3), Quotas: null, violation));
    });

    [TestMethod]
    [DataRow(3, DisplayName = "one value outside the cover")]
    [DataRow(6, DisplayName = "several values outside the cover")]
    public void TheBoundOnQuotas(int largest) => Harness.CheckAlone(
        Cases, largest == 3 ? Strength.Domain : Strength.None, s =>
    {
        var violation = s.Int(1, 8);
        long[] cover = s.Random.Chance(0.5) ? [3, 0, 1] : [0, 1, 1, 3, 9];
        var quotas = Array.ConvertAll(cover, value => new Quota(value, s.Random.Between(-1, 2), s.Random.Next(3)));
        return BoundOf(new SoftCardinality(s.Ints(s.Random.Between(1, 7), 0, largest), quotas, violation));
    });

    [TestMethod]
    public void PairsByCountsMatchBruteForce() => Seeds.ForEach(10, random =>
    {
        var builder = new ModelBuilder();
        var operands = Seeds.Many(8, () => builder.NewVariable(IntSet.Range(random.Next(2), random.Between(1, 2))));
        int pairs = random.Between(7, 12);
        builder.Add(new SoftCardinality(operands, Quotas: null, Affine.Constant(pairs)));
        Array.ForEach(operands, builder.Show);
        var model = builder.Build();
        var options = new SolverOptions { SolutionLimit = 0, Tuning = Tuning.With(("MostOperandsInPairs", 0)) };
        int found = 0;
        new Solver(model, options) { OnSolution = _ => found++ }.Solve();
        var costs = BruteForce.Assignments(model).Select(values => Definitions.EqualPairs(values[1..]));
        Assert.AreEqual(costs.Count(cost => cost == pairs), found);
    });

    [TestMethod]
    [DataRow(30, 7, 50, false)]
    [DataRow(90, 8, 462, true)]
    public void PigeonsAreCountedWithoutSearch(int pigeons, int holes, int pairs, bool isByCounts)
    {
        string text = Minimising(pigeons, holes, "isomer_soft_all_different([{0}], cost)");
        var presolved = Presolver.Run(Solve.Read(text).Model)!.Model;
        Assert.AreEqual(isByCounts, presolved.Constraints.OfType<Table>().Any());
        Assert.IsEmpty(presolved.Constraints.OfType<SoftCardinality>());
        Assert.HasCount(1, presolved.Implied);
        AssertProvedAtOnce(text, pairs);
    }

    [TestMethod]
    public void QuotasAreCountedWithoutSearch() => AssertProvedAtOnce(
        Minimising(50, 5, "isomer_soft_global_cardinality([{0}], [1,2,3,4,5,9], [3,3,3,3,3,2], [7,7,7,7,7,7], cost)"),
        optimum: 15 + 2);

    [TestMethod]
    public void HugeQuotasAreSolvedOrRefused()
    {
        const long Low = 4_000_000_000_000_000_000;
        string call = $"isomer_soft_global_cardinality([{{0}}], [1, 2], [{Low}, 0], [{Low}, 0], cost)";
        Assert.AreEqual(Low - 4, Solve.With(Minimising(4, 3, call), new SolverOptions()).Objective);
        string tooLarge = Minimising(4, 3, call.Replace(", 0]", $", {Low}]", StringComparison.Ordinal));
        Assert.Contains("too large", Assert.ThrowsExactly<ModelException>(() => Solve.Read(tooLarge)).Message);
    }

    private static string Minimising(int count, int values, string call)
    {
        string[] names = [.. Enumerable.Range(0, count).Select(i => $"x{i}")];
        return string.Concat(names.Select(name => $"var 1..{values}: {name} :: output_var;\n"))
            + $"var int: cost; constraint {call.Replace("{0}", string.Join(',', names), StringComparison.Ordinal)};\n"
            + "solve minimize cost;";
    }

    private static void AssertProvedAtOnce(string text, long optimum)
    {
        var answer = Solve.With(text, new SolverOptions(), work: 20_000_000);
        Assert.AreEqual((SearchOutcome.Exhausted, optimum), (answer.Outcome, answer.Objective));
        Assert.IsLessThan(10, answer.Statistics.Kernel.Conflicts);
    }

    /// <summary>Without the terms, the constraint only keeps its violation from falling short.</summary>
    private static (Predicate<long[]>, Func<Kernel, Model, Encoding>) BoundOf(SoftCardinality soft)
    {
        Constraint[] implied = [soft with { IsImplied = true }];
        return (Holds, (kernel, model) => ModelPosting.Post(kernel, model with { Implied = implied }));

        bool Holds(long[] values)
        {
            long[] taken = Array.ConvertAll(soft.Operands, x => x.ValueIn(values));
            long? deviation =
                soft.Quotas?.Sum(quota => Definitions.Deviation(taken, quota.Value, quota.Low, quota.High));
            return soft.Violation.ValueIn(values) >= (deviation ?? Definitions.EqualPairs(taken));
        }
    }
}
