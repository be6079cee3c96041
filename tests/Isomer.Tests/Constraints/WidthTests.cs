using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Modeling;
using Isomer.Solving;
using Isomer.Tests.Support;

namespace Isomer.Tests.Constraints;

/// <summary>What keeps the cost of a constraint from growing with the width of its domains.</summary>
[TestClass]
public sealed class WidthTests
{
    private const int Cases = 400;

    private static readonly Tuning OnDemand = Tuning.With(
        (nameof(Tuning.LargestEagerDomain), 2),
        (nameof(Tuning.EagerValuesPerOperand), 0),
        (nameof(Tuning.LargestDisequalityInClauses), 0));

    private static readonly Tuning AlwaysListed = Tuning.With((nameof(Tuning.MembersPerComparison), 0));

    [TestMethod]
    public void DisequalityWithLiteralsOnDemand() => Harness.Check(Cases, OnDemand, Strength.Bounds, s =>
        [s.Guarded(Linear.Difference(s.Int(0, 12), s.Int(0, 12), Relation.NotEqual, s.Random.Between(-1, 1)))]);

    [TestMethod]
    public void DistinctValuesWithLiteralsOnDemand() => Harness.Check(Cases, OnDemand, Strength.ForwardChecking, s =>
        [new AllDifferent(s.Ints(s.Random.Between(2, 5), 0, 6))]);

    [TestMethod]
    public void HallSets() => Harness.Check(Cases, OnDemand, Strength.Domain, s =>
        [new AllDifferent(s.Ints(s.Random.Between(3, 6), 0, 5)) { PrefersDomainPropagation = true }]);

    [TestMethod]
    public void FlowWithOneNodeForAllValuesOutsideTheCover() => Harness.Check(Cases, OnDemand, Strength.None, s =>
        [new Cardinality(s.Ints(4, 0, 6), [1, 4], s.Ints(2, 0, 3)) { PrefersDomainPropagation = true }]);

    [TestMethod]
    public void WideOperandsStartWithoutLiterals()
    {
        var builder = new ModelBuilder();
        var x = Seeds.Many(3, () => builder.NewVariable(IntSet.Range(0, 900)));
        builder.Add(new AllDifferent(x) { PrefersDomainPropagation = true });
        builder.Add(new Cardinality(x, [7], [Affine.Constant(1)]) { PrefersDomainPropagation = true });
        builder.Reify(Linear.Difference(x[0], x[1], Relation.Equal, 5));
        var kernel = new Kernel();
        ModelPosting.Post(kernel, builder.Build());
        Assert.IsLessThan(100, kernel.Store.IdCount);
    }

    [TestMethod]
    public void ListedSetsMatchBruteForce()
    {
        string[] names = [.. Definitions.Names.Where(name => name.Contains("set", StringComparison.Ordinal))];
        Seeds.ForEach(500, random =>
        {
            var model = new RandomFlatZinc(random, 1, 1, 3);
            for (int count = random.Between(1, 4); count > 0; count--)
                model.ConstrainSatisfiably(() => Definitions.Draw(random.Pick(names), model));
            model.Verify(new SolverOptions { Tuning = AlwaysListed });
        });
    }

    [TestMethod]
    public void SmallSetsInAWideUniverseAreListed()
    {
        var answer = Solve.With(TwoSets(20_000, ""), new SolverOptions());
        Assert.HasCount(1, answer.Solutions);
        Assert.IsLessThan(1000, answer.Statistics.Model.Domains.Length);
    }

    [TestMethod]
    public void ListedSetsFollowTheirSearchAnnotation()
    {
        string model = TwoSets(6, ":: set_search([b, a], input_order, indomain_min, complete)");
        var listed = Solve.With(model, new SolverOptions { SolutionLimit = 0, Tuning = AlwaysListed });
        Assert.IsNotNull(ListedSets.Of(Solve.Read(model).Model, AlwaysListed));
        CollectionAssert.AreEqual(Solve.All(model).Solutions, listed.Solutions);
    }

    [TestMethod]
    public void CostTablesAreNotBuiltIfSearchEndsSooner()
    {
        var answer = Solve.With(
            """
            var 0..400: x; var 0..400: y; var 0..400: z;
            var -400..400: d; var -400..400: e; var 0..400: p; var 0..400: q; var 0..800: cost;
            constraint int_lin_le([1, -1], [x, y], -3);
            constraint int_lin_eq([1, -1, -1], [y, x, d], 1);
            constraint int_lin_eq([1, -1, -1], [z, y, e], 9);
            constraint int_abs(d, p);
            constraint int_abs(e, q);
            constraint int_lin_eq([1, 1, -1], [p, q, cost], 0);
            solve minimize cost;
            """,
            new SolverOptions());
        Assert.AreEqual(2, answer.Objective);
        Assert.IsFalse(answer.Statistics.OfMethods.Any(entry => entry.Name == "softVariables"));
    }

    [TestMethod]
    public void ADisequalityDecidesItsReifiedEquation()
    {
        var answer = Solve.With(
            """
            var 0..99999: x; var 0..99999: y; var bool: same :: output_var;
            constraint int_ne(y, x);
            constraint int_eq_reif(x, y, same);
            solve :: bool_search([same], input_order, indomain_max, complete) satisfy;
            """,
            new SolverOptions());
        Assert.AreEqual("same=false;", answer.Solutions.Single());
        Assert.AreEqual(0, answer.Statistics.Kernel.Conflicts);
    }

    private static string TwoSets(int universe, string search) =>
        $"""
        var set of 1..{universe}: a :: output_var; var set of 1..{universe}: b :: output_var;
        var set of 1..{universe}: both; var 0..3: size;
        constraint set_card(a, 3);
        constraint set_card(b, size);
        constraint set_intersect(a, b, both);
        constraint set_card(both, 2);
        solve {search} satisfy;
        """;
}
