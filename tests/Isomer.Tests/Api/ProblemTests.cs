using System.Globalization;
using Isomer.Tests.Support;

namespace Isomer.Tests.Api;

[TestClass]
public sealed class ProblemTests
{
    private static readonly long[] Values = [-1, 0, 1, 2];

    [TestMethod]
    public void RandomExpressionsMatchBruteForce() => Seeds.ForEach(1000, random =>
    {
        var problem = new Problem();
        var x = problem.NewInts(3, Values[0], Values[^1]);
        var (condition, holds) = Condition(3);
        var (shown, value) = Number(2);
        problem.Require(condition);
        AssertSolutions(problem, x, holds, found =>
            Assert.AreEqual((true, value(Array.ConvertAll(x, one => found[one]))), (found[condition], found[shown])));

        (IntExpr, Func<long[], long>) Number(int depth)
        {
            int index = random.Next(3), constant = random.Between(-2, 3);
            if (depth == 0) return (x[index], v => v[index]);
            var ((a, f), (b, g)) = (Number(depth - 1), Number(random.Next(depth)));
            return random.Next(10) switch
            {
                0 => (a + b, v => f(v) + g(v)),
                1 => (a - constant, v => f(v) - constant),
                2 => ((a * constant) - b, v => (f(v) * constant) - g(v)),
                3 => (a * b, v => f(v) * g(v)),
                4 => (a / (Expr.Abs(b) + 1), v => f(v) / (Math.Abs(g(v)) + 1)),
                5 => (a % 3, v => f(v) % 3),
                6 => (Expr.Min(a, b, constant), v => Math.Min(Math.Min(f(v), g(v)), constant)),
                7 => (Expr.Element([a, b, constant, a], x[index] + 1),
                    v => new[] { f(v), g(v), constant, f(v) }[v[index] + 1]),
                8 => (Expr.Max(a, -b), v => Math.Max(f(v), -g(v))),
                _ => Condition(depth - 1) is var (c, h) ? (c, v => h(v) ? 1 : 0) : default,
            };
        }

        (BoolExpr, Func<long[], bool>) Condition(int depth)
        {
            var ((a, f), (b, g)) = (Number(random.Next(depth + 1)), Number(0));
            if (depth == 0 || random.Chance(0.3))
            {
                return random.Pick<(BoolExpr, Func<long[], bool>)>(
                    (a == b, v => f(v) == g(v)), (a != b, v => f(v) != g(v)), (a < b, v => f(v) < g(v)),
                    (a >= 1, v => f(v) >= 1),
                    (a.In(0, 2), v => f(v) is 0 or 2), ((FloatExpr)a * 0.5 > b, v => f(v) * 0.5 > g(v)),
                    (true, _ => true),
                    (false, _ => false));
            }
            var ((p, h), (q, k)) = (Condition(depth - 1), Condition(depth - 1));
            return random.Next(6) switch
            {
                0 => (p & q, v => h(v) && k(v)),
                1 => (p | q, v => h(v) || k(v)),
                2 => (p ^ q, v => h(v) ^ k(v)),
                3 => (p == q, v => h(v) == k(v)),
                4 => (p.Implies(q), v => !h(v) || k(v)),
                _ => (!p, v => !h(v)),
            };
        }
    });

    [TestMethod]
    public void GlobalsMatchTheirDefinitions()
    {
        Check((p, x) => p.Table(x[..2], [[0, 1], [2, 2]]), v => (v[0], v[1]) is (0, 1) or (2, 2));
        Check((p, x) => p.GlobalCardinality(x[..3], [1], [x[3]]), v => v[..3].Count(value => value == 1) == v[3]);
        Check((p, x) => p.Lex(x[..2], x[2..], strict: true), v => (v[0], v[1]).CompareTo((v[2], v[3])) < 0);
        Check((p, x) => p.Circuit(x[..3]), v => v[..3] is [1, 2, 0] or [2, 0, 1]);
        Check((p, x) => p.Circuit(x[..2], mayLeaveOut: true), v => v[..2] is [1, 0] or [0, 1]);
        Check((p, x) => p.Inverse(x[..2], x[2..]), v => v is [0, 1, 0, 1] or [1, 0, 1, 0]);
        Check((p, x) => p.Regular(x, [(0, 0, 0), (0, 1, 1), (1, 0, 1)], 0, [1]), v => v.Order()
            .SequenceEqual([0, 0, 0, 1]));
        Check((p, x) => p.Cumulative([(x[0], 2, 1), (x[1], 1, 2)], x[2]),
            v => v[2] == 2 && (v[0] + 2 <= v[1] || v[1] < v[0]));
        Check((p, x) => p.NoOverlap([(x[0], x[1], 2, 1), (x[2], x[3], 1, 1)]),
            v => v[1] != v[3] || v[2] < v[0] || v[2] >= v[0] + 2);
        Check((p, x) => p.BinPacking(x[..2], x[2..], [1, 2]), v => v is [1, 2, 0, 1] or [2, 1, 1, 0]);
        Check((p, x) =>
            p.CostTable(x, [([0, 0, 0, 0], 4), ([1, 1, 1, 1], -3), ([2, 2, 0, 0], -3)]),
            v => v is [1, 1, 1, 1] or [2, 2, 0, 0]);

        static void Check(Action<Problem, IntExpr[]> post, Func<long[], bool> holds)
        {
            var problem = new Problem();
            var x = problem.NewInts(4, Values[0], Values[^1]);
            post(problem, x);
            AssertSolutions(problem, x, holds, _ => { });
        }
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
        var (bits, total, any) = (problem.NewBools(50_000), (IntExpr)0, (BoolExpr)false);
        foreach (var bit in bits) (total, any) = (total + bit, (any | bit) & true);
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
        var problem = new Problem();
        problem.NewInts(30, 1, 9);
        using var stop = new CancellationTokenSource();
        var result = problem.Solve(new SolveOptions { AllSolutions = true }, _ => stop.Cancel(), stop.Token);
        Assert.AreEqual((SolveStatus.Satisfied, true), (result.Status, result.Solution is not null));
        Assert.AreEqual(SolveStatus.Unknown, problem.Solve(cancellation: stop.Token).Status);
    }

    [TestMethod]
    public void LoadedFlatZincIsShownAlikeInAnyCulture()
    {
        var before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture =
            new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "−" } };
        try
        {
            var problem = Problem.Load(
                new MemoryStream([.. "var -1.5..-1.5: f :: output_var; var set of -1..0: s :: output_var;"u8,
                .. "var bool: b :: output_var; solve satisfy;"u8]));
            problem.Require(problem.Sets("s")[0][-1] & !problem.Sets("s")[0][0] & problem.Bools(
                "b")[0] & problem.Floats("f")[0] < 0);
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
        var (problem, other) = (new Problem(), new Problem());
        var (x, y) = (problem.NewInt(0, 3), other.NewInt(0, 3));
        var solution = problem.Solve().Solution!;
        Assert.Contains("different problems", Assert.ThrowsExactly<ArgumentException>(() => x + y).Message);
        Assert.Contains("different problems", Assert.ThrowsExactly<ArgumentException>(() => problem.AllDifferent(y))
            .Message);
        Assert.Contains("added after", Assert.ThrowsExactly<ArgumentException>(() => solution[x * x]).Message);
        Assert.Contains("shows no 'x'", Assert.ThrowsExactly<ArgumentException>(() => problem.Ints("x")).Message);
        Assert.Contains("too large", Assert.ThrowsExactly<ModelException>(() => x * (1L << 40) * (1L << 40) > 0)
            .Message);
    }

    private static void AssertSolutions(
        Problem problem, IntExpr[] x, Func<long[], bool> holds, Action<Assignment> check)
    {
        List<string> found = [];
        var result = problem.Solve(new SolveOptions { AllSolutions = true }, solution =>
        {
            check(solution);
            found.Add(string.Join(' ', x.Select(one => solution[one])));
        });
        string[] expected = [.. BruteForce.Assignments([.. x.Select(_ => Values)]).Where(holds)
            .Select(values => string.Join(' ', values))];
        Assert.AreEqual(expected.Length > 0 ? SolveStatus.Complete : SolveStatus.Unsatisfiable, result.Status);
        CollectionAssert.AreEquivalent(
            expected, result.Solution?.Objective is null ? found : found[^expected.Length..]);
    }
}
