using Isomer.Modeling;
using Isomer.Solving;
using Isomer.Structures;
using Isomer.Tests.Support;

namespace Isomer.Tests.Structures.Networks;

[TestClass]
public sealed class ClassicSearchTests
{
    private static readonly Algorithm[] Classics =
        [Algorithm.Backtracking, Algorithm.ForwardChecking, Algorithm.LookAhead, Algorithm.Mac];

    [TestMethod]
    public void EachAlgorithmMatchesBruteForceOnTables() => Seeds.ForEach(100, random =>
    {
        var (variables, values) = random.Chance(0.05) ? (3, 70) : (random.Between(3, 7), random.Between(2, 5));
        string flatZinc =
            RandomCsp(variables, random.Between(2, (int)RandomNetworks.PairCount(variables)), values, values > 64
            ? 0.05
            : 0.6, random.Next());
        var model = Solve.Read(
            flatZinc.Replace("satisfy", random.Pick("satisfy", "satisfy", "minimize x1", "maximize x2"))).Model;
        var oracle = Oracle.For(model with { Shown = random.Chance(0.7) ? model.Shown : model.Shown[1..] });
        foreach (var algorithm in Classics.Append(Algorithm.Auto)) oracle.Verify(Options(random, algorithm));
    });

    [TestMethod]
    public void EachAlgorithmSeesThroughFlattenedArithmetic()
    {
        int accepted = 0;
        Seeds.ForEach(200, random =>
        {
            var builder = new ModelBuilder();
            var variables = Seeds.Many(4, () => builder.NewVariable(IntSet.Range(-1, random.Between(0, 3))));
            foreach (var x in variables) builder.Show(x);
            foreach (var (i, j) in RandomNetworks.Edges(4, 0.5, (ulong)random.Next()))
                AddExpression(builder, random, variables[i], variables[j]);
            var oracle = Oracle.For(builder.Build());
            accepted += Classics.Count(
                algorithm => ColouringTests.VerifyUnlessRefused(oracle, Options(random, algorithm)));
        });
        Assert.IsGreaterThan(700, accepted);
    }

    [TestMethod]
    public void StrongerFilteringVisitsFewerNodes()
    {
        var oracle = Oracle.For(Solve.Read(RandomCsp(12, 30, 5, 0.6, 1)).Model);
        var runs = Array.ConvertAll(Classics, algorithm =>
            oracle.Verify(
                new SolverOptions
                {
                    SolutionLimit = 0,
                    Binary = new() { Algorithm = algorithm, Branching = Branching.InputOrder }
                }));
        long[] nodes = Array.ConvertAll(runs, statistics => (long)statistics["binaryNodes"]!);
        CollectionAssert.AreEqual(nodes.OrderDescending().Distinct().ToArray(), nodes);
        Assert.IsTrue(Array.TrueForAll(runs, statistics => (long)statistics["constraintChecks"]! > 0));
    }

    [TestMethod]
    [DataRow("var 1..3: a; var 1..3: b; var 1..3: c; constraint int_lin_le([1, 1, 1], [a, b, c], 6);",
        "depends on 3 variables")]
    [DataRow("var 1..3000: a; var 1..3000: b; constraint int_le(a, b);", "more than 1024 values")]
    public void SaysWhyAModelIsNoBinaryNetwork(string items, string cause) =>
        Assert.Contains(cause, Assert.ThrowsExactly<ModelException>(() =>
        Solve.With(items + "solve satisfy;", new SolverOptions { Binary = new() { Algorithm = Algorithm.Mac } }))
            .Message);

    [TestMethod]
    public void TheGeneratorsWriteWhatWasAskedForAndFollowTheSeed()
    {
        using var sandbox = new Sandbox();
        string Generate(string arguments) => sandbox.Run(Sandbox.Solver, $"generate {arguments}".Split(' ')).Output;
        const string Csp = "csp --variables 4 --edges 4 --values 3 --allowed 0.67 --seed ";
        var tables = Solve.Read(Generate(Csp + 1)).Model.Constraints.Cast<Table>().ToList();
        Assert.HasCount(4, tables.DistinctBy(table => (table.Operands[0], table.Operands[1])));
        Assert.IsTrue(tables.TrueForAll(table => table.RowCount == 6));
        Assert.AreEqual(Generate(Csp + 1), Generate(Csp + 1));
        Assert.AreNotEqual(Generate(Csp + 1), Generate(Csp + 2));
        Assert.HasCount(171,
            Solve.Read(Generate("colouring --vertices 20 --colours 5 --density 0.9")).Model.Constraints);
        Assert.Contains("--density must be a number from 0 to 1",
            sandbox.Run(Sandbox.Solver, "generate colouring --vertices 2 --colours 5 --density 9".Split(' ')).Errors);
    }

    private static SolverOptions Options(Random random, Algorithm algorithm) =>
        new()
        {
            SolutionLimit = random.Next(2),
            Binary = new() { Algorithm = algorithm, Branching = random.Pick(Enum.GetValues<Branching>()) },
        };

    private static string RandomCsp(int variables, int edges, int values, double allowed, int seed)
    {
        using var text = new StringWriter();
        RandomNetworks.WriteBinaryCsp(text, variables, edges, values, allowed, (ulong)seed);
        return text.ToString();
    }

    private static void AddExpression(ModelBuilder builder, Random random, Affine x, Affine y)
    {
        var inner = builder.NewVariable(IntSet.Range(-9, 9));
        var outer = builder.NewVariable(IntSet.Range(-3, 9));
        builder.Add(random.Next(3) switch
        {
            0 => Linear.Of([1, -1, -1], [x, y, inner], Relation.Equal, 0),
            1 => new Arithmetic(Operation.Times, x, y, inner),
            _ => new Element(x + 2, [y, Affine.Constant(2), x, -y], inner),
        });
        builder.Add(new Maximum([inner, -inner], outer));
        builder.Add(new Clause(!outer.EqualTo(random.Next(3)), x.AtLeast(2)));
    }
}
