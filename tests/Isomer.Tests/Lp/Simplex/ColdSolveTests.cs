using Isomer.Lp.Simplex;
using static Isomer.Tests.Lp.Simplex.CheckedProgram;

namespace Isomer.Tests.Lp.Simplex;

[TestClass]
public sealed class ColdSolveTests
{
    private const double Infinity = double.PositiveInfinity;

    [TestMethod]
    [DataRow(3000, 8)]
    [DataRow(300, 60)]
    [DataRow(12, 600)]
    public void EveryAnswerHasACertificate(int programs, int size)
    {
        var seen = new HashSet<LpStatus>();
        for (int seed = 0; seed < programs; seed++)
        {
            var source = new RandomPrograms(seed) { Stray = seed % 2 * 0.1, Boxed = seed % 3 == 0 };
            var program = source.Program(1 + source.Random.Next(size), source.Random.Next(size));
            var status = program.SolveAndCheck();
            seen.Add(status);
            if (status == LpStatus.Infeasible) continue;
            Assert.IsTrue(program.Program.Refine());
            program.Check(status);
            program.CheckPoint(1e-10);
        }
        Assert.HasCount(3, seen);
    }

    [TestMethod]
    public void ScalingRowsAndColumnsOverManyMagnitudesKeepsTheOptimum()
    {
        for (int seed = 0; seed < 500; seed++)
        {
            var source = new RandomPrograms(seed) { Boxed = seed % 2 == 0 };
            var plain = source.Program(15, 12);
            double[] units = [.. plain.Columns.Select(_ => Math.Pow(10, source.Random.Next(-3, 4)))];
            double currency = Math.Pow(10, source.Random.Next(-3, 9));
            var scaled = new CheckedProgram();
            foreach (var (column, unit) in plain.Columns.Zip(units))
            {
                scaled.Add(new Column(column.Lower / unit, column.Upper / unit, column.Cost * unit * currency));
            }
            foreach (var row in plain.Rows)
            {
                double factor = Math.Pow(10, source.Random.Next(-3, 10));
                int[] columns = [.. row.Columns.Distinct()];
                double[] sums = [.. columns.Select(j => row.Terms(k => k == j ? 1 : 0).Sum() * units[j] * factor)];
                scaled.Add(new Row(columns, sums, row.Lower * factor, row.Upper * factor));
            }
            var status = plain.SolveAndCheck();
            Assert.AreEqual(status, scaled.Program.Solve(), $"seed {seed}");
            if (status != LpStatus.Optimal) continue;
            Assert.AreEqual(plain.Program.Objective, scaled.Program.Objective / currency, 1e-5, $"seed {seed}");
        }
    }

    [TestMethod]
    public void CoefficientsOfUnrelatedMagnitudesGiveAccuratePoints()
    {
        for (int seed = 0; seed < 500; seed++)
        {
            var random = new Random(seed);
            var program = new CheckedProgram();
            double[] point = [.. Enumerable.Range(0, 12).Select(_ => 10 * random.NextDouble())];
            foreach (double _ in point) program.Add(new Column(0, 10, random.Next(-9, 10)));
            for (int i = 0; i < 10; i++)
            {
                int[] columns = [.. Enumerable.Range(0, point.Length).Where(_ => random.Next(3) == 0)];
                double[] coefficients = [.. columns.Select(_ => AnyMagnitude(random))];
                var row = new Row(columns, coefficients, -Infinity, 0);
                double[] terms = row.Terms(j => point[j]);
                program.Add(row with { Upper = terms.Sum() + 0.01 * terms.Sum(Math.Abs) });
            }
            Assert.AreEqual(LpStatus.Optimal, program.Program.Solve(), $"seed {seed}");
            Assert.IsTrue(program.Program.Refine(), $"seed {seed}");
            program.CheckPoint(1e-10);
            double known = program.Columns.Zip(point, (column, value) => column.Cost * value).Sum();
            Assert.IsLessThanOrEqualTo(known, program.Program.Objective, $"seed {seed}");
        }
    }

    [TestMethod]
    public void RoundedEquationsOfUnrelatedMagnitudesAreNotRefuted()
    {
        int failures = 0;
        for (int seed = 0; seed < 1000; seed++)
        {
            var random = new Random(seed);
            var program = new LinearProgram();
            double[] point = [.. Enumerable.Range(0, 20).Select(_ => 5.0 * random.Next(3))];
            foreach (double _ in point) program.AddColumn(0, 10, random.Next(-9, 10));
            for (int i = 0; i < 18; i++)
            {
                int[] columns = [.. Enumerable.Range(0, point.Length).Where(_ => random.Next(5) == 0)];
                double[] coefficients = [.. columns.Select(_ => AnyMagnitude(random))];
                double side = columns.Zip(coefficients, (j, a) => a * point[j]).Sum();
                program.AddRow(columns, coefficients, i % 2 == 0 ? side : -Infinity, side);
            }
            var status = program.Solve();
            if (status == LpStatus.Failed) failures++;
            else Assert.AreEqual(LpStatus.Optimal, status, $"seed {seed}");
        }
        Assert.IsLessThan(5, failures);
    }

    [TestMethod]
    [DataRow(2e9)]
    [DataRow(1e13)]
    [DataRow(4e18)]
    public void HugeBoundsMatterOnlyWhereTheyBind(double huge)
    {
        int binding = 0;
        for (int seed = 0; seed < 500; seed++)
        {
            var open = new RandomPrograms(seed) { Stray = 0.03 }.Program(20, 25);
            var boxed = open.ColdCopy();
            foreach (var (j, column) in open.Columns.Index())
            {
                boxed.SetBounds(j, Math.Max(column.Lower, -huge), Math.Min(column.Upper, huge));
            }
            var status = open.SolveAndCheck();
            var expected = status == LpStatus.Unbounded ? LpStatus.Optimal : status;
            var actual = boxed.Program.Solve();
            // At such an optimum, the small sides of the rows lie below the values' precision.
            if (actual == LpStatus.Failed && status == LpStatus.Unbounded && huge > 1e16) continue;
            Assert.AreEqual(expected, actual, $"seed {seed}");
            if (status == LpStatus.Optimal) Assert.AreEqual(open.Program.Objective, boxed.Program.Objective, 1e-4);
            if (status != LpStatus.Unbounded) continue;
            Assert.IsLessThan(-1e-3 * huge, boxed.Program.Objective);
            binding++;
        }
        Assert.IsGreaterThan(20, binding);
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(3)]
    [DataRow(1000)]
    public void DegenerateAssignmentsAreSolvedInFewPivots(int costs)
    {
        var program = new RandomPrograms(costs).Assignment(60, costs);
        Assert.AreEqual(LpStatus.Optimal, program.SolveAndCheck());
        Assert.AreEqual(Math.Round(program.Program.Objective), program.Bound(program.Program.Duals()), 1e-9);
        Assert.IsLessThan(1000, program.Program.Iterations);
    }

    [TestMethod]
    public void BealesProgramDoesNotCycle()
    {
        var program = new CheckedProgram();
        for (int j = 0; j < 4; j++) program.Add(new Column(0, Infinity, 0));
        program.Add(new Row([0, 1, 2, 3], [0.25, -60, -0.04, 9], -Infinity, 0));
        program.Add(new Row([0, 1, 2, 3], [0.5, -90, -0.02, 3], -Infinity, 0));
        program.Add(new Row([2], [1], -Infinity, 1));
        program.SolveAndCheck();
        // New costs at a feasible point go to the primal method, for which the example was made.
        foreach (var (j, cost) in new[] { -0.75, 150, -0.02, 6 }.Index()) program.SetCost(j, cost);
        Assert.AreEqual(LpStatus.Optimal, program.SolveAndCheck());
        Assert.AreEqual(-0.05, program.Program.Objective, 1e-12);
    }

    [TestMethod]
    public void OneLongStepFlipsManyBounds()
    {
        var program = new CheckedProgram();
        for (int j = 0; j < 100; j++) program.Add(new Column(0, 1, j + 1));
        program.Add(new Row([.. Enumerable.Range(0, 100)], [.. Enumerable.Repeat(1.0, 100)], 50.5, Infinity));
        Assert.AreEqual(LpStatus.Optimal, program.SolveAndCheck());
        Assert.AreEqual(1, program.Program.Iterations);
        Assert.AreEqual(51, program.Program.Dual(0), 1e-9);
    }

    [TestMethod]
    public void EmptyProgramsAndEmptyRangesAreAnswered()
    {
        var program = new LinearProgram();
        Assert.AreEqual(LpStatus.Optimal, program.Solve());
        int column = program.AddColumn(2, 1, 1);
        Assert.AreEqual(LpStatus.Infeasible, program.Solve());
        Assert.IsTrue(program.FarkasRay.IsEmpty);
        program.SetBounds(column, 1, 2);
        Assert.AreEqual(LpStatus.Optimal, program.Solve());
        Assert.AreEqual(1, program.Objective);
        program.AddRow([], [], 1, 2);
        Assert.AreEqual(LpStatus.Infeasible, program.Solve());
    }

    [TestMethod]
    public void BadInputIsRefusedAndChangesNothing()
    {
        var program = new LinearProgram();
        int column = program.AddColumn(0, 5, 1);
        int row = program.AddRow([column], [1], 2, 9);
        program.Solve();
        Assert.Throws<ArgumentException>(() => program.AddColumn(0, 1, double.NaN));
        Assert.Throws<ArgumentException>(() => program.SetBounds(column, double.NaN, 1));
        Assert.Throws<ArgumentException>(() => program.AddRow([column + 1], [1], 0, 1));
        Assert.Throws<ArgumentException>(() => program.AddRow([column], [Infinity], 0, 1));
        Assert.Throws<ArgumentException>(() => program.RemoveRows([row]));
        Assert.AreEqual(LpStatus.Optimal, program.Solve());
        Assert.AreEqual(2, program.Objective);
    }

    private static double AnyMagnitude(Random random) => random.Next(-9, 10) * Math.Pow(10, random.Next(-6, 12));
}
