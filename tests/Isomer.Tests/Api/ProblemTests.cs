using System.Globalization;
using Isomer.Tests.Support;

namespace Isomer.Tests.Api;

[TestClass]
public sealed class ProblemTests
{
    [TestMethod]
    public void RandomExpressionsMatchBruteForce() => Seeds.ForEach(600, random =>
    {
        var draw = new RandomExpressions(random);
        var (condition, holds) = draw.Condition(3);
        var (shown, value) = draw.Number(2);
        draw.Problem.Require(condition);
        foreach (var found in AssertSolutions(draw.Problem, holds))
            Assert.AreEqual((true, value(found.Values(draw.X))), (found[condition], found[shown]));
        AssertSolutions(Problems.Read(draw.Problem.Text()), holds);
    });

    [TestMethod]
    public void GlobalsMatchTheirDefinitions()
    {
        const long Far = long.MaxValue;
        Check((p, x) => p.Table(x[..2], [[0, 1], [2, 2]]), v => (v[0], v[1]) is (0, 1) or (2, 2));
        Check((p, x) => p.GlobalCardinality(x[..3], [1], [x[3]]), v => v[..3].Count(value => value == 1) == v[3]);
        Check((p, x) => p.Lex(x[..2], x[2..], strict: true), v => (v[0], v[1]).CompareTo((v[2], v[3])) < 0);
        Check((p, x) => p.Circuit(x[..3]), v => v[..3] is [1, 2, 0] or [2, 0, 1]);
        Check((p, x) => p.Circuit(x[..2], mayLeaveOut: true), v => v[..2] is [1, 0] or [0, 1]);
        Check((p, x) => p.Inverse(x[..2], x[2..]), v => v is [0, 1, 0, 1] or [1, 0, 1, 0]);
        Check((p, x) => p.Regular(x, [(Far, 0, Far), (Far, 1, 1), (1, 0, 1)], Far, [1]),
            v => v.Order().SequenceEqual([0, 0, 0, 1]));
        Check((p, x) => p.Cumulative([(x[0], 2, 1), (x[1], 1, 2)], x[2]),
            v => v[2] == 2 && (v[0] + 2 <= v[1] || v[1] < v[0]));
        Check((p, x) => p.NoOverlap([(x[0], x[1], 2, 1), (x[2], x[3], 1, 1)]),
            v => v[1] != v[3] || v[2] < v[0] || v[2] >= v[0] + 2);
        Check((p, x) => p.BinPacking(x[..2], x[2..], [1, 2]), v => v is [1, 2, 0, 1] or [2, 1, 1, 0]);
        Check((p, x) => p.CostTable(x, [([0, 0, 0, 0], 4), ([1, 1, 1, 1], -3), ([2, 2, 0, 0], -3)]),
            v => v is [1, 1, 1, 1] or [2, 2, 0, 0]);
    }

    [TestMethod]
    public void AnAbsentTaskOrRectangleTakesNoRoom()
    {
        Check((p, x) => p.Disjunctive([(x[0], 2, x[2] > 0), (x[1], 1, x[3] == 2), (5, 1, true), (0, 9, false)]),
            v => v[2] <= 0 || v[3] != 2 || v[0] + 2 <= v[1] || v[1] < v[0]);
        Check((p, x) => p.Cumulative([(x[0], 2, x[1], x[2] > 0), (1, x[3], 1, true)], 2),
            v => v[1] >= 0 && v[3] >= 0 && (v[2] <= 0 || v[1] < 2 || v[3] == 0 || v[0] < 0 || v[0] >= 1 + v[3]));
        Check((p, x) => p.Cumulative([(x[0], 1, -1, false)], 2), _ => false);
        Check((p, x) => p.NoOverlap([(x[0], x[1], 2, 1, x[2] == 0 | x[2] == 1), (0, 0, 1, 1, x[3] < 1)]),
            v => v[2] is not (0 or 1) || v[3] >= 1 || v[1] != 0 || v[0] >= 1);
    }

    [TestMethod]
    public void EmptyListsNeedNoType() => Check(
        (p, _) =>
        {
            p.Disjunctive([]);
            p.Cumulative([], 1);
            p.NoOverlap([]);
        },
        _ => true);

    [TestMethod]
    public void VariablesAreFoundAndShownByName()
    {
        var problem = new Problem();
        var count = problem.NewInt([4], "count");
        var open = problem.NewBools(2, "open");
        var level = problem.NewFloat(0.5, 0.5, "water level");
        problem.Require(problem.Bools("open")[1] & !open[0] & problem.NewBool("lit") & problem.NewBool());
        Assert.AreEqual(("count", "open[1]", "water level"), (count.Name, open[1].Name, level.Name));
        Assert.IsNull((count + 1).Name);
        Assert.AreEqual(
            "count = 4;\nopen = array1d(0..1, [false, true]);\nwater level = 0.5;\nlit = true;\n",
            problem.Solve().Solution!.ToString());
    }

    [TestMethod]
    public void FloatFunctionsHaveTheirValues()
    {
        var problem = new Problem();
        var x = problem.NewFloat(0.7, 0.7);
        (FloatExpr Expression, double Value)[] cases =
        [
            (Expr.Sqrt(x + 1), Math.Sqrt(1.7)), (Expr.Exp(x) * Expr.Log(x), Math.Exp(0.7) * Math.Log(0.7)),
            (Expr.Sin(x) / Expr.Cos(x), Math.Tan(0.7)),
            (Expr.Pow(x, 3) / 2, 0.1715), (Expr.Abs(-x), 0.7), (Expr.Min(x, 0.2), 0.2),
            (Expr.Element([0.5, x], problem.NewInt(1, 1)), 0.7),
        ];
        var solution = problem.Solve().Solution!;
        foreach (var (expression, value) in cases) Assert.AreEqual(value, solution[expression], 1e-9);
    }

    [TestMethod]
    public void LongChainsOfOperatorsNeedNoDeepStack()
    {
        var problem = new Problem();
        IntExpr total = 0;
        BoolExpr any = false;
        foreach (var bit in problem.NewBools(50_000))
        {
            total += bit;
            any = (any | bit) & true;
        }
        problem.Require(any & total == 1);
        Assert.AreEqual(1, problem.Solve().Solution![total]);
    }

    [TestMethod]
    public void SeveralSolversRunAtOnce()
    {
        var problem = new Problem();
        problem.AllDifferent(problem.NewInts(6, 1, 6));
        int[] counts = new int[4];
        Parallel.For(0, counts.Length,
            i => problem.Solve(new SolveOptions { AllSolutions = true, Seed = (ulong)i }, _ => counts[i]++));
        Assert.AreEqual(720, counts.Distinct().Single());
    }

    [TestMethod]
    public void CancellingKeepsTheLastSolution()
    {
        var problem = Problems.Endless();
        using var stop = new CancellationTokenSource();
        var result = problem.Solve(new SolveOptions { AllSolutions = true }, _ => stop.Cancel(), stop.Token);
        Assert.AreEqual((SolveStatus.Satisfied, true), (result.Status, result.Solution is not null));
        Assert.AreEqual(SolveStatus.Unknown, problem.Solve(cancellation: stop.Token).Status);
    }

    [TestMethod]
    public void FlatZincIsShownAndSavedAlikeInAnyCulture()
    {
        var before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture =
            new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "−" } };
        try
        {
            var loaded = Problems.Read("""
                var -1.5..-1.5: f :: output_var; var set of -1..0: s :: output_var; var bool: b :: output_var;
                solve satisfy;
                """);
            var members = loaded.Sets("s")[0];
            loaded.Require(members[-1] & !members[0] & loaded.Bools("b")[0] & loaded.Floats("f")[0] < 0);
            foreach (var problem in new[] { loaded, Problems.Read(loaded.Text()) })
                Assert.AreEqual("f = -1.5;\ns = {-1};\nb = true;\n", problem.Solve().Solution!.ToString());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [TestMethod]
    public void MisuseIsNamed()
    {
        var problem = new Problem();
        var other = new Problem();
        var x = problem.NewInt(0, 3, "x");
        var y = other.NewInt(0, 3);
        var solution = problem.Solve().Solution!;
        AssertRefused("different problems", () => _ = x + y);
        AssertRefused("different problems", () => problem.AllDifferent(y));
        AssertRefused("different problems", () => problem.Hint(y, 1));
        AssertRefused("different problems", () => problem.SolveAsync(new() { Assumptions = [y > 0] }));
        AssertRefused("another problem", () => other.Hint(solution));
        AssertRefused("added after", () => _ = solution[x * x]);
        AssertRefused("shows no 'y'", () => problem.Ints("y"));
        AssertRefused("shows no 'x' of type bool", () => problem.Bools("x"));
        AssertRefused("'x' is taken", () => problem.NewBools(2, "x"));
        AssertRefused("empty", () => problem.Require(x > 0, ""));
        AssertRefused("more than 10000 characters", () => problem.NewBool(new string('a', 10_001)));
        AssertRefused("finite", () => problem.Hint(x, double.NaN));
        AssertRefused("no such choice", () => problem.Branch([x], (VariableOrdering)99));
        AssertRefused("no such choice", () => _ = new SolveOptions { Symmetry = (SymmetryChoice)99 });
        AssertRefused("positive", () => _ = new SolveOptions { SolutionLimit = 0 });
        var tooLarge = Assert.ThrowsExactly<ModelException>(() => x * (1L << 40) * (1L << 40) > 0);
        Assert.Contains("too large", tooLarge.Message);

        static void AssertRefused(string message, Action misuse) =>
            Assert.Contains(message, Assert.Throws<ArgumentException>(misuse).Message);
    }

    /// <summary>Checks constraints on four variables, and again after they have been saved and loaded.</summary>
    private static void Check(Action<Problem, IntExpr[]> post, Func<long[], bool> holds)
    {
        var problem = new Problem();
        post(problem, problem.NewInts(4, RandomExpressions.Values[0], RandomExpressions.Values[^1], "x"));
        AssertSolutions(problem, holds);
        AssertSolutions(Problems.Read(problem.Text()), holds);
    }

    private static List<Assignment> AssertSolutions(Problem problem, Func<long[], bool> holds)
    {
        var x = problem.Ints("x");
        List<Assignment> found = [];
        var result = problem.Solve(Problems.All, found.Add);
        var all = BruteForce.Assignments([.. x.Select(_ => RandomExpressions.Values)]);
        string[] expected = [.. all.Where(holds).Select(values => string.Join(' ', values))];
        Assert.AreEqual(expected.Length > 0 ? SolveStatus.Complete : SolveStatus.Unsatisfiable, result.Status);
        var listed = result.Solution?.Objective is null ? found : found[^expected.Length..];
        CollectionAssert.AreEquivalent(expected, listed.ConvertAll(one => string.Join(' ', one.Values(x))));
        return found;
    }
}
