using Isomer.Engine;
using Isomer.Modeling;
using Isomer.Presolve;
using Isomer.Search;
using Isomer.Tests.Support;

namespace Isomer.Tests.Engine;

/// <summary>The kernel alone, with a tuning under which it restarts, reduces its clauses and probes early.</summary>
[TestClass]
public sealed class LearningTests
{
    private readonly List<KernelStatistics> kernels = [];

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void ListsEachPlacementOfNineQueensOnce(bool hidesAQueen)
    {
        var builder = new ModelBuilder();
        var queens = Seeds.Many(9, () => builder.NewVariable(IntSet.Range(1, 9)));
        for (int slope = -1; slope <= 1; slope++)
            builder.Add(new AllDifferent([.. queens.Select((queen, row) => queen + (slope * row))]));
        foreach (var queen in queens.Skip(hidesAQueen ? 1 : 0)) builder.Show(queen);
        var solutions = Exhaust(builder);
        Assert.HasCount(352, solutions);
        Assert.HasCount(352, solutions.DistinctBy(values => string.Join(' ', values)));
    }

    [TestCleanup]
    public void RequireRestartsAndReductions()
    {
        var total = KernelStatistics.Sum(kernels);
        Assert.IsGreaterThan(0, total.Restarts);
        Assert.IsGreaterThan(0, total.Reductions);
    }

    [TestMethod]
    public void KnapsackOptimaEqualDynamicProgramming() => Seeds.ForEach(6, random =>
    {
        const int Items = 17, Capacity = 2000;
        long[] weights = Seeds.Many(Items, () => (long)random.Between(100, 400)),
            profits = [.. weights.Select(weight => weight + random.Next(60))];
        long[] best = new long[Capacity + 1];
        foreach (var (weight, profit) in weights.Zip(profits))
            for (long room = Capacity; room >= weight; room--)
                best[room] = Math.Max(best[room], best[room - weight] + profit);

        var builder = new ModelBuilder();
        var (taken, total) =
            (Seeds.Many(Items, () => builder.NewVariable(IntSet.Boolean)), builder.NewVariable(IntSet.All));
        builder.Add(Linear.Of(weights, taken, Relation.AtMost, Capacity));
        builder.Add(Linear.Of([.. profits, -1], [.. taken, total], Relation.Equal, 0));
        builder.Objectives.Add(new Objective(-total));
        Assert.AreEqual(best[Capacity], total.ValueIn(Exhaust(builder)[^1]));
    });

    [TestMethod]
    public void SchedulesOnAHugeHorizonEqualTheBestPermutation() => Seeds.ForEach(6, random =>
    {
        var jobs = Seeds.Many(8,
            () => (Release: random.NextInt64(3_000_000_000), Length: random.NextInt64(1, 1_000_000_000),
                Weight: random.NextInt64(1, 9)));
        long Best(int left, long now) =>
            left == 0 ? 0 : Enumerable.Range(0, jobs.Length).Where(job => (left >> job & 1) == 1).Min(job =>
            (jobs[job].Weight * Math.Max(now, jobs[job].Release))
                + Best(left ^ (1 << job), Math.Max(now, jobs[job].Release) + jobs[job].Length));

        var builder = new ModelBuilder();
        Affine[] starts = [.. jobs.Select(job => builder.NewVariable(IntSet.Range(job.Release, 20_000_000_000)))];
        for (int i = 0; i < jobs.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                var isBefore = builder.NewVariable(IntSet.Boolean).IsTrue;
                builder.Add(Linear.Difference(
                    starts[i], starts[j], Relation.AtMost, -jobs[i].Length) with
                { Guard = isBefore });
                builder.Add(Linear.Difference(
                    starts[j], starts[i], Relation.AtMost, -jobs[j].Length) with
                { Guard = !isBefore });
            }
        }
        var cost = builder.NewVariable(IntSet.All);
        builder.Add(Linear.Of([.. jobs.Select(job => job.Weight), -1], [.. starts, cost], Relation.Equal, 0));
        builder.Objectives.Add(new Objective(cost));
        Assert.AreEqual(Best((1 << jobs.Length) - 1, 0), cost.ValueIn(Exhaust(builder)[^1]));
        Assert.IsGreaterThan(0, KernelStatistics.Sum(kernels).RecycledLiterals);
    });

    [TestMethod]
    public void APlantedSolutionSurvivesAllLearning() => Seeds.ForEach(10, random =>
    {
        var builder = new ModelBuilder();
        var variables =
            Seeds.Many(24, () =>
                builder.NewVariable(IntSet.Of(Enumerable.Range(0, 14).Where(v => v % 5 != 3).Select(v => (long)v))));
        long[] planted = [0, .. variables.Select(_ => random.Pick(0L, 1, 2, 4, 5, 6, 7, 9, 10, 11, 12))];
        Affine Any() => random.Pick(variables);
        Condition AnyCondition() => Any().Compare(random.Pick(Enum.GetValues<Comparison>()), random.Between(1, 12));
        for (int added = 0; added < 420;)
        {
            Constraint constraint = random.Next(20) switch
            {
                0 => new AllDifferent(Seeds.Many(5, Any)),
                1 => new Cumulative(
                    Seeds.Many(5, () => new Job(Any(), Affine.Constant(3), Affine.Constant(1))), Affine.Constant(2)),
                < 8 => Linear.Of([2, -1, random.Pick(-1, 1)], Seeds.Many(3, Any),
                    random.Pick(Relation.AtMost, Relation.NotEqual), 8) with
                { Guard = AnyCondition() },
                _ => new Clause(Seeds.Many(3, AnyCondition)),
            };
            if (!SolutionChecker.Holds(constraint, planted)) continue;
            builder.Add(constraint);
            added++;
        }
        foreach (var x in variables.Take(4)) builder.Show(x);
        Assert.ContainsSingle(values => values.AsSpan(1, 4).SequenceEqual(planted.AsSpan(1, 4)), Exhaust(builder));
    });

    [TestMethod]
    public void AWarmSearchAllocatesOnlyToGrowItsArrays()
    {
        // Thirty jobs that overfill their horizon, which takes this kernel far longer to prove than the test runs.
        var builder = new ModelBuilder();
        var starts = Seeds.Many(30, () => builder.NewVariable(IntSet.Range(0, 70)));
        builder.Add(new Cumulative(
            [.. starts.Select((start, i) => new Job(start, Affine.Constant(4 + (i % 3)), Affine.Constant(1)))],
            Affine.Constant(2)));
        builder.Add(new AllDifferent(starts));
        builder.Add(Linear.Of([.. starts.Select(_ => 1L)], starts, Relation.AtMost, 1000));
        builder.Add(new Element(builder.NewVariable(IntSet.Range(1, 29)), starts[1..], starts[0] + 5));
        var model = Presolver.Run(builder.Build())!.Model;
        // A clause database that is soon at its largest.
        var tuning = Tuning.With((nameof(Tuning.LargestClauseLimit), 1000), (nameof(Tuning.FirstClauseLimit), 1000));
        var search = new TreeSearch(new SearchContext(model, new Incumbent(null, _ => true)) { Tuning = tuning });
        kernels.Add(search.Statistics);
        search.Run(12_000_000);

        const int Slices = 50;
        int allocating = 0;
        long conflicts = search.Statistics.Conflicts;
        for (int slice = 0; slice < Slices; slice++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            var outcome = search.Run(150_000);
            if (GC.GetAllocatedBytesForCurrentThread() > before) allocating++;
            Assert.AreEqual(SearchOutcome.Unfinished, outcome);
        }
        Assert.IsGreaterThan(5 * Slices, search.Statistics.Conflicts - conflicts);
        Assert.IsLessThan(Slices / 5, allocating);
    }

    private List<long[]> Exhaust(ModelBuilder builder)
    {
        var model = builder.Build();
        var presolved = Presolver.Run(model)!;
        List<long[]> solutions = [];
        var incumbent = new Incumbent(presolved.Model.Objective, values =>
        {
            solutions.Add(presolved.Restore(values));
            Assert.IsNull(SolutionChecker.FindViolation(model, solutions[^1]));
            return true;
        });
        // A greedy dive would find these optima before the kernel has learnt much.
        var tuning = Tunings.ShrunkWith((nameof(Tuning.ConflictsPerGreedyDive), 0));
        var search = new TreeSearch(new SearchContext(presolved.Model, incumbent) { Tuning = tuning });
        kernels.Add(search.Statistics);
        Assert.AreEqual(SearchOutcome.Exhausted, search.Run(Limits.Value));
        return solutions;
    }
}
