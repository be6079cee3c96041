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
        var builder = new ModelBuilder();
        var x = Seeds.Many(6, () => builder.NewVariable(IntSet.Range(0, random.Between(1, 5))));
        foreach (var shown in x.Where(_ => random.Chance(0.7))) builder.Show(shown);
        builder.Add(new AllDifferent([.. x.Take(random.Between(2, 4)).Select(operand => operand + random.Next(3))]));
        for (int count = random.Between(1, 4); count > 0; count--)
        {
            long[] weights = Seeds.Many(3, () => random.Pick(1L, -1, 2, -3));
            var relation = random.Pick(Relation.Equal, Relation.NotEqual, Relation.NotEqual, Relation.AtMost);
            builder.Add(Linear.Of(weights, Seeds.Many(3, () => random.Pick(x)), relation, random.Between(0, 3)));
        }
        var choice = random.Pick(Enum.GetValues<ValueChoice>());
        var phase = new IntegerPhase(Seeds.Many(4, () => random.Pick(x)), VariableSelection.FirstFail, choice);
        var restarts = random.Chance(0.3) ? new RestartPlan(RestartKind.Luby, 2) : null;
        if (random.Chance(0.6)) builder.Search = new SearchPlan([phase], restarts);
        var tuning = Tunings.ShrunkWith(
            (nameof(Tuning.SolutionsPerEpoch), random.Between(1, 4)),
            (nameof(Tuning.LossWithoutLearning), random.Pick(0, 0.5, 3, 1000)));
        var options = new SolverOptions { SolutionLimit = 0, FreeSearch = random.Chance(0.3), Tuning = tuning };
        Oracle.For(builder.Build()).Verify(options);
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
