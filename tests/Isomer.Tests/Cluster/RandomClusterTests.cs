using Isomer.Cluster;
using Isomer.Modeling;
using Isomer.Search;
using Isomer.Solving;
using Isomer.Tests.Floats;
using Isomer.Tests.Solving;
using Isomer.Tests.Support;

namespace Isomer.Tests.Cluster;

/// <summary>
/// Random models on tasks that are killed, run twice, tear their files and meet a full disk, against one process and
/// against brute force.
/// </summary>
[TestClass]
public sealed class RandomClusterTests
{
    private readonly HashSet<string> events = [];

    [TestMethod]
    public void ListsEqualBruteForce()
    {
        Seeds.ForEach(25, random =>
        {
            var model = Draw(random);
            string[] expected = [.. model.Solutions().Select(model.Print).Distinct()];
            long limit = random.Pick(0, 0, 0, 1, 7);
            string flatZinc = $"{model.Items}solve satisfy;";
            var (cluster, standing) = Run(flatZinc, new(limit), random, 1500, (cluster, partial) =>
            {
                var found = cluster.Print(partial);
                CollectionAssert.AllItemsAreUnique(found);
                CollectionAssert.IsSubsetOf(found, expected);
                Assert.IsLessThanOrEqualTo(expected.Length, partial.Root.ListedCount);
            });
            bool isCutShort = limit > 0 && expected.Length >= limit;
            Assert.AreEqual(isCutShort ? SearchOutcome.Unfinished : SearchOutcome.Exhausted, standing.Outcome);
            Assert.HasCount(isCutShort ? (int)limit : expected.Length, cluster.Print(standing));
        });
        Require("split again", "taken over", "damaged", "Blocked", "Idle");
    }

    [TestMethod]
    public void RankedGoalsAndTheirOptimaEqualBruteForce()
    {
        Seeds.ForEach(30, random =>
        {
            var model = Draw(random);
            var goals = Seeds.Many(random.Between(1, 2), () => (Sign: random.Pick(1, -1), Operand: model.Int()));
            var ranked = goals.Select(goal => $"int_{(goal.Sign > 0 ? "min" : "max")}_goal({goal.Operand.Text})");
            long[][] best = [.. model.Solutions()];
            foreach (var (sign, operand) in goals)
            {
                long? least = best.Min(values => (long?)(sign * operand.Value(values)));
                best = Array.FindAll(best, values => sign * operand.Value(values) == least);
            }
            string[] expected = [.. best.Select(model.Print).Distinct()];
            string flatZinc = $"{model.Items}solve :: goal_hierarchy([{string.Join(',', ranked)}]) satisfy;";
            bool listsAll = random.Chance(0.5);
            var (cluster, standing) = Run(flatZinc, new(ListsOptimal: listsAll), random, 500);
            var found = cluster.Print(standing);
            Assert.AreEqual(SearchOutcome.Exhausted, standing.Outcome, flatZinc);
            Assert.HasCount(listsAll ? expected.Length : Math.Min(expected.Length, 1), found, flatZinc);
            CollectionAssert.IsSubsetOf(found, expected, flatZinc);
        });
        Require("later stage", "split again");
    }

    [TestMethod]
    public void StructuredOptimaEqualThoseOfOneProcess()
    {
        Seeds.ForEach(2, random =>
        {
            foreach (var family in Enum.GetValues<Family>())
            {
                var model = new StructuredModel(family, random);
                string flatZinc = $"{model.Body}solve minimize {model.Cost};";
                var alone = Solve.With(flatZinc, new SolverOptions());
                var question = new Question(Gap: new(random.Pick(0, 0, 0, 2), 0));
                var (_, standing) = Run(flatZinc, question, random, 8000, (_, partial) =>
                {
                    Assert.IsFalse(partial.ObjectiveBound?.Integer > alone.Objective, flatZinc);
                    Assert.IsFalse(partial.Objective?.Integer < alone.Objective, flatZinc);
                });
                if (standing.Outcome == SearchOutcome.WithinGap)
                {
                    Assert.IsTrue(standing.Objective?.Integer - alone.Objective <= question.Gap.Absolute, flatZinc);
                    continue;
                }
                Assert.AreEqual(alone.Outcome, standing.Outcome, flatZinc);
                Assert.AreEqual(alone.Objective, standing.Objective?.Integer, flatZinc);
            }
        });
        Require("split again", "taken over");
    }

    [TestMethod]
    public void FloatOptimaEqualThoseOfOneProcess()
    {
        Seeds.ForEach(15, random =>
        {
            var model = new RandomFloatModel(random, integerCount: 3, continuousCount: 1);
            for (int count = 0; count < 4; count++)
                model.Add(random.Pick("int2float", "float_lin_eq", "float_lin_le", "float_abs", "float_max"));
            string flatZinc = model.FlatZinc($"{random.Pick("minimize", "maximize")} {model.AnyFloat.Text}");
            var alone = Solve.With(flatZinc, new SolverOptions());
            var (_, standing) = Run(flatZinc, new(), random, 300);
            Assert.AreEqual(alone.Outcome, standing.Outcome, flatZinc);
            double optimum = alone.Value?.Float ?? 0;
            double tolerance = Tolerances.Of(2 * Tolerances.Gap, optimum);
            Assert.AreEqual(optimum, standing.Objective?.Float ?? 0, tolerance, flatZinc);
        });
        Require("split again");
    }

    [TestMethod]
    [DataRow("var int: x :: output_var; constraint int_le(y, x); solve maximize x;")]
    [DataRow("var int: x :: output_var; var int: z; constraint int_times(x, y, z); solve maximize z;")]
    [DataRow("var float: x :: output_var; var float: z; constraint float_times(x, x, z); solve maximize z;")]
    [DataRow("var int: x; var int: z; constraint int_times(x, x, z); constraint int_le(y, x); solve minimize z;")]
    public void UnboundedVariablesGiveNoFalseClaim(string rest) => Seeds.ForEach(3, random =>
    {
        string flatZinc = $"var 1..6: y :: output_var; {rest}";
        var alone = Solve.With(flatZinc, new SolverOptions()).Outcome;
        var together = Run(flatZinc, new(), random, 300).Standing.Outcome;
        // A cube that fixes a factor is linear, and so can be proved unbounded where the whole model cannot.
        if (together == SearchOutcome.Unbounded) Assert.AreNotEqual(SearchOutcome.Exhausted, alone);
        else Assert.AreEqual(alone, together);
    });

    [TestMethod]
    public void ATargetEndsTheRunWithoutAClaim() => Seeds.ForEach(3, random =>
    {
        var model = new StructuredModel(Family.Covering, random);
        string flatZinc = $"{model.Body}solve minimize {model.Cost};";
        long target = (Solve.With(flatZinc, new SolverOptions()).Objective ?? 0) + 3;
        var (_, standing) = Run(flatZinc, new(Target: target), random, 8000);
        Assert.AreEqual(standing.Best is null ? SearchOutcome.Exhausted : SearchOutcome.Unfinished, standing.Outcome);
        Assert.IsFalse(standing.Objective?.Integer > target);
    });

    private static RandomFlatZinc Draw(Random random)
    {
        var model = new RandomFlatZinc(random, 3, 2, random.Next(2));
        string[] names = [.. Definitions.Names];
        for (int count = random.Between(3, 7); count > 0; count--)
            model.ConstrainSatisfiably(() => Definitions.Draw(random.Pick(names), model));
        return model;
    }

    private (SimulatedCluster Cluster, Standing Standing) Run(
        string flatZinc, Question question, Random random, long cubeWork,
        Action<SimulatedCluster, Standing>? check = null)
    {
        var cluster = new SimulatedCluster(flatZinc, question);
        var tuning = SimulatedCluster.Splitting(
            random.Pick(cubeWork / 10, cubeWork),
            (nameof(Tuning.TasksPerWholeSearch), random.Pick(2, 6)),
            (nameof(Tuning.SplitProbingWork), random.Pick(0, 300)));
        var options = new SolverOptions { Tuning = tuning, Seed = (ulong)random.Next() };
        var standing = cluster.RunWithFaults(options, random, partial => check?.Invoke(cluster, partial));
        events.UnionWith(cluster.Events);
        return (cluster, standing);
    }

    private void Require(params string[] expected) => Assert.IsEmpty(expected.Except(events), string.Join(' ', events));
}
