using System.Text;
using Isomer.Diagnosis;
using Isomer.FlatZinc;
using Isomer.Modeling;
using Isomer.Solving;
using Isomer.Tests.Support;

namespace Isomer.Tests.Diagnosis;

/// <summary>The timeline and the log, on a clock that the test moves.</summary>
[TestClass]
public sealed class SearchLogTests
{
    private readonly List<string> lines = [];
    private readonly Timeline timeline;
    private readonly SearchLog log;
    private TimeSpan now;

    public SearchLogTests()
    {
        timeline = new Timeline(() => now);
        log = new SearchLog(timeline, lines.Add);
    }

    [TestMethod]
    public void NamesTheWorkerBehindEachSolutionAndBoundAndSumsTheirGains()
    {
        Run("""
            var 1..9: x; var 1..9: y; var 1..81: z; constraint int_times(x, y, z);
            constraint int_lin_le([1, 1], [x, y], 7);
            solve :: int_search([x, y], input_order, indomain_min, complete) maximize z;
            """);
        string text = string.Join('\n', lines);
        Assert.Contains("read a maximisation with 3 variables and 2 constraints", text);
        Assert.MatchesRegex(@"s +\S+ +\d+ +\S+ +\d+  bound by presolve\n", text);
        Assert.MatchesRegex(@"s +1 +\d+ +\S+ +\d+  solution by kernel\n", text);
        Assert.MatchesRegex(@"s +12 +12 +0\.00% +\d+  optimal\n", text);
        Assert.MatchesRegex(@"\nworker +time +share +work +solutions +objective gain +bounds +bound gain\n", text);
        Assert.MatchesRegex($@"\nkernel +\d+\.\d\ds +\d+% +[\d,]+ +{timeline.Standing.Solutions} +11 ", text);
    }

    [TestMethod]
    public void ASatisfactionProblemHasNoColumnsForAnObjective()
    {
        Run("var 1..9: x :: output_var; solve satisfy;");
        string text = string.Join('\n', lines);
        Assert.MatchesRegex(@"time +solutions +conflicts\n.* 1 +0  solution by kernel\n.* 1 +0  solved\n", text);
        Assert.DoesNotContain("objective", text);
    }

    [TestMethod]
    public void AFloodOfSolutionsGetsFewRowsAndASmallSampleThatEndWithTheLast()
    {
        const int Flood = 100_000;
        log.Present(Solve.Read("var int: x; solve maximize x;").Model);
        timeline.Enter(Phase.Searching);
        for (int value = 1; value <= Flood; value++)
            timeline.AddSolution(new Solution([], new ObjectiveValue(value, value), IsImprovement: true, "climber"));
        int rows = lines.Count;
        now = TimeSpan.FromSeconds(1);
        log.Tick();

        Assert.IsLessThan(300, rows);
        Assert.MatchesRegex($@" {Flood} .* solution by climber, after 99,799 not shown$", lines[^1]);
        var sample = timeline.Solutions;
        Assert.IsInRange(Series.MostKept / 2, Series.MostKept + 1, sample.Length);
        Assert.AreEqual((1, Flood), (sample[0].Number, sample[^1].Number));
    }

    [TestMethod]
    public void ALongStepShowsItsProgressOrASignOfLife()
    {
        string large = string.Concat(Enumerable.Range(0, 40_000).Select(i => $"var 1..2: x{i};")) + "solve satisfy;";
        FlatZincReader.Read(new MemoryStream(Encoding.UTF8.GetBytes(large)), onProgress: (variables, _) =>
        {
            now += TimeSpan.FromSeconds(0.3);
            log.Progress($"{variables} so far");
        });
        timeline.Enter(Phase.Presolving);
        now += TimeSpan.FromSeconds(1);
        log.Tick();
        log.PresolveSweep(2, 1234);
        now += TimeSpan.FromSeconds(6);
        log.Tick();
        Assert.AreEqual("""
                0.60s  32768 so far
                1.60s  presolving: 1,234 constraints left after sweep 2
                7.60s  still presolving
            """, string.Join('\n', lines));
    }

    private void Run(string flatZinc)
    {
        var model = Solve.Read(flatZinc).Model;
        var solver = new Solver(model, new SolverOptions())
        {
            OnProgress = () => timeline.Enter(Phase.Searching),
            OnSolution = timeline.AddSolution,
            OnBound = timeline.AddBound,
        };
        log.Statistics = () => solver.Statistics;
        log.Present(model);
        var outcome = solver.Solve();
        log.End(timeline.Standing.Ending(outcome, stop: null));
    }
}
