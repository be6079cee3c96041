using Isomer.Modeling;
using Isomer.Search;
using Isomer.Solving;
using Isomer.Tests.Support;

namespace Isomer.Tests.Solving;

/// <summary>Gaps, targets, ranked objectives and all optimal solutions, against brute force.</summary>
[TestClass]
public sealed class GoalTests
{
    [TestMethod]
    public void RankedGoalsGiveAllTheirBestSolutionsOnce() => Seeds.ForEach(250, random =>
    {
        var model = Draw(random);
        (string Name, Argument Operand)[] goals = Seeds.Many(random.Between(1, 3), () =>
            random.Chance(0.2) ? ("sat_goal", model.Bool()) : (random.Pick("int_min_goal", "max_goal"), model.Int()));
        string flatZinc = $"{model.Items}solve {model.RandomAnnotations()} "
            + $":: goal_hierarchy([{string.Join(',', goals.Select(goal => $"{goal.Name}({goal.Operand.Text})"))}]) satisfy;";
        long[][] best = [.. model.Solutions().Select(values => values.ToArray())];
        foreach (var (name, operand) in goals)
        {
            long? value = name == "int_min_goal"
                ? best.Min(values => (long?)operand.Value(values))
                : best.Max(values => (long?)operand.Value(values));
            best = Array.FindAll(best, values => operand.Value(values) == value);
        }

        string[] expected = [.. best.Select(model.Print).Distinct()];
        var answer = Solve.With(flatZinc, new SolverOptions { ListsOptimal = true, Threads = random.Pick(1, 2) });
        Assert.AreEqual(SearchOutcome.Exhausted, answer.Outcome);
        CollectionAssert.AreEquivalent(expected, answer.Solutions[^expected.Length..], flatZinc);
    });

    [TestMethod]
    public void AGapOrATargetIsMetAndClaimsNoFalseOptimum()
    {
        int earlyStops = 0;
        Seeds.ForEach(500, random =>
        {
            var model = Draw(random);
            var (sign, objective) = (random.Pick(1, -1), model.Int());
            if (model.Solutions().Min(values => (long?)(sign * objective.Value(values))) is not { } optimum) return;
            var options = new SolverOptions
            {
                Gap = new Gap(random.Pick(0, 0, 1, 2.5, 500), random.Pick(0, 0, 0.5, 1)),
                Target = random.Chance(0.3) ? random.Between(-2, 2) : null,
                FreeSearch = random.Chance(0.5),
            };
            var answer = Solve.With(
                $"{model.Items}solve {model.RandomAnnotations()} {(sign > 0 ? "minimize" : "maximize")} {objective.Text};", options);
            long cost = sign * answer.Objective!.Value;
            Assert.IsLessThanOrEqualTo(optimum, sign * answer.Statistics.ObjectiveBound!.Value.Integer!.Value);
            Assert.IsTrue(answer.Outcome switch
            {
                SearchOutcome.Exhausted => cost == optimum,
                SearchOutcome.WithinGap =>
                    cost - optimum <= Math.Max(options.Gap.Absolute, options.Gap.Relative * Math.Abs(cost)),
                _ => cost <= sign * options.Target,
            });
            if (cost > optimum) earlyStops++;
        });
        Assert.IsGreaterThan(0, earlyStops);
    }

    [TestMethod]
    public void FloatsCanBeRankedToo() => Assert.AreEqual("x=3.0;y=1.5;", Solve.With(
        "var 0.0..3.0: x :: output_var; var 0.0..3.0: y :: output_var; var float: sum; constraint float_plus(x, y, sum);"
            + "constraint float_le(sum, 4.5); solve :: goal_hierarchy([float_max_goal(sum)]) maximize x;",
        new SolverOptions()).Solutions[^1]);

    private static RandomFlatZinc Draw(Random random)
    {
        var model = new RandomFlatZinc(random, 4, 2, 0);
        for (int count = random.Next(4); count > 0; count--)
            model.ConstrainSatisfiably(() => Definitions.Draw(random.Pick(Definitions.Names), model));
        return model;
    }
}
