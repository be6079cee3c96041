using System.Globalization;
using Isomer.Modeling;
using Isomer.Search;
using Isomer.Solving;
using Isomer.Tests.Support;

namespace Isomer.Tests.Floats;

/// <summary>Models with floats, from FlatZinc text to printed solutions.</summary>
[TestClass]
public sealed class FloatModelTests
{
    private const int Turns = 40, Samples = 2000;

    public static IEnumerable<string> Names => RandomFloatModel.Names;

    [TestMethod]
    [DynamicData(nameof(Names))]
    public void FloatsThatIntegersDetermineMatchBruteForce(string name) => Seeds.ForEach(25, random =>
    {
        var model = Draw(random, name, integers: 3, continuous: 0);
        var (goal, objective) = (random.Pick("satisfy", "minimize", "maximize"), model.AnyFloat);
        string flatZinc = model.FlatZinc(goal == "satisfy" ? goal : $"{goal} {objective.Text}");
        long[][] domains = [.. model.Ranges.Select(range => IntSet.Range(range.Min, range.Max).Values.ToArray())];
        double[][] points =
            [.. BruteForce.Assignments(domains).Select(values => Array.ConvertAll(values, x => (double)x))
                .Where(model.Holds)];
        if (model.WasUnclear) return;

        var answer = Run(flatZinc, new SolverOptions { SolutionLimit = 0 });
        string[] expected = [.. points.Select(point => string.Concat(point.Select((x, i) => $"x{i}={(long)x};")))];
        Assert.AreEqual(SearchOutcome.Exhausted, answer.Outcome, flatZinc);
        CollectionAssert.IsSubsetOf(answer.Solutions.Distinct().ToList(), expected, flatZinc);
        if (goal == "satisfy" || points.Length == 0) Assert.HasCount(points.Length, answer.Solutions, flatZinc);
        else AssertClose(
            goal == "minimize" ? points.Min(objective.Value) : points.Max(objective.Value), answer.Value?.Float, 1e-4,
            flatZinc);
    });

    [TestMethod]
    [DynamicData(nameof(Names))]
    public void NoSampledPointRefutesAnAnswerOnContinuousFloats(string name)
    {
        int cases = 0, finished = 0;
        Seeds.ForEach(12, random =>
        {
            int integers = random.Next(2);
            var model = Draw(random, name, integers, continuous: random.Between(1, 2));
            var (goal, objective) = (random.Pick("satisfy", "minimize", "maximize"), model.AnyFloat);
            string flatZinc = model.FlatZinc(goal == "satisfy" ? goal : $"{goal} {objective.Text}");
            double[][] points = [.. Seeds.Many(Samples, () => model.Ranges.Select((range, i) => i < integers
                ? random.Between(range.Min, range.Max)
                : range.Min + (random.NextDouble() * (range.Max - range.Min))).ToArray()).Append(model.Planted)
                    .Where(model.Holds)];

            var answer = Run(flatZinc, new SolverOptions());
            bool isExhausted = answer.Outcome == SearchOutcome.Exhausted;
            cases++;
            if (answer.Outcome != SearchOutcome.Unfinished || (goal == "satisfy" && answer.Solutions.Count > 0))
                finished++;
            if (!isExhausted || points.Length == 0 || model.WasUnclear) return;
            Assert.IsNotEmpty(answer.Solutions, flatZinc);
            double sign = goal == "minimize" ? 1 : -1, sampled = points.Min(point => sign * objective.Value(point));
            Assert.IsLessThanOrEqualTo(
                sampled + (1e-6 * (1 + Math.Abs(sampled))), sign * answer.Value!.Value.Float, flatZinc);
        });
        Assert.IsGreaterThanOrEqualTo(0.7 * cases, finished);
    }

    [TestMethod]
    public void LinearProgramsWithChoicesMatchTheirBestCorner() => Seeds.ForEach(400, random =>
    {
        // A row is a · x ≤ b, and of the last two only one has to hold. The first six are the box.
        double[][] rows =
        [
            .. Enumerable.Range(0, 6)
                .Select(i => (double[])[.. Enumerable.Range(0, 3).Select(j => j == i / 2 ? 1 - (2 * (i % 2)) : 0), 5]),
            .. Seeds.Many(
                random.Between(2, 6), () => Seeds.Many(4, () => random.Between(-12, 12) / random.Pick(1.0, 4, 10))),
        ];
        double[] cost = random.Chance(0.3)
            ? Array.ConvertAll(rows[6], x => -x)
            : Seeds.Many(4, () => random.Between(-5, 5) / 2.0);
        string Row(double[] row) =>
            $"[{string.Join(',', row[..3].Select(Ordinals.Format))}], [x, y, z], {Ordinals.Format(row[3])}";
        string flatZinc = "var float: x; var float: y; var float: z; var float: c; var bool: p; var bool: q; constraint bool_or(p, q);\n"
            + string.Concat(rows[..^2].Select(row => $"constraint float_lin_le({Row(row)});\n"))
            + $"constraint float_lin_le_reif({Row(rows[^2])}, p); constraint float_lin_le_reif({Row(rows[^1])}, q);\n"
            + $"constraint float_lin_eq([{string.Join(',', cost[..3].Select(Ordinals.Format))}, -1.0], [x, y, z, c], 0.0);"
            + "solve minimize c;";

        double? best = new[] { rows[..^1], [.. rows[..^2], rows[^1]] }.SelectMany(Corners)
            .Min(corner => (double?)Dot(cost, corner));
        var answer = Run(flatZinc, new SolverOptions());
        Assert.AreEqual(SearchOutcome.Exhausted, answer.Outcome, flatZinc);
        if (best is { } optimum) AssertClose(optimum, answer.Value?.Float, 1e-6, flatZinc);
        else Assert.IsEmpty(answer.Solutions, flatZinc);
    });

    [TestMethod]
    [DataRow("constraint float_le(x, y); constraint float_lt(y, x);")]
    [DataRow("constraint float_lin_le([1.0, -1.0], [x, y], -1.0); constraint float_le(y, x);")]
    [DataRow("constraint float_plus(0.1, 0.2, x); constraint float_lt(0.3, x);")]
    [DataRow("constraint float_eq(x, y); constraint float_ne(x, y);")]
    [DataRow("constraint float_times(x, x, y); constraint float_lt(y, 0.0);")]
    [DataRow("constraint float_div(0.0, x, y); constraint float_le(1.0, y);")]
    [DataRow("constraint float_ln(x, y); constraint float_le(x, 0.0);")]
    [DataRow("constraint float_in_reif(x, 0.0, 1.0, false); constraint float_sin(0.0, x);")]
    public void RoundingDoesNotExcuseAContradiction(string constraints)
    {
        var answer =
            Solve.With($"var float: x; var float: y; {constraints} solve satisfy;", new SolverOptions(), Turns);
        Assert.AreEqual((SearchOutcome.Exhausted, 0), (answer.Outcome, answer.Solutions.Count));
    }

    [TestMethod]
    [DataRow("constraint float_plus(0.1, 0.2, x);", "satisfy", "x=0.3;")]
    [DataRow("constraint float_times(x, x, 6.25); constraint float_le(x, 0.0);", "satisfy", "x=-2.5;")]
    [DataRow("constraint float_eq(x, 1e-30);", "satisfy", "x=1e-30;")]
    [DataRow("constraint float_lin_le([3.0], [x], 12.0);", "maximize x", "x=4.0;")]
    [DataRow("var 0.0..9.0: y; constraint float_lin_le([1.0, 2.0], [x, y], 7.5);", "maximize x", "x=7.5;")]
    public void PrintsPlainValues(string items, string goal, string solution) =>
        Assert.AreEqual(solution, Solve.With($"var float: x :: output_var; {items} solve {goal};", new SolverOptions())
            .Solutions[^1]);

    [TestMethod]
    public void ListsEachIsolatedRootOnce()
    {
        var answer = Solve.All("var 0.5..10.0: x :: output_var; constraint float_sin(x, 0.0); solve satisfy;");
        double[] roots = [.. answer.Solutions.Select(
            text => double.Parse(text[2..^1], CultureInfo.InvariantCulture) / Math.PI).Order()];
        CollectionAssert.AreEqual((double[])[1, 2, 3], Array.ConvertAll(roots, root => Math.Round(root, 9)));
        Assert.AreEqual(SearchOutcome.Exhausted, answer.Outcome);
    }

    [TestMethod]
    public void ProvesAnObjectiveUnbounded() => Assert.AreEqual(SearchOutcome.Unbounded,
        Solve.All("var float: x; var float: y; constraint float_lin_le([1.0, -2.0], [x, y], 0.0); solve maximize x;")
            .Outcome);

    [TestMethod]
    [DataRow("indomain_split", 1.0)]
    [DataRow("indomain_reverse_split", 3.0)]
    public void FollowsAFloatSearch(string choice, double end) => AssertClose(end, double.Parse(Solve.With(
        $"var 1.0..3.0: x :: output_var; solve :: float_search([x], 0.001, input_order, {choice}, complete) satisfy;",
        new SolverOptions()).Solutions[0][2..^1], CultureInfo.InvariantCulture), 0.001, choice);

    [TestMethod]
    [DataRow("2.45, 0.333333333333333, 7.0")]
    [DataRow("1.4142135623731, 2.23606797749979, 3.14159265358979")]
    public void AFloatObjectiveOverIntegersLeavesNoFloatsToSearch(string costs)
    {
        var answer =
            Solve.All($"var 1..3: i; var 1..3: j; var float: a; var float: b; var float: c; constraint int_ne(i, j);"
            + $"constraint array_float_element(i, [{costs}], a); constraint array_float_element(j, [{costs}], b);"
            + "constraint float_lin_eq([1.0, 0.5, -1.0], [a, b, c], 0.0); solve minimize c;");
        double[] sorted =
            [.. costs.Split(", ").Select(text => double.Parse(text, CultureInfo.InvariantCulture)).Order()];
        AssertClose(sorted[0] + (sorted[1] / 2), answer.Value?.Float, 1e-12, costs);
        Assert.IsFalse(answer.Statistics.Model.HasFloats);
    }

    [TestMethod]
    public void ARoundedObjectiveIsComputedFromFloatsThatBecameIntegers() => AssertClose(-2 * Math.Sqrt(3), Solve.All(
        "var -2..1: n; var float: f; var float: g; var float: c; constraint int2float(n, f); constraint float_max(f, f, g);"
            + "constraint float_times(g, 1.73205080756888, c); solve minimize c;").Value?.Float, 1e-12, "");

    private static Answer Run(string flatZinc, SolverOptions options)
    {
        try
        {
            return Solve.With(flatZinc, options, Turns);
        }
        catch (InvalidOperationException error)
        {
            throw new AssertFailedException($"{error.Message}\n{flatZinc}", error);
        }
    }

    private static RandomFloatModel Draw(Random random, string name, int integers, int continuous)
    {
        var model = new RandomFloatModel(random, integers, continuous);
        string[] others = random.Chance(0.5)
            ? RandomFloatModel.Names
            : ["float_lin_eq", "float_times", "array_float_element", "float_lin_le"];
        string[] Some() => Seeds.Many(random.Next(3), () => random.Pick(others));
        foreach (string next in (string[])[.. Some(), name, .. Some()]) model.Add(next);
        return model;
    }

    private static void AssertClose(double expected, double? actual, double share, string context) =>
        Assert.AreEqual(expected, actual ?? double.NaN, share * Math.Max(1, Math.Abs(expected)), context);

    private static double Dot(double[] row, double[] point) =>
        (row[0] * point[0]) + (row[1] * point[1]) + (row[2] * point[2]);

    /// <summary>The points where three rows are tight and none is violated, by Cramer's rule.</summary>
    private static IEnumerable<double[]> Corners(double[][] rows) =>
        from a in rows
        from b in rows
        from c in rows
        let volume = Dot(a, Cross(b, c))
        where volume > 1e-9
        let corner = Enumerable.Range(0, 3).Select(i =>
            ((a[3] * Cross(b, c)[i]) + (b[3] * Cross(c, a)[i]) + (c[3] * Cross(a, b)[i])) / volume).ToArray()
        where rows.All(row => Dot(row, corner) <= row[3] + 1e-11)
        select corner;

    private static double[] Cross(double[] a, double[] b) =>
        [(a[1] * b[2]) - (a[2] * b[1]), (a[2] * b[0]) - (a[0] * b[2]), (a[0] * b[1]) - (a[1] * b[0])];
}
