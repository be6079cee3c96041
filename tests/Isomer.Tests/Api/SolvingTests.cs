using System.Reflection;
using Isomer.Cli;
using Isomer.Modeling;
using Isomer.Tests.Support;

namespace Isomer.Tests.Api;

/// <summary>What guides a search, what stops it, and what it reports.</summary>
[TestClass]
public sealed class SolvingTests
{
    [TestMethod]
    public void AHintThatIsASolutionIsFoundFirst() => Seeds.ForEach(150, random =>
    {
        var draw = new RandomExpressions(random);
        var (condition, holds) = draw.Condition(2);
        long[][] solutions = [.. RandomExpressions.Assignments.Where(holds).Select(values => values.ToArray())];
        if (solutions.Length == 0) return;
        draw.Problem.Require(condition);
        if (random.Chance(0.5)) draw.Problem.Minimise(draw.Number(1).Expression);
        long[] hinted = random.Pick(solutions);
        foreach (var (x, value) in draw.X.Zip(hinted))
        {
            draw.Problem.Hint(x, 7);
            draw.Problem.Hint(x, value);
        }
        var first = draw.Problem.Solutions(new())[0];
        CollectionAssert.AreEqual(hinted, first.Values(draw.X));

        draw.Problem.ClearHints();
        var last = draw.Problem.Solutions(Problems.All)[^1];
        draw.Problem.Hint(last);
        CollectionAssert.AreEqual(last.Values(draw.X), draw.Problem.Solutions(new())[0].Values(draw.X));
    });

    [TestMethod]
    public void HintsOfEachTypeAreFollowedAsFarAsTheyCanBe()
    {
        var problem = new Problem();
        var x = problem.NewInts(2, 0, 9);
        var flags = problem.NewBools(2);
        var level = problem.NewFloat(0, 10);
        problem.Require(x[0] + x[1] == 9 & flags[0] != flags[1] & level <= x[0]);
        problem.Hint(x[0], 6);
        problem.Hint(x[1], 6);
        problem.Hint(flags[0], false);
        problem.Hint(!flags[0], false);
        problem.Hint(level, 2.5);
        var found = problem.Solve().Solution!;
        Assert.AreEqual((6, 3, true), (found[x[0]], found[x[1]], found[flags[0]]));
        Assert.AreEqual(2.5, found[level], 1e-5);
    }

    [TestMethod]
    public void ASearchOrderLeadsToItsFirstSolution() => Seeds.ForEach(150, random =>
    {
        var draw = new RandomExpressions(random);
        var (condition, holds) = draw.Condition(2);
        var (wish, isMet) = draw.Condition(1);
        var x = draw.X;
        draw.Problem.Require(condition);
        draw.Problem.Branch([wish], first: true);
        draw.Problem.Branch([x[2], -x[0]], valueOrder: ValueOrdering.ReverseSplit);
        draw.Problem.Branch([x[1]]);
        var found = draw.Problem.Solve().Solution;
        var expected = RandomExpressions.Assignments.Where(holds).Min(Rank);
        Assert.AreEqual(expected, found is null ? null : Rank(found.Values(x)));

        (bool, long, long, long)? Rank(long[] values) => (!isMet(values), -values[2], values[0], values[1]);
    });

    [TestMethod]
    public void EachOrderingIsSavedAsAnAnnotationOfItsOwn()
    {
        var problem = new Problem();
        var x = problem.NewInts(2, 0, 9);
        foreach (var order in Enum.GetValues<VariableOrdering>()) problem.Branch(x, order);
        foreach (var order in Enum.GetValues<ValueOrdering>()[1..]) problem.Branch(x, valueOrder: order);
        var phases = Solve.Read(problem.Text()).Model.Search.Phases.Cast<IntegerPhase>().ToList();
        Assert.HasCount(phases.Count, phases.DistinctBy(phase => (phase.Selection, phase.Choice)));
    }

    [TestMethod]
    public void ObjectivesAndBoundsAreExactInAllTheirBits()
    {
        const long Odd = (1L << 61) + 1;
        var problem = new Problem();
        var x = problem.NewInt(0, Odd + 1);
        problem.Require(x != Odd + 1);
        problem.Maximise(x + 2);
        var result = problem.Solve();
        Assert.AreEqual((Odd + 2, Odd + 2), (result.Solution!.ExactObjective, result.ExactBound));
        Assert.AreEqual(((double)Odd, (double)Odd), (result.Solution.Objective, result.Bound));

        var floating = new Problem();
        floating.Minimise(floating.NewFloat(2, 3));
        result = floating.Solve();
        Assert.IsTrue(result is { Solution: { Objective: 2, ExactObjective: null }, ExactBound: null });
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(3)]
    public void TheSolutionLimitCountsListedAndImprovingSolutions(int threads)
    {
        var listed = Problems.Endless().Solutions(new() { SolutionLimit = 5, Threads = threads });
        Assert.HasCount(5, listed.DistinctBy(solution => solution.ToString()));

        List<Assignment> found = [];
        var result = Problems.Climbing().Solve(new() { SolutionLimit = 1, Threads = threads }, found.Add);
        Assert.AreSame(found.Single(), result.Solution);
        if (result.Status == SolveStatus.Complete) Assert.AreEqual(50, result.Solution!.ExactObjective);
        else Assert.AreEqual(StopReason.SolutionLimit, result.StopReason);
    }

    [TestMethod]
    public void EachStopHasItsReason()
    {
        var endless = Problems.Endless();
        var climbing = Problems.Climbing();
        AssertEnds(StopReason.None, endless.Solve());
        AssertEnds(StopReason.None, climbing.Solve(new() { TimeLimit = TimeSpan.MaxValue }));
        AssertEnds(StopReason.None, climbing.Solve(new() { MemoryLimit = long.MaxValue }));
        AssertEnds(StopReason.SolutionLimit, climbing.Solve(new() { SolutionLimit = 3 }));
        AssertEnds(StopReason.Target, climbing.Solve(new() { Target = 2 }));
        AssertEnds(StopReason.Gap, climbing.Solve(new() { AbsoluteGap = 60 }));
        AssertEnds(StopReason.Cancelled, endless.Solve(cancellation: new CancellationToken(canceled: true)));
        AssertEnds(StopReason.MemoryLimit, endless.Solve(new() { AllSolutions = true, MemoryLimit = 1 << 20 }));
        foreach (int milliseconds in new[] { 0, 20 })
        {
            var limit = TimeSpan.FromMilliseconds(milliseconds);
            AssertEnds(StopReason.TimeLimit, endless.Solve(new() { AllSolutions = true, TimeLimit = limit }));
        }
        AssertEnds(StopReason.Range, Problems.Read("var int: x; solve maximize x;").Solve(new() { Lp = LpChoice.Off }));

        static void AssertEnds(StopReason reason, SolveResult result) => Assert.AreEqual(reason, result.StopReason);
    }

    [TestMethod]
    public void StatisticsAndTheLogTellOfTheSearch()
    {
        var problem = new Problem();
        var marks = problem.NewInts(6, 0, 30);
        for (int i = 1; i < marks.Length; i++) problem.Require(marks[i - 1] < marks[i]);
        problem.AllDifferent(marks.SelectMany((mark, i) => marks[..i].Select(earlier => mark - earlier)));
        problem.Minimise(marks[^1]);
        List<string> log = [];
        int solutions = 0;
        var options = new SolveOptions { Log = log.Add, Seed = 7, Lp = LpChoice.Off };
        var statistics = problem.Solve(options, _ => solutions++).Statistics;
        Assert.AreEqual(solutions, statistics.Solutions);
        Assert.IsTrue(statistics is { Conflicts: > 0, Decisions: > 0, Propagations: > 0, Elapsed.Ticks: > 0 });
        Assert.AreEqual($"{statistics.Conflicts}", statistics.ByName["failures"]);
        string text = string.Join('\n', log);
        Assert.MatchesRegex(@"(?s)^Isomer .*seed 7\n  Lp = Off\n.*presolved.* 17 +17 .*optimal", text);
    }

    [TestMethod]
    public void EachChoiceOfAMethodReachesTheSolverAsItsFlagDoes()
    {
        var choices = typeof(SolveOptions).GetProperties().Where(property => property.PropertyType.IsEnum).ToList();
        Assert.HasCount(9, choices);
        foreach (var property in choices)
        {
            var setting = Settings.All.Single(one => IsSameWord(one.Name, property.Name));
            string[] names = Enum.GetNames(property.PropertyType);
            Assert.HasCount(setting.Choices.Length, names, setting.Name);
            Assert.IsTrue(IsSameWord(setting.Choices[0], names[0]), $"the default of {setting.Name}");
            foreach (string name in names[1..])
            {
                Assert.IsTrue(setting.Choices.Any(choice => IsSameWord(choice, name)), name);
                Assert.AreEqual(name, ChangedWord(property, name));
            }
        }

        static bool IsSameWord(string flag, string name) =>
            flag.Replace("-", "").Equals(name, StringComparison.OrdinalIgnoreCase);

        static string ChangedWord(PropertyInfo property, string name)
        {
            var options = new SolveOptions();
            string[] before = $"{options.ForSolver()}".Split(' ', ',');
            property.SetValue(options, Enum.Parse(property.PropertyType, name));
            return $"{options.ForSolver()}".Split(' ', ',').Where((word, i) => word != before[i]).First();
        }
    }

    [TestMethod]
    public void ACanonicalListingHasOneSolutionOfEachKind()
    {
        var problem = new Problem();
        problem.Require(problem.NewBools(5).Sum() == 2);
        Assert.HasCount(10, problem.Solutions(Problems.All));
        Assert.HasCount(1, problem.Solutions(new() { AllSolutions = true, Canonical = true }));
    }
}
