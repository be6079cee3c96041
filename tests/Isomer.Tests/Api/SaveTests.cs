using System.Text.RegularExpressions;
using Isomer.Modeling;
using Isomer.Tests.Floats;
using Isomer.Tests.Support;

namespace Isomer.Tests.Api;

/// <summary>
/// FlatZinc that is written and read again. Problems built in code also pass that way in ProblemTests.
/// </summary>
[TestClass]
public sealed class SaveTests
{
    [TestMethod]
    public void EachBuiltinKeepsItsMeaning()
    {
        foreach (string name in Definitions.Names)
        {
            Seeds.ForEach(5, random =>
            {
                var model = name.Contains("set", StringComparison.Ordinal)
                    ? new RandomFlatZinc(random, 1, 1, 2)
                    : new RandomFlatZinc(random, 3, 3, 0);
                model.ConstrainSatisfiably(() => Definitions.Draw(name, model));
                AssertMatchesBruteForce(model);
            });
        }
    }

    [TestMethod]
    public void MixedModelsKeepTheirSolutions() => Seeds.ForEach(150, random =>
    {
        var model = new RandomFlatZinc(random, 3, 2, 1);
        for (int count = random.Between(2, 7); count > 0; count--)
            model.ConstrainSatisfiably(() => Definitions.Draw(random.Pick(Definitions.Names), model));
        AssertMatchesBruteForce(model);
    });

    [TestMethod]
    public void EachFloatBuiltinKeepsItsMeaning()
    {
        foreach (string name in RandomFloatModel.Names)
        {
            Seeds.ForEach(4, random =>
            {
                var model = new RandomFloatModel(random, integerCount: 2, continuousCount: 0);
                model.Add(name);
                model.Add(random.Pick("float_lin_le", "float_le", "float_lin_lt"));
                var domains = model.Ranges.Select(range => IntSet.Range(range.Min, range.Max).Values.ToArray());
                var points = BruteForce.Assignments([.. domains]).Where(point => model.Holds([point[0], point[1]]));
                string[] expected = [.. points.Select(point => $"x0={point[0]};x1={point[1]};")];
                if (!model.WasUnclear) AssertSolutions(expected, model.FlatZinc("satisfy"));
            });
        }
    }

    [TestMethod]
    [DataRow("1..3", "solve :: int_search([x], first_fail, indomain_max, complete) :: restart_luby(5) maximize x;")]
    [DataRow("1..3", "solve :: relax_and_reconstruct([x], 5) :: restart_geometric(1.5, 10) satisfy;")]
    [DataRow("1..3", "solve :: priority_search([x], [warm_start([x], [2])], smallest, complete) satisfy;")]
    [DataRow("1..3", "constraint fzn_all_different_int([x,2]) :: domain :: isomer_asymmetric; solve satisfy;")]
    [DataRow("1..3", "constraint fzn_on_restart_uniform_int(1, 2, x); solve satisfy;")]
    [DataRow("int", "solve :: goal_hierarchy([int_max_goal(x),float_min_goal(0.5)]) satisfy;")]
    [DataRow("0..9223372036854775807", "solve minimize x;")]
    [DataRow("0..9223372036854775806", "solve minimize x;")]
    [DataRow("{0.5,2.0}", "solve :: warm_start([x], [2.0]) satisfy;")]
    [DataRow("float", "solve :: float_search([x], 0.1, smallest, indomain_split, complete) satisfy;")]
    [DataRow("set of {1,3}", "solve :: set_search([x], largest, outdomain_min, complete) satisfy;")]
    [DataRow("bool", "var bool: y :: output_var = x; constraint fzn_assume([x]); solve satisfy;")]
    public void DomainsAndDirectionsToTheSolverAreKept(string type, string rest)
    {
        string flatZinc = $"var {type}: x :: output_var; {rest}";
        string saved = Problems.Read(flatZinc).Text().Replace('\n', ' ');
        Assert.AreEqual(flatZinc, Regex.Replace(saved, "predicate [^;]*; ", "").TrimEnd());
    }

    [TestMethod]
    public void WhatWasBuiltInCodeIsReadable()
    {
        var problem = new Problem();
        var x = problem.NewInt(0, 9, "x");
        var y = problem.NewInt([1, 5]);
        problem.Require(x + (2 * y) <= 7, "budget");
        problem.Hint(x, 4);
        problem.Branch([y], VariableOrdering.FirstFail, ValueOrdering.Max);
        problem.Maximise(x);
        Assert.AreEqual(
            """
            var 0..9: x :: output_var;
            var {1,5}: v1 :: output_var;
            constraint int_lin_le([1,2], [x,v1], 7) :: mzn_constraint_name("budget");
            solve :: seq_search([warm_start([x], [4]),int_search([v1], first_fail, indomain_max, complete)]) maximize x;

            """,
            problem.Text());
    }

    [TestMethod]
    public void ObjectivesKeepTheirRanksAndSenses() => Seeds.ForEach(100, random =>
    {
        var draw = new RandomExpressions(random);
        var (first, firstValue) = draw.Number(2);
        var (second, secondValue) = draw.Number(1);
        var (wish, isMet) = draw.Condition(1);
        draw.Problem.Maximise(first);
        draw.Problem.Minimise((FloatExpr)second * 0.5);
        draw.Problem.Prefer(wish, 3);
        var loaded = Problems.Read(draw.Problem.Text());
        var best = loaded.Solve().Solution!;
        Assert.AreEqual(RandomExpressions.Assignments.Min(Rank), Rank(best.Values(loaded.Ints("x"))));
        Assert.AreEqual(RandomExpressions.Assignments.Max(firstValue), best.ExactObjective);

        (long, long, bool) Rank(long[] values) => (-firstValue(values), secondValue(values), !isMet(values));
    });

    [TestMethod]
    public void WideNumbersAndGapsAreKept()
    {
        const long Huge = 1L << 61;
        var problem = new Problem();
        var x = problem.NewInts(2, Huge - 1, Huge + 1, "x");
        var gappy = problem.NewInt(Enumerable.Range(0, 200).Where(i => i != 100).Select(i => (long)i), "gappy");
        problem.Require((1000 * x[0]) + (7 * x[1]) == (1007 * (IntExpr)Huge) + 993);
        problem.Require(gappy.In(Enumerable.Range(-50, 153).Where(i => i != 99).Select(i => (long)i)) & gappy > 97);
        var loaded = Problems.Read(problem.Text());
        IntExpr[] all = [.. loaded.Ints("x"), .. loaded.Ints("gappy")];
        var found = loaded.Solutions(Problems.All).ConvertAll(one => string.Join(' ', one.Values(all)));
        string start = $"{Huge + 1} {Huge - 1}";
        string[] expected = [$"{start} 98", $"{start} 101", $"{start} 102"];
        CollectionAssert.AreEquivalent(expected, found);
    }

    [TestMethod]
    public void NoNameCanBreakTheFormat() => Seeds.ForEach(150, random =>
    {
        string[] pieces =
        [
            "x", "x", "_", "2", "_2", "v1", "var", "output_var", "input_order", "X_INTRODUCED_0_", " ", "\"", "\\",
            "\n", "\r", "\t", "\0", "\u2028", "%", "/*", "é", "😀", "\ud800", ";\nsolve satisfy;", "\\(",
        ];
        string[] drawn = Seeds.Many(4, () => string.Concat(random.GetItems(pieces, random.Between(1, 2))));
        string[] names = [.. drawn.Distinct()];
        var problem = new Problem();
        IntExpr[] variables = [.. names.Select(name => problem.NewInt(0, 1, name)), problem.NewBool()];
        problem.Branch(variables);
        problem.Require(variables[0] == 0 | variables.Sum() > 9, $"first {names[0]}");

        var loaded = Problems.Read(problem.Text());
        var solutions = loaded.Solutions(Problems.All);
        Assert.HasCount(1 << names.Length, solutions);
        Assert.MatchesRegex($@"^(_*[A-Za-z]\w* = \w+;\n){{{variables.Length}}}$", solutions[0].ToString());
        if (Array.IndexOf(names, "x") is var position and >= 0)
            Assert.AreEqual(position > 0, solutions.Exists(one => one[loaded.Ints("x")[0]] == 1));

        problem.Require(false, names[^1]);
        string readable = Regex.Replace(names[^1], "[\0\u2028]", " ").Replace('\ud800', '\ufffd');
        Assert.AreEqual(readable, Problems.Read(problem.Text()).FindConflict().Constraints.Single());
    });

    [TestMethod]
    public void MiniZincSolvesASavedFile()
    {
        var problem = new Problem();
        var x = problem.NewInts(3, 0, 2, "my x");
        problem.Group("a \"tour\"", () => problem.Circuit(x));
        problem.Require(x[0] == 2 ^ problem.NewBool("if"));
        problem.Maximise(x[0]);
        using var sandbox = new Sandbox();
        problem.Save(Path.Combine(sandbox.Root, "saved.fzn"));
        var result = sandbox.RunMiniZinc("saved.fzn");
        Assert.MatchesRegex(@"(?s)if_2 = false;.*my_x = .*2, 0, 1\].*==========", result.Output, result.Errors);
    }

    private static void AssertMatchesBruteForce(RandomFlatZinc model) => AssertSolutions(
        [.. model.Solutions().Select(model.Print).Distinct()],
        $"{model.Items}solve {model.RandomAnnotations()} satisfy;");

    private static void AssertSolutions(string[] expected, string flatZinc)
    {
        string saved = Problems.Read(flatZinc).Text();
        CollectionAssert.AreEquivalent(expected, Solve.All(saved).Solutions, $"{flatZinc}\n{saved}");
    }
}
