using Isomer.Tests.Support;

namespace Isomer.Tests.Api;

[TestClass]
public sealed class ExplanationTests
{
    private const int Named = 4, Assumed = 2;

    [TestMethod]
    public void AssumptionsHoldInTheirSearchAlone() => Seeds.ForEach(150, random =>
    {
        var draw = new RandomExpressions(random);
        var assumed = Seeds.Many(2, () => draw.Condition(3));
        string before = draw.Problem.Text();
        var conditions = Array.ConvertAll(assumed, one => one.Expression);
        var options = new SolveOptions { AllSolutions = true, Assumptions = conditions };
        var found = draw.Problem.Solutions(options).ConvertAll(one => string.Join(' ', one.Values(draw.X)));
        var expected = RandomExpressions.Assignments.Where(values => assumed.All(one => one.Holds(values)));
        CollectionAssert.AreEquivalent(expected.Select(values => string.Join(' ', values)).ToList(), found);
        Assert.AreEqual(before, draw.Problem.Text());
    });

    [TestMethod]
    public void ConflictsAreMinimalAndCorrectionsAreSmallest()
    {
        HashSet<(SolveStatus, int)> seen = [];
        Seeds.ForEach(150, random =>
        {
            var draw = new RandomExpressions(random);
            var problem = draw.Problem;
            var (background, alwaysHolds) = draw.Condition(1);
            problem.Require(background);

            // Some conditions are shared, as are the variables that define them.
            var pool = Seeds.Many(7, () => draw.Condition(2));
            Dictionary<object, Func<long[], bool>> members = [];
            foreach (string name in Enumerable.Range(0, Named).Select(i => $"rule {i}"))
            {
                var first = random.Pick(pool);
                var second = random.Pick(pool);
                problem.Require(first.Expression | second.Expression, name);
                problem.Require(random.Chance(0.5) ? second.Expression : second.Expression & true, name);
                members[name] = second.Holds;
            }
            var assumed = Seeds.Many(Assumed, () => random.Pick(pool));
            foreach (var (condition, holds) in assumed) members[condition] = holds;
            var options = new SolveOptions { Assumptions = [.. assumed.Select(one => one.Expression)] };

            var conflict = problem.FindConflict(options);
            object[] blamed = [.. conflict.Constraints, .. conflict.Assumptions];
            bool isSatisfiable = HasSolution(members.Keys);
            Assert.AreEqual(isSatisfiable ? SolveStatus.Satisfied : SolveStatus.Unsatisfiable, conflict.Status);
            Assert.AreEqual(!isSatisfiable, conflict.IsMinimal);
            Assert.AreEqual(isSatisfiable, HasSolution(blamed));
            foreach (object one in blamed) Assert.IsTrue(HasSolution(blamed.Except([one])));

            var correction = problem.FindCorrection(options);
            object[] dropped = [.. correction.Constraints, .. correction.Assumptions];
            int? fewest = RandomExpressions.Assignments.Where(alwaysHolds).Min(values => (int?)Violated(values).Length);
            Assert.AreEqual(fewest is null ? SolveStatus.Unsatisfiable : SolveStatus.Complete, correction.Status);
            Assert.HasCount(fewest ?? 0, dropped);
            if (fewest is not null)
                CollectionAssert.AreEquivalent(dropped, Violated(correction.Solution!.Values(draw.X)));
            seen.Add((correction.Status, dropped.Length));

            bool HasSolution(IEnumerable<object> kept) => RandomExpressions.Assignments
                .Any(values => alwaysHolds(values) && kept.All(one => members[one](values)));

            object[] Violated(long[] values) => [.. members.Keys.Where(one => !members[one](values))];
        });
        Assert.Contains((SolveStatus.Unsatisfiable, 0), seen);
        Assert.Contains((SolveStatus.Complete, 0), seen);
        Assert.Contains((SolveStatus.Complete, 2), seen);
    }

    [TestMethod]
    public void TheInnermostGroupNamesAConstraint()
    {
        var problem = new Problem();
        var x = problem.NewInts(3, 0, 5);
        problem.Group("outer", () =>
        {
            problem.Group("distinct", () => problem.AllDifferent(x));
            problem.Require(Expr.Max(x) < 2);
        });
        Assert.ThrowsExactly<ModelException>(() => problem.Group("failed", () => problem.NewInt(0, long.MaxValue)));
        problem.Require(x[0] > 0);
        Assert.AreEqual("distinct, outer", string.Join(", ", problem.FindConflict().Constraints));
        problem.Require(x[0] == 0);
        var conflict = problem.FindConflict();
        Assert.IsTrue(conflict is { Status: SolveStatus.Unsatisfiable, Constraints: [], IsMinimal: true });
    }

    [TestMethod]
    public void LoadedConstraintsAreBlamedWithThoseAddedInCode()
    {
        var problem = Problems.Read("""
            var 1..9: x :: output_var; var 1..9: y;
            constraint int_lt(x, y) :: mzn_constraint_name("order");
            constraint int_le(y, 5);
            constraint int_ne(y, 2);
            solve satisfy;
            """);
        problem.Require(problem.Ints("x")[0] > 4, "late");
        var names = problem.FindConflict().Constraints;
        Assert.MatchesRegex("^order; FlatZinc line 3: .*; late$", string.Join("; ", names));
    }

    [TestMethod]
    public void AStoppedSearchClaimsNothing()
    {
        var problem = new Problem();
        problem.Group("distinct", () => problem.AllDifferent(problem.NewInts(5, 1, 5)));
        var options = new SolveOptions { TimeLimit = TimeSpan.Zero };
        Assert.IsTrue(problem.FindConflict(options) is { Status: SolveStatus.Unknown, IsMinimal: false });
        Assert.IsTrue(problem.FindCorrection(options) is { Status: SolveStatus.Unknown, Solution: null });
    }
}
