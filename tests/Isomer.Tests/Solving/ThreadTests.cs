using Isomer.Modeling;
using Isomer.Search;
using Isomer.Solving;
using Isomer.Tests.Support;

namespace Isomer.Tests.Solving;

/// <summary>The jobs of threads, and the search trees that they divide.</summary>
[TestClass]
public sealed class ThreadTests
{
    [TestMethod]
    public void FreeThreadsSolveWhatTheAnnotationCannot()
    {
        var solver = new Solver(Queens(40, VariableSelection.InputOrder), new SolverOptions { Threads = 2 })
        {
            OnSolution = solution => Assert.AreNotEqual("annotated search", solution.Finder),
        };
        solver.Solve();
        Assert.AreEqual(1, solver.Statistics.Workers.Sum(worker => worker.Solutions));
        Assert.Contains("annotated search", solver.Statistics.Workers.Select(worker => worker.Name));
    }

    [TestMethod]
    public void TheAnnotatedThreadFindsTheAnnotationsFirstSolution()
    {
        var model = Queens(8, VariableSelection.InputOrder);
        var context = new SearchContext(model, new Incumbent(null, _ => false)) { IgnoresAnnotations = true };
        var seats = new Team(Plan.Merge(context)) { HasAnnotatedThread = true }.Seat(thread: 3, threads: 4);
        new Portfolio(context, seats).Run(null);
        Assert.AreEqual("1 5 8 6 3 7 2 4", string.Join(' ', context.Incumbent.Solution![1..]));
    }

    [TestMethod]
    [DataRow(2)]
    [DataRow(5)]
    public void ThreadsListEachOfTheQueensOnce(int threads)
    {
        HashSet<string> found = [];
        var options = new SolverOptions { SolutionLimit = 0, Threads = threads };
        var solver = new Solver(Queens(10, VariableSelection.FirstFail), options)
        {
            OnSolution = solution => Assert.IsTrue(found.Add(string.Join(' ', solution.Values))),
        };
        Assert.AreEqual(SearchOutcome.Exhausted, solver.Solve());
        Assert.HasCount(724, found);
        Assert.IsGreaterThan(0, solver.Statistics.ClosedCubes);
    }

    [TestMethod]
    public void ADividedListingHasEachProjectedSolutionOnce()
    {
        int cubes = 0;
        Seeds.ForEach(150, random =>
        {
            var model = ListingModels.Draw(random);
            List<string> found = [];
            var incumbent = new Incumbent(null, values =>
            {
                found.Add(Shown(values));
                return true;
            });
            var tuning = Tunings.ShrunkWith(
                (nameof(Tuning.SolutionsPerEpoch), random.Between(1, 4)),
                (nameof(Tuning.ConflictsBeforeSplit), random.Next(3)),
                (nameof(Tuning.LossWithoutLearning), random.Pick(0, 0.5, 3, 1000)));
            var context = new SearchContext(model, incumbent) { IsEnumerating = true, Tuning = tuning };
            var team = new Team(Plan.Merge(context));
            int threads = random.Between(2, 6);
            var jobs = Enumerable.Range(0, threads).Select(thread => new ThreadJob(thread, threads));
            Interleave(random, [.. jobs.Select(team.BuildKernel)]);

            CollectionAssert.AreEquivalent(Oracle.For(model).Solutions.Select(Shown).Distinct().ToList(), found);
            cubes += Math.Max(0, team.ClosedCubes - 1);

            string Shown(long[] values) => string.Join(' ', model.Shown.Select(x => values[x]));
        });
        Assert.IsGreaterThan(150, cubes);
    }

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void KernelsThatDivideTheTreeProveTheOptimum(bool hasOnlyDividers)
    {
        int cubes = 0;
        var queens = Queens(6, VariableSelection.FirstFail);
        var permutation = queens with { Constraints = [queens.Constraints[1]] };
        var permutations = Oracle.For(permutation).Solutions;
        Affine[] rows = [.. Enumerable.Range(1, 6).Select(x => new Affine(x, 1, 0))];
        Seeds.ForEach(60, random =>
        {
            var builder = new ModelBuilder(permutation);
            var cost = builder.NewVariable(IntSet.Range(-2000, 2000));
            var equation = Linear.Of(Seeds.Many(6, () => (long)random.Between(-3, 3)), rows, Relation.Equal, 0);
            long[] weights = Seeds.Many(6, () => (long)random.Between(-50, 50));
            builder.Add(equation);
            builder.Add(Linear.Of([.. weights, -1], [.. rows, cost], Relation.Equal, 0));
            builder.Objectives.Add(new Objective(cost));
            var model = builder.Build();
            var tuning = Tunings.ShrunkWith((nameof(Tuning.ConflictsBeforeSplit), random.Next(2)));
            var context = new SearchContext(model, new Incumbent(model.Objective, _ => true)) { Tuning = tuning };
            var team = new Team(Plan.Merge(context));
            var jobs = Enumerable.Range(0, 10).Select(thread => new ThreadJob(thread, 10));
            jobs = hasOnlyDividers ? jobs.Where(team.DividesTree) : jobs.Take(random.Between(2, 5));
            Interleave(random, [.. jobs.Select(team.BuildKernel)]);

            long? optimum = permutations
                .Where(values => SolutionChecker.Holds(equation, values))
                .Min(values => (long?)weights.Zip(values[1..], (weight, value) => weight * value).Sum());
            Assert.AreEqual(optimum, context.Incumbent.Cost);
            cubes += team.ClosedCubes;
        });
        Assert.IsGreaterThan(20, cubes);
    }

    [TestMethod]
    public void AListingOnThreadsAgreesWithBruteForce() => Seeds.ForEach(60, random =>
    {
        var options = new SolverOptions
        {
            SolutionLimit = 0,
            Threads = random.Between(2, 4),
            FreeSearch = random.Chance(0.5),
            Tuning = Tunings.Draw(random),
        };
        Oracle.For(ListingModels.Draw(random)).Verify(options);
    });

    [TestMethod]
    public void ALimitOnSolutionsHoldsOnThreads()
    {
        int count = 0;
        var options = new SolverOptions { SolutionLimit = 100, Threads = 3 };
        var solver = new Solver(Queens(10, VariableSelection.FirstFail), options) { OnSolution = _ => count++ };
        Assert.AreEqual(SearchOutcome.Unfinished, solver.Solve());
        Assert.AreEqual(100, count);
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    [DataRow(3)]
    [DataRow(4)]
    [DataRow(8)]
    [DataRow(32)]
    public void EachJobHasAThread(int threads)
    {
        ThreadJob[] jobs = [.. Enumerable.Range(0, threads).Select(thread => new ThreadJob(thread, threads))];
        Assert.AreEqual(1, jobs.Count(job => job.HasRelaxation));
        Assert.AreEqual(1, jobs.Count(job => job.HasCores));
        Assert.AreEqual(threads > 1, jobs.Any(job => job.LeadsHeuristics));
        Assert.AreEqual(threads >= 8, jobs.Count(job => job.DividesTree(Tuning.Default)) > 1);
    }

    [TestMethod]
    public void CopiesOfAHeuristicClaimTheShareOfTheBestUnlessTheyWait()
    {
        var copies = new Copies(threads: 3);
        IWorker[] workers = [copies.Add(0, new Idler(5)), copies.Add(1, new Idler(0.1)), copies.Add(2, new Idler(0))];
        CollectionAssert.AreEqual(new[] { 5.0, 5, 0 }, Array.ConvertAll(workers, worker => worker.Share));
        workers[0].Run(1);
        Assert.AreEqual(0.1, workers[1].Share);
    }

    [TestMethod]
    public void ASearchThatCannotBeSharedSaysSo()
    {
        List<string> lines = [];
        var model = Solve.Read("var 0.0..1.0: f :: output_var; constraint float_lin_eq([3.0], [f], 1.0); "
            + "var 0.0..1.0: g; var 0.0..1.0: h; constraint float_times(g, g, h); solve satisfy;").Model;
        new Solver(model, new SolverOptions { SolutionLimit = 2, Threads = 2 }) { Log = lines.Add }.Solve();
        Assert.Contains("listing solutions with floats runs on one thread", lines);
    }

    /// <summary>Gives kernels very short turns in a random order, until one of them ends the search.</summary>
    private static void Interleave(Random random, TreeSearch[] kernels)
    {
        var outcome = SearchOutcome.Unfinished;
        while (outcome == SearchOutcome.Unfinished) outcome = random.Pick(kernels).Run(random.Between(1, 60));
        Assert.AreEqual(SearchOutcome.Exhausted, outcome);
    }

    private static Model Queens(int size, VariableSelection selection)
    {
        var builder = new ModelBuilder();
        var rows = Seeds.Many(size, () => builder.NewVariable(IntSet.Range(1, size)));
        Array.ForEach(rows, builder.Show);
        for (int slope = -1; slope <= 1; slope++)
            builder.Add(new AllDifferent([.. rows.Select((row, column) => row + (slope * column))]));
        builder.Search = new SearchPlan([new IntegerPhase(rows, selection, ValueChoice.Min)]);
        return builder.Build();
    }

    private sealed record Idler(double Share) : IWorker
    {
        public long Work => 0;

        public SearchOutcome Run(long budget) => SearchOutcome.Retired;
    }
}
