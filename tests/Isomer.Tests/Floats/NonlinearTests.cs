using System.Globalization;
using Isomer.Constraints;
using Isomer.Lp;
using Isomer.Modeling;
using Isomer.Search;
using Isomer.Solving;
using Isomer.Tests.Support;

namespace Isomer.Tests.Floats;

/// <summary>The estimators of functions, and the proofs that rest on them.</summary>
[TestClass]
public sealed class NonlinearTests
{
    private const long Work = 30_000_000;

    [TestMethod]
    public void EstimatesHoldWhereverTheirPremisesDo()
    {
        int rows = 0;
        Seeds.ForEach(1500, random =>
        {
            var builder = new ModelBuilder();
            Real[] operands = Seeds.Many(3, () => builder.NewFloat(Ordinals.Range(-6, 6)));
            Real Signed(int index) => random.Chance(0.3) ? -operands[index] : operands[index];
            var x = Signed(0);
            var z = Signed(2);
            var function = random.Pick(
                new FloatFunction(FloatOperation.Times, x, x, z),
                new FloatFunction(FloatOperation.Times, x, Signed(1), z),
                new FloatFunction(FloatOperation.Times, z, x, Real.Constant(random.Pick(-2, 1.5))),
                new FloatFunction(FloatOperation.Power, x, Real.Constant(random.Pick(-2, -1, -0.5, 0.5, 1.5, 3, 4)), z),
                new FloatFunction(FloatOperation.Power, Real.Constant(random.Pick(0.5, 2)), x, z),
                new FloatFunction(random.Pick(Enum.GetValues<FloatOperation>()[2..]), x, Real.Constant(0), z));
            builder.Add(function);
            var program = new RelaxedProgram(ModelRelaxation.Build(builder.Build(), Tuning.Default), Tuning.Default);
            foreach (int column in program.Live)
            {
                double[] ends = [.. Seeds.Many(2, () => random.Between(-12, 12) / 2.0).Order()];
                program.SetBounds(column, ends[0], ends[1]);
                program.Values[column] = ends[0] + (random.Pick(0, 1, random.NextDouble()) * (ends[1] - ends[0]));
            }
            if (program.Relaxation.Estimators.Single().Separate(program) is not { } row) return;
            rows++;
            Assert.IsGreaterThan(0, row.Violation(program.Values));
            for (int sample = 0; sample < 200; sample++)
            {
                if (PointOn(function, z, random, program.Relaxation) is not { } point) continue;
                bool applies = row.Premises!.All(premise => premise.Sign * point[premise.Column] >= premise.Bound);
                if (applies) Assert.IsLessThanOrEqualTo(1e-12, row.Violation(point), function.ToString());
            }
        });
        Assert.IsGreaterThan(700, rows);
    }

    [TestMethod]
    public void ProvesLeastSquares() => Seeds.ForEach(10, random =>
    {
        double[] seen = Seeds.Many(12, () => random.Between(0, 200) / 10.0);
        string domain = random.Pick("float", "-100.0..100.0");
        var points = Enumerable.Range(0, seen.Length);
        string flatZinc = $"var {domain}: a; var {domain}: b;"
            + string.Concat(points.Select(k => $"var float: e{k}; var float: s{k};")) + "var float: c;"
            + string.Concat(
            points.Select(k => $"constraint float_lin_eq([1.0, {k}.0, -1.0], [a, b, e{k}], {Text(seen[k])});"
                + $"constraint float_times(e{k}, e{k}, s{k});"))
            + Total(points.Select(k => (1.0, $"s{k}")));

        double meanPoint = points.Average(), meanSeen = seen.Average();
        double slope = points.Sum(k => (k - meanPoint) * seen[k]) / points.Sum(k => Math.Pow(k - meanPoint, 2));
        AssertProved(points.Sum(k => Math.Pow(meanSeen + (slope * (k - meanPoint)) - seen[k], 2)), flatZinc);
    });

    [TestMethod]
    public void ProvesConvexQuadraticsThatAreMultipliedOut() => Seeds.ForEach(15, random =>
    {
        // The form is MᵀM, perhaps singular, and the linear terms put its least value at a given point.
        const int Size = 4;
        double[][] factor =
            Seeds.Many(random.Between(3, 5), () => Seeds.Many(Size, () => random.Pick(-2.0, -1, 1, 2, 3)));
        double[] centre = Seeds.Many(Size, () => random.Between(-9, 9) / 4.0);
        double Entry(int i, int j) => factor.Sum(row => row[i] * row[j]);
        var all = Enumerable.Range(0, Size);
        (int I, int J)[] pairs = [.. all.SelectMany(i => all.Where(j => j >= i), (i, j) => (i, j))];
        string flatZinc = string.Concat(all.Select(i => $"var -50.0..50.0: x{i};"))
            + string.Concat(pairs.Select(pair => $"var float: p{pair.I}{pair.J};")) + "var float: c;"
            + string.Concat(pairs.Select(pair => $"constraint float_times(x{pair.I}, x{pair.J}, p{pair.I}{pair.J});"))
            + Total(pairs.Select(pair => (Entry(pair.I, pair.J) * (pair.I == pair.J ? 1 : 2), $"p{pair.I}{pair.J}"))
                .Concat(all.Select(i => (-2 * all.Sum(j => Entry(i, j) * centre[j]), $"x{i}"))));
        AssertProved(-all.Sum(i => all.Sum(j => centre[i] * Entry(i, j) * centre[j])), flatZinc);
    });

    [TestMethod]
    public void NoGridPointBeatsAProvedOptimumOfAnIndefiniteCubic() => Seeds.ForEach(40, random =>
    {
        double[] w = Seeds.Many(6, () => random.Between(-6, 6) / 2.0);
        string flatZinc =
            "var -2.0..3.0: x; var -3.0..2.0: y; var float: p; var float: q; var float: r; var float: s; var float: c;"
            + "constraint float_times(x, x, p); constraint float_times(x, y, q); constraint float_times(y, y, r);"
            + "constraint float_times(p, y, s);" + Total(w.Zip(["x", "y", "p", "q", "r", "s"]));
        var steps = Enumerable.Range(0, 101).Select(k => k / 20.0);
        double sampled = steps.Min(i => steps.Min(j => ValueAt(i - 2, j - 3)));

        var answer = Solve.With(flatZinc, new SolverOptions(), work: Work);
        Assert.AreEqual(SearchOutcome.Exhausted, answer.Outcome, flatZinc);
        Assert.IsLessThanOrEqualTo(sampled + Tolerances.Of(1e-6, sampled), answer.Value!.Value.Float, flatZinc);

        double ValueAt(double x, double y) =>
            (w[0] * x) + (w[1] * y) + (w[2] * x * x) + (w[3] * x * y) + (w[4] * y * y) + (w[5] * x * x * y);
    });

    [TestMethod]
    public void ProvesTheLeastSumOfDistances()
    {
        // For the corners of a convex quadrilateral, that is the sum of the diagonals.
        (double X, double Y)[] corners = [(0, 0), (7, 1), (6, 8), (-5, 6)];
        var all = Enumerable.Range(0, corners.Length);
        string flatZinc = "var -50.0..50.0: x; var -50.0..50.0: y;"
            + string.Concat(all.SelectMany(_ => "uvpqsd", (k, name) => $"var float: {name}{k};")) + "var float: c;"
            + string.Concat(all.Select(k => $"constraint float_plus(u{k}, {Text(corners[k].X)}, x);"
                + $"constraint float_plus(v{k}, {Text(corners[k].Y)}, y); constraint float_times(u{k}, u{k}, p{k});"
                + $"constraint float_times(v{k}, v{k}, q{k}); constraint float_plus(p{k}, q{k}, s{k});"
                + $"constraint float_sqrt(s{k}, d{k});"))
            + Total(all.Select(k => (1.0, $"d{k}")));
        AssertProved(10 + 13, flatZinc);
    }

    [TestMethod]
    public void ListsTheRootsOfExpandedPolynomials() => Seeds.ForEach(60, random =>
    {
        double[] roots = [.. Seeds.Many(random.Between(2, 6), () => random.Between(-12, 12) / 2.0).Distinct()];
        double[] coefficients = roots.Aggregate((double[])[1], (lower, root) =>
            [.. lower.Prepend(0).Zip(lower.Append(0), (shifted, own) => shifted - (root * own))]);
        var exponents = Enumerable.Range(1, roots.Length);
        string flatZinc = $"var {random.Pick("float", "-10000000.0..10000000.0")}: p1 :: output_var;"
            + string.Concat(exponents.Skip(1).Select(k => $"var float: p{k};"))
            + string.Concat(exponents.Skip(1).Select(k => $"constraint float_times(p{k - 1}, p1, p{k});"))
            + $"constraint float_lin_eq([{string.Join(',', coefficients[1..].Select(Text))}], "
            + $"[{string.Join(',', exponents.Select(k => $"p{k}"))}], {Text(-coefficients[0])}); solve satisfy;";

        var answer = Solve.With(flatZinc, new SolverOptions { SolutionLimit = 0 }, work: Work);
        var listed = answer.Solutions.Select(
            text => Math.Round(double.Parse(text[3..^1], CultureInfo.InvariantCulture), 6) + 0.0);
        Assert.AreEqual(SearchOutcome.Exhausted, answer.Outcome, flatZinc);
        CollectionAssert.AreEquivalent(roots, listed.ToList(), flatZinc);
    });

    [TestMethod]
    public void NoGridPointBeatsAProvedOptimumOfProductsOfSums() => Seeds.ForEach(60, random =>
    {
        // The second factor is often a multiple of the first, or nearly so, which makes the total convex.
        var factors = Seeds.Many(3, () =>
        {
            double[] first = Seeds.Many(3, () => random.Pick(-2.0, -1, 0.5, 1, 3));
            return new[] { first, Array.ConvertAll(first, x => (2 * x) + random.Pick(0, 0, 0, 1)) };
        });
        var all = Enumerable.Range(0, factors.Length);
        string Define(string name, double[] sum) =>
            $"constraint float_lin_eq([{Text(sum[0])}, {Text(sum[1])}, -1.0], [x, y, {name}], {Text(-sum[2])});";
        double sign = random.Pick(1, 1, -1);
        string flatZinc = "var -5.0..5.0: x; var -5.0..5.0: y;"
            + string.Concat(all.Select(k => $"var float: a{k}; var float: b{k}; var float: p{k};")) + "var float: c;"
            + string.Concat(all.Select(k => Define($"a{k}", factors[k][0]) + Define($"b{k}", factors[k][1])
                + $"constraint float_times(a{k}, b{k}, p{k});"))
            + Total(all.Select(k => (sign, $"p{k}")));
        var steps = Enumerable.Range(-100, 201).Select(k => k / 20.0);
        double sampled =
            steps.Min(x => steps.Min(y => sign * factors.Sum(pair => At(pair[0], x, y) * At(pair[1], x, y))));

        var answer = Solve.With(flatZinc, new SolverOptions(), work: Work);
        Assert.AreEqual(SearchOutcome.Exhausted, answer.Outcome, flatZinc);
        Assert.IsLessThanOrEqualTo(sampled + Tolerances.Of(1e-6, sampled), answer.Value!.Value.Float, flatZinc);

        static double At(double[] sum, double x, double y) => (sum[0] * x) + (sum[1] * y) + sum[2];
    });

    [TestMethod]
    public void FloatsThatAnIntegerDeterminesNeedNoRelaxation()
    {
        string flatZinc = "var 1..50: n; var float: x; var float: y; var float: c;"
            + "constraint int2float(n, x); constraint float_div(100.0, x, y);" + Total([(1, "y"), (0.7, "x")]);
        var answer = Solve.With(flatZinc, new SolverOptions(), work: Work);
        Assert.AreEqual(SearchOutcome.Exhausted, answer.Outcome);
        Assert.AreEqual((100 / 12.0) + 8.4, answer.Value!.Value.Float, 1e-8);
        Assert.AreEqual(0, answer.Statistics.Relaxations.Sum(lp => lp.Solves));
    }

    private static string Text(double value) => Ordinals.Format(value);

    private static string Total(IEnumerable<(double Weight, string Name)> terms) =>
        $"constraint float_lin_eq([{string.Join(',', terms.Select(term => Text(term.Weight)))}, -1.0], "
        + $"[{string.Join(',', terms.Select(term => term.Name))}, c], 0.0); solve minimize c;";

    private static void AssertProved(double optimum, string flatZinc)
    {
        var answer = Solve.With(flatZinc, new SolverOptions(), work: Work);
        Assert.AreEqual(SearchOutcome.Exhausted, answer.Outcome, flatZinc);
        Assert.AreEqual(optimum, answer.Value!.Value.Float, Tolerances.Of(1e-6, optimum), flatZinc);
        Assert.IsGreaterThan(0, answer.Statistics.Relaxations.Sum(lp => lp.Estimates));
        Assert.IsLessThan(100, answer.Statistics.Kernel.Conflicts, flatZinc);
    }

    /// <summary>Random values for the columns that satisfy a function, solved for one operand; or null.</summary>
    private static double[]? PointOn(FloatFunction function, Real solved, Random random, Relaxation relaxation)
    {
        long[] values = [0, .. Seeds.Many(
            3, () => Ordinals.Of(random.Pick(random.Between(-12, 12) / 2.0, (12 * random.NextDouble()) - 6)))];
        double x = function.Left.ValueIn(values);
        double y = function.Right.ValueIn(values);
        double result = function.Operation switch
        {
            FloatOperation.Times => function.Result.IsConstant ? function.Result.Value / y : x * y,
            FloatOperation.Power => Math.Pow(x, y),
            _ => FloatRange.Of(function.Operation, new(x, x), new(y, y)).Min,
        };
        if (!(Math.Abs(result) <= 6)) return null;
        values[solved.Operand.Variable] = solved.Operand.Scale * Ordinals.Of(result);
        return Array.ConvertAll(relaxation.Columns, column => column.ValueIn(values));
    }
}
