using Isomer.Modeling;
using Isomer.Presolve;
using Isomer.Search;
using Isomer.Solving;
using Isomer.Tests.Support;

namespace Isomer.Tests.Search;

/// <summary>Each way to optimise, by itself, on random weighted models whose optimum brute force knows.</summary>
[TestClass]
public sealed class OptimisationTests
{
    [TestMethod]
    public void CoresProveTheOptimumAndNeverOverstateTheBound()
    {
        long relaxed = 0;
        ForEachModel(200, (model, solutions, context) =>
        {
            long optimum = solutions.Min(values => model.Objective!.Cost.ValueIn(values));
            if (context.Model.Objective!.Terms.Length == 0) return;
            for (var first = new TreeSearch(context); context.Incumbent.Solution is null;) first.Run(1);
            var cores = new CoreSearch(context);
            while (cores.Run(200) == SearchOutcome.Unfinished)
                Assert.IsLessThanOrEqualTo(optimum, context.Incumbent.Bound);
            Assert.AreEqual(optimum, context.Incumbent.Cost);
            relaxed += cores.Statistics.Cores;
        });
        Assert.IsGreaterThan(0, relaxed);
    }

    [TestMethod]
    public void EveryProfileProvesTheOptimumWhileSharingClauses()
    {
        long imported = 0;
        ForEachModel(150, (model, solutions, context) =>
        {
            var links = new KernelLinks(new ClauseExchange());
            var profiles =
                Enumerable.Range(0, 7).Select(number => SearchProfile.For(number) with { RestartFactor = 0 });
            TreeSearch[] kernels = [.. profiles.Select(profile => new TreeSearch(context, null, profile, links))];
            for (int turn = 0; kernels[turn % kernels.Length].Run(100) == SearchOutcome.Unfinished;) turn++;
            Assert.AreEqual(solutions.Min(values => model.Objective!.Cost.ValueIn(values)), context.Incumbent.Cost);
            imported += kernels.Sum(kernel => kernel.Statistics.ImportedClauses);
        });
        Assert.IsGreaterThan(0, imported);
    }

    [TestMethod]
    public void LocalSearchFindsASolutionOfALooseModel()
    {
        var (models, solved) = (0, 0);
        ForEachModel(100, (_, _, context) =>
        {
            var model = context.Model with
            {
                Constraints =
                [.. context.Model.Constraints.Where(
                    constraint => constraint is not Linear { Relation: Relation.Equal })]
            };
            var loose = new SearchContext(
                model, new Incumbent(null, values => SolutionChecker.FindViolation(model, values) is null));
            new LocalSearchWorker(loose).Run(1_000_000);
            (models, solved) =
                (models + 1, solved + (loose.Incumbent is { Solution: not null, WantsMore: true } ? 1 : 0));
        });
        Assert.IsGreaterThan(0.9 * models, solved);
    }

    [TestMethod]
    [DataRow(2)]
    [DataRow(8)]
    public void ThreadsAgreeWithBruteForce(int threads) => Seeds.ForEach(50, random =>
    {
        var model = RandomModel(random);
        var options = new SolverOptions { Threads = threads, Tuning = Tunings.Shrunk };
        Oracle.For(model).Verify(options);
        Oracle.For(model with { Objective = null }).Verify(options with { SolutionLimit = random.Next(2) });
    });

    private static void ForEachModel(int count, Action<Model, List<long[]>, SearchContext> check) =>
        Seeds.ForEach(count, random =>
    {
        var model = RandomModel(random);
        if (Oracle.For(model).Solutions is not { Count: > 0 } solutions) return;
        var presolved = Presolver.Run(model)!;
        var incumbent = new Incumbent(presolved.Model.Objective, values =>
        {
            Assert.IsNull(SolutionChecker.FindViolation(model, presolved.Restore(values)));
            return true;
        });
        check(model, solutions, new SearchContext(presolved.Model, incumbent));
    });

    private static Model RandomModel(Random random)
    {
        var builder = new ModelBuilder();
        var variables = Seeds.Many(
            9, () => builder.NewVariable(IntSet.Range(random.Pick(0, 0, -1), random.Pick(1, 1, 1, 2, 2, 6))));
        Condition AnyCondition() =>
            random.Pick(variables).Compare(random.Pick(Enum.GetValues<Comparison>()), random.Between(0, 1));
        long[] Weights(int count, int largest) => Seeds.Many(count, () => (long)random.Between(-largest, largest));
        for (int i = 0; i < 14; i++) builder.Add(new Clause(Seeds.Many(random.Between(2, 4), AnyCondition)));
        for (int i = 0; i < 4; i++)
            builder.Add(Linear.Of(Weights(4, 3), Seeds.Many(4, () => random.Pick(variables)), Relation.AtMost, 2));
        var exclusive = Seeds.Many(random.Next(6), () => random.Pick(variables).Compare(Comparison.AtLeast, 1));
        foreach (var (i, first) in exclusive.Index())
            foreach (var second in exclusive[..i]) builder.Add(new Clause(!first, !second));
        foreach (var x in variables) builder.Show(x);
        var cost = builder.NewVariable(IntSet.Range(-40, 40));
        builder.Add(Linear.Of([.. Weights(variables.Length, 7), -1], [.. variables, cost], Relation.Equal, 3));
        builder.Objectives.Add(new Objective(random.Chance(0.5) ? cost : -cost));
        return builder.Build();
    }
}
