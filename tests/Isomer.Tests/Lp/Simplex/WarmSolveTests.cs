using Isomer.Lp.Simplex;

namespace Isomer.Tests.Lp.Simplex;

[TestClass]
public sealed class WarmSolveTests
{
    [TestMethod]
    [DataRow(400, 8)]
    [DataRow(40, 50)]
    public void WarmSolvesAgreeWithColdOnesAfterAnyChange(int programs, int size)
    {
        var seen = new HashSet<LpStatus>();
        int restores = 0;
        for (int seed = 0; seed < programs; seed++)
        {
            var source = new RandomPrograms(seed) { Stray = 0.3 / size, Boxed = seed % 2 == 0 };
            var warm = source.Program(size, source.Random.Next(size));
            var snapshot = new Snapshot();
            for (int round = 0; round < 40; round++)
            {
                for (int changes = source.Random.Next(4); changes > 0; changes--) Change(warm, source);
                if (source.Random.Next(4) == 0) warm.Program.SaveBasis(snapshot);
                else if (source.Random.Next(2) == 0 && warm.Program.RestoreBasis(snapshot)) restores++;
                if (source.Random.Next(3) == 0)
                {
                    warm.Program.Solve(iterationLimit: source.Random.Next(3));
                    continue;
                }
                var cold = warm.ColdCopy();
                var status = warm.SolveAndCheck();
                seen.Add(status);
                Assert.AreEqual(cold.Program.Solve(), status);
                if (status == LpStatus.Optimal) Assert.AreEqual(cold.Program.Objective, warm.Program.Objective, 1e-6);
            }
        }
        Assert.HasCount(3, seen);
        Assert.IsGreaterThan(programs, restores);
    }

    [TestMethod]
    public void SolvesThatLimitsInterruptMakeTheSamePivots()
    {
        int interruptions = 0;
        for (int seed = 0; seed < 200; seed++)
        {
            var whole = new RandomPrograms(seed) { Stray = 0.01 }.Program(30, 40);
            var pieces = whole.ColdCopy();
            var expected = whole.SolveAndCheck();
            var status = pieces.Program.Solve(cancellation: new CancellationToken(canceled: true));
            for (; status == LpStatus.Limit; interruptions++)
            {
                long before = pieces.Program.Iterations;
                status = seed % 2 == 0 ? pieces.Program.Solve(iterationLimit: 1) : pieces.Program.Solve(workLimit: 0);
                Assert.IsLessThanOrEqualTo(before + 1, pieces.Program.Iterations);
            }
            Assert.AreEqual(expected, pieces.Check(status));
            Assert.AreEqual(whole.Program.Iterations, pieces.Program.Iterations);
        }
        Assert.IsGreaterThan(2000, interruptions);
    }

    [TestMethod]
    public void DualsProveTheCutoffAndRiseWithEachPivot()
    {
        int cutoffs = 0;
        for (int seed = 0; seed < 200; seed++)
        {
            var solved = new RandomPrograms(seed) { Stray = 0, Boxed = true }.Program(40, 30);
            solved.SolveAndCheck();
            double optimum = solved.Program.Objective, bound = double.NegativeInfinity;
            var program = solved.ColdCopy();
            LpStatus status;
            while ((status = program.Program.Solve(iterationLimit: 1, cutoff: optimum - 3)) == LpStatus.Limit)
            {
                double next = program.Bound(program.Program.Duals());
                Assert.IsGreaterThan(bound - 1e-3, next);
                bound = next;
            }
            if (status == LpStatus.Cutoff) cutoffs++;
            Assert.IsGreaterThan(optimum - 3 - 1e-9, program.Bound(program.Program.Duals()));
            Assert.AreEqual(LpStatus.Optimal, program.Check(program.Program.Solve(cutoff: optimum + 1e-6)));
        }
        Assert.IsGreaterThan(100, cutoffs);
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void LongDivesStayAccurateAndAllocateNothing(bool keepsPerturbation)
    {
        var source = new RandomPrograms(1);
        var assignment = source.Assignment(12, 5);
        var program = assignment.Program;
        program.KeepsPerturbation = keepsPerturbation;
        int allocatingSolves = 0;
        for (int round = 0; round < 3000; round++)
        {
            for (int change = 0; change < 10; change++)
            {
                int kind = source.Random.Next(60);
                assignment.SetBounds(source.Random.Next(144), kind == 0 ? 1 : 0, kind > 35 ? 0 : 1);
            }
            long before = GC.GetAllocatedBytesForCurrentThread();
            var status = program.Solve();
            if (GC.GetAllocatedBytesForCurrentThread() > before) allocatingSolves++;
            if (!keepsPerturbation || status != LpStatus.Optimal) assignment.Check(status);
            else Assert.AreEqual(program.Objective, assignment.Bound(program.Duals()), 1e-3);
        }
        Assert.IsGreaterThan(3000, program.Iterations);
        // Buffers grow a few times before they have their final size.
        Assert.IsLessThan(60, allocatingSolves);
    }

    [TestMethod]
    [DataRow(1e6)]
    [DataRow(1e12)]
    public void ABigMRowThatComesLateStillBinds(double big)
    {
        var program = new LinearProgram();
        int cheap = program.AddColumn(0, 100, 1), dear = program.AddColumn(0, 100, 2);
        int open = program.AddColumn(0, 1, 0);
        for (int demand = 1; demand <= 5; demand++) program.AddRow([cheap, dear], [1, 1], demand, 200);
        program.Solve();
        program.AddRow([cheap, open], [1, -big], double.NegativeInfinity, 0);
        program.SetBounds(open, 0, 0);
        Assert.AreEqual(LpStatus.Optimal, program.Solve());
        Assert.AreEqual(10, program.Objective, 1e-9);
    }

    [TestMethod]
    public void ARestoredBasisIsOptimalWithoutAPivot()
    {
        var assignment = new RandomPrograms(2).Assignment(15, 100);
        var program = assignment.Program;
        assignment.SolveAndCheck();
        var snapshot = new Snapshot();
        program.SaveBasis(snapshot);
        long pivotsAtRoot = program.Iterations;
        foreach (int column in Enumerable.Range(0, 225).Where(j => program.Value(j) > 0.5).ToArray())
        {
            assignment.SetBounds(column, 0, 0);
            assignment.SolveAndCheck();
            assignment.SetBounds(column, 0, 1);
            Assert.IsTrue(program.RestoreBasis(snapshot));
            Assert.AreEqual(1, program.Value(column), 1e-9);
            Assert.AreEqual(LpStatus.Optimal, assignment.Check(program.Solve(iterationLimit: 0)));
        }
        Assert.IsGreaterThan(pivotsAtRoot, program.Iterations);
        program.AddRow([0], [1], 0, 1);
        Assert.IsFalse(program.RestoreBasis(snapshot));
    }

    [TestMethod]
    public void RowsOfTheInverseIsolateTheirBasicVariableAlsoAfterRowsAreRemoved()
    {
        for (int seed = 0; seed < 100; seed++)
        {
            var source = new RandomPrograms(seed) { Stray = 0, Boxed = true };
            var program = source.Program(20, 20);
            var lp = program.Program;
            program.Add(new CheckedProgram.Row([0, 1], [1000, 1], -1e5, 1e5));
            program.SolveAndCheck();
            program.RemoveRows([.. Enumerable.Range(0, 20).Where(i => i % 2 == 0 && lp.IsRowBasic(i))]);
            program.Check(LpStatus.Optimal);
            for (int position = 0; position < lp.RowCount; position++)
            {
                int basic = lp.BasicVariable(position);
                var multipliers = lp.InverseRow(position).ToArray();
                foreach (var (j, sum) in program.Combine(multipliers).Index().Where(entry => lp.IsBasic(entry.Index)))
                {
                    Assert.AreEqual(j == basic ? 1 : 0, sum, 1e-8);
                }
                foreach (int i in Enumerable.Range(0, lp.RowCount).Where(lp.IsRowBasic))
                {
                    Assert.AreEqual(~i == basic ? 1 : 0, multipliers.Where(y => y.Index == i).Sum(y => y.Value), 1e-8);
                }
            }
            Assert.AreEqual(LpStatus.Optimal, program.Check(lp.Solve(iterationLimit: 0)));
        }
    }

    private static void Change(CheckedProgram program, RandomPrograms source)
    {
        var random = source.Random;
        int column = random.Next(program.Columns.Count), row = random.Next(program.Rows.Count);
        switch (random.Next(16))
        {
            case 0:
                program.Add(source.Column());
                break;
            case 1 or 2:
                program.Add(source.Row(program));
                break;
            case 3:
                var basic = Enumerable.Range(0, program.Rows.Count).Where(program.Program.IsRowBasic);
                program.RemoveRows([.. basic.Where(_ => random.Next(4) == 0)]);
                break;
            case 4 or 5:
                program.SetCost(column, source.Cost());
                break;
            case 6 or 7 or 8 when program.Rows.Count > 0:
                var sides = source.RowBounds(program.Rows[row]);
                program.SetRowBounds(row, sides.Lower, sides.Upper);
                break;
            default:
                var bounds = source.ColumnBounds(column);
                program.SetBounds(column, bounds.Lower, bounds.Upper);
                break;
        }
    }
}
