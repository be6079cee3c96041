using Isomer.Modeling;
using Isomer.Solving;
using Isomer.Tests.Support;

namespace Isomer.Tests.Search;

[TestClass]
public sealed class EnumerationTests
{
    [TestMethod]
    public void EachProjectedSolutionIsListedOnce() => Seeds.ForEach(200, random =>
    {
        var model = ListingModels.Draw(random);
        var tuning = Tunings.ShrunkWith(
            (nameof(Tuning.SolutionsPerEpoch), random.Between(1, 4)),
            (nameof(Tuning.LossWithoutLearning), random.Pick(0, 0.5, 3, 1000)));
        var options = new SolverOptions { SolutionLimit = 0, FreeSearch = random.Chance(0.3), Tuning = tuning };
        Oracle.For(model).Verify(options);
    });

    [TestMethod]
    public void QueensAreListedMostlyWithoutLearning()
    {
        var builder = new ModelBuilder();
        var rows = Seeds.Many(10, () => builder.NewVariable(IntSet.Range(1, 10)));
        Array.ForEach(rows, builder.Show);
        for (int slope = -1; slope <= 1; slope++)
            builder.Add(new AllDifferent([.. rows.Select((row, column) => row + (slope * column))]));
        builder.Search = new SearchPlan([new IntegerPhase(rows, VariableSelection.FirstFail, ValueChoice.Min)]);
        var (count, statistics) = List(builder.Build());
        Assert.AreEqual(724, count);
        Assert.IsLessThan(statistics.Kernel.Conflicts / 2, statistics.Kernel.LearntClauses);
    }

    [TestMethod]
    public void ThePathStaysShortThroughAWideDomain()
    {
        var builder = new ModelBuilder();
        builder.Show(builder.NewVariable(IntSet.Range(1, 20_000)));
        var (count, statistics) = List(builder.Build());
        Assert.AreEqual(20_000, count);
        Assert.IsLessThan(40, statistics.Kernel.PeakDepth);
    }

    private static (int Count, SolverStatistics Statistics) List(Model model)
    {
        int count = 0;
        var solver = new Solver(model, new SolverOptions { SolutionLimit = 0 }) { OnSolution = _ => count++ };
        solver.Solve();
        return (count, solver.Statistics);
    }
}
