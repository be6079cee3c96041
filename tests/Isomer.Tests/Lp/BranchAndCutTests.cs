using System.Globalization;
using Isomer.Lp;
using Isomer.Lp.Simplex;
using Isomer.Modeling;
using Isomer.Presolve;
using Isomer.Search;
using Isomer.Solving;
using Isomer.Tests.Support;

namespace Isomer.Tests.Lp;

/// <summary>Whole runs with the relaxation, against brute force and known answers.</summary>
[TestClass]
public sealed class BranchAndCutTests
{
    private const string TwoIntegers = "var int: x :: output_var; var int: y :: output_var; var int: z;";

    [TestMethod]
    [DataRow(30L)]
    [DataRow(1_000_000_000_000)]
    public void ItProvesTheOptimumByItself(long largest)
    {
        List<LpStatistics> runs = [];
        Seeds.ForEach(300, random =>
        {
            var model = LinearModels.Integer(random, largest);
            var tuning = random.Chance(0.5)
                ? Tunings.Draw(random)
                : Tunings.ShrunkWith((nameof(Tuning.MostCutRounds), 0));
            long? optimum = LinearModels.Solutions(model).Min(values => (long?)model.Objective!.Cost.ValueIn(values));
            long[]? best = RunAlone(model, tuning, runs);
            Assert.AreEqual(
                optimum, best is null ? null : model.Objective!.Cost.ValueIn(best), Tunings.Describe(tuning));
        });
        Assert.IsTrue(runs.Exists(lp => lp.Dives > 0));
        Assert.IsTrue(runs.Exists(lp => lp.Neighbourhoods > 0));
        Assert.IsTrue(runs.Exists(lp => lp.Fixings > 0));
        // Huge coefficients decide most of a model by propagation.
        if (largest > 30) return;
        Assert.IsTrue(runs.Exists(lp => lp.StrongBranchings > 0));
        Assert.IsTrue(runs.Exists(lp => lp.Conflicts > 0));
    }

    [TestMethod]
    public void EveryModeAgreesWithBruteForce() => Seeds.ForEach(150, random =>
    {
        var model = LinearModels.Integer(random);
        var solutions = LinearModels.Solutions(model);
        var phase = new IntegerPhase([.. model.Shown.Select(Affine.Of)], VariableSelection.InputOrder, ValueChoice.Min);
        if (random.Chance(0.5)) model = model with { Search = new SearchPlan([phase]) };
        var options = new SolverOptions
        {
            Lp = random.Pick(Enum.GetValues<LpMode>()),
            Threads = random.Pick(1, 1, 3),
            SolutionLimit = 0,
            Tuning = Tunings.Draw(random),
        };
        new Oracle(model, solutions).Verify(options);
        new Oracle(model with { Objective = null }, solutions).Verify(options);
    });

    /// <summary>The oracle solves a linear program for each value of the Booleans.</summary>
    [TestMethod]
    [DataRow(1.0, 50.0)]
    [DataRow(1.0, 1e8)]
    [DataRow(1e-6, 50.0)]
    [DataRow(1e12, 50.0)]
    public void MixedModelsAgreeWithEnumeration(double rowScale, double bigM)
    {
        List<LpStatistics> runs = [];
        Seeds.ForEach(60, random =>
        {
            const int Count = 5;
            double[][] rows = Seeds.Many(3, () => Seeds.Many(Count, () => random.Pick(0, 1, 1, 2.5, 0.7, -1)));
            double[] demands = Seeds.Many(3, () => 1 + (10 * random.NextDouble()));
            double[] prices = Seeds.Many(Count, () => 0.5 + random.NextDouble());
            double[] charges = Seeds.Many(Count, () => 1 + (9 * random.NextDouble()));

            var builder = new ModelBuilder();
            var amounts = Seeds.Many(Count, () => builder.NewFloat(Ordinals.Range(0, double.MaxValue)));
            var flags = Seeds.Many(Count, () => new Real(builder.NewVariable(IntSet.Boolean), 1));
            var total = builder.NewFloat(Ordinals.All);
            foreach (var (row, demand) in rows.Zip(demands))
                builder.Add(new FloatSum(Terms(amounts, row, -rowScale), FloatRelation.AtMost, -rowScale * demand));
            foreach (var (amount, flag) in amounts.Zip(flags))
                builder.Add(new FloatSum([new(amount, 1), new(flag, -bigM)], FloatRelation.AtMost, 0));
            builder.Add(new FloatSum(
                [.. Terms(amounts, prices, 1), .. Terms(flags, charges, 1), new(total, -1)], FloatRelation.Equal, 0));
            builder.Objectives.Add(Objective.Of(total, isMaximisation: false));

            double optimum = Enumerable.Range(0, 1 << Count).Min(CostWith);
            long[]? best = RunAlone(builder.Build(), random.Pick(Tuning.Default, Tunings.Shrunk), runs);
            Assert.AreEqual(double.IsInfinity(optimum), best is null);
            // A row's tolerance has a floor, which is a larger share of a row that is scaled down.
            if (best is not null) Assert.AreEqual(optimum, total.ValueIn(best), rowScale < 1 ? 1e-3 : 1e-6 * optimum);

            double CostWith(int open)
            {
                var program = new LinearProgram();
                for (int i = 0; i < Count; i++) program.AddColumn(0, bigM * (open >> i & 1), prices[i]);
                foreach (var (row, demand) in rows.Zip(demands))
                    program.AddRow([0, 1, 2, 3, 4], row, demand, double.PositiveInfinity);
                double charged = charges.Where((_, i) => (open >> i & 1) == 1).Sum();
                return program.Solve() == LpStatus.Optimal ? program.Objective + charged : double.PositiveInfinity;
            }
        });
        Assert.IsTrue(runs.Exists(lp => lp.Cuts.Sum() > 0));

        static FloatTerm[] Terms(Real[] operands, double[] weights, double scale) =>
            [.. operands.Zip(weights, (x, weight) => new FloatTerm(x, scale * weight))
                .Where(term => term.Coefficient != 0)];
    }

    [TestMethod]
    [DataRow("constraint int_lin_le([1, -2], [x, y], 3); solve maximize x;", "Unbounded")]
    [DataRow(
        "constraint int_lin_eq([3, -7, 2], [x, y, z], 1); constraint int_le(0, z); solve minimize y;", "Unbounded")]
    [DataRow("constraint int_lin_eq([2, -4, 6], [x, y, z], 1); solve maximize x;", "Exhausted")]
    [DataRow("constraint int_lin_le([1, -1], [x, y], 3); constraint int_lin_le([1, 1], [x, y], 9); solve maximize x;",
        "Exhausted")]
    [DataRow("constraint int_lin_le([1, -1], [x, y], 0); constraint int_abs(y, z); constraint int_le(z, 5); solve maximize x;", "Exhausted")]
    [DataRow("var 0..9000000000000000000: w; solve maximize w;", "ExhaustedWithinRange")]
    public void AGoalIsUnboundedOnlyWithARayAndASolution(string items, string expected) =>
        Assert.AreEqual(expected, Solve.With(TwoIntegers + items, new SolverOptions()).Outcome.ToString());

    [TestMethod]
    public void AnUnboundedGoalHasItsOwnStatusLine()
    {
        using var sandbox = new Sandbox();
        var result = sandbox.Run(
            Sandbox.Solver, sandbox.Write("m.fzn", TwoIntegers + "constraint int_le(x, y); solve maximize x;"));
        Assert.AreEqual("=====UNBOUNDED=====\n", result.Output);
    }

    /// <summary>A random polygon around the origin, stated with no bound on either variable.</summary>
    [TestMethod]
    public void SumsTogetherBoundUnboundedIntegers() => Seeds.ForEach(60, random =>
    {
        (int A, int B, int Limit)[] sides =
        [
            .. new[] { (1, 1), (1, -1), (-1, 1), (-1, -1) }
                .Select(
                sign => (sign.Item1 * random.Between(1, 7), sign.Item2 * random.Between(1, 7), random.Between(-3, 20))),
        ];
        string rows =
            string.Concat(sides.Select(side => $"constraint int_lin_le([{side.A}, {side.B}], [x, y], {side.Limit});"));
        var grid = Enumerable.Range(-45, 91).ToArray();
        int expected = grid.Sum(x => grid.Count(y => sides.All(side => (side.A * x) + (side.B * y) <= side.Limit)));

        var answer = Solve.All($"var int: x :: output_var; var int: y :: output_var; {rows} solve satisfy;");
        Assert.AreEqual((SearchOutcome.Exhausted, expected), (answer.Outcome, answer.Solutions.Count));
    });

    [TestMethod]
    [DataRow("")]
    [DataRow(":: int_search([x, y, z], input_order, indomain_min, complete)")]
    public void ItRefutesWhatSearchCouldOnlyEnumerate(string annotation)
    {
        var answer = Solve.With(
            $"""
            var 0..10000000: x; var 0..10000000: y; var 0..10000000: z;
            constraint int_lin_le([1, 1, 1], [x, y, z], 10000000);
            constraint int_lin_le([-1, -1, -1], [x, y, z], -10000001);
            solve {annotation} satisfy;
            """,
            new SolverOptions(),
            turns: 200);
        Assert.AreEqual((SearchOutcome.Exhausted, 0), (answer.Outcome, answer.Solutions.Count));
        Assert.IsTrue(answer.Statistics.Relaxations.Any(lp => lp.Conflicts > 0));
    }

    [TestMethod]
    [DataRow("")]
    [DataRow(":: float_search([x, y], 0.001, input_order, indomain_split, complete)")]
    public void ALinearProgramEndsAtItsVertex(string annotation)
    {
        var answer = Solve.With(
            $"""
            var 0.0..9.0: x :: output_var; var 0.0..9.0: y :: output_var; var float: gain;
            constraint float_lin_le([2.0, 1.0], [x, y], 7.0);
            constraint float_lin_le([1.0, 3.0], [x, y], 9.0);
            constraint float_lin_eq([1.0, 1.0, -1.0], [x, y, gain], 0.0);
            solve {annotation} maximize gain;
            """,
            new SolverOptions());
        Assert.AreEqual((SearchOutcome.Exhausted, "x=2.4;y=2.2;"), (answer.Outcome, answer.Solutions[^1]));
        Assert.AreEqual("4.6", answer.Statistics.LpRootBound?.Float.ToString("G6", CultureInfo.InvariantCulture));
    }

    [TestMethod]
    public void WhenOffItBuildsNoRelaxation()
    {
        var models = Enumerable.Range(0, 10).Select(seed => LinearModels.Integer(new Random(seed)));
        Assert.IsTrue(models.Any(model => HasRelaxation(model, LpMode.On)));
        Assert.IsFalse(models.Any(model => HasRelaxation(model, LpMode.Off)));

        static bool HasRelaxation(Model model, LpMode mode)
        {
            var solver = new Solver(model, new SolverOptions { Lp = mode, Tuning = Tunings.Shrunk });
            solver.Solve();
            return solver.Statistics.Relaxations.Length > 0;
        }
    }

    private static long[]? RunAlone(Model model, Tuning tuning, List<LpStatistics> runs)
    {
        if (Presolver.Run(model) is not { } presolved) return null;
        long[]? best = null;
        var incumbent = new Incumbent(presolved.Model.Objective, values =>
        {
            best = presolved.Restore(values);
            Assert.IsNull(SolutionChecker.FindViolation(model, best));
            return true;
        })
        {
            IsExact = !model.HasFloats,
        };
        var context = new SearchContext(presolved.Model, incumbent) { Tuning = tuning };
        var search = new TreeSearch(context, profile: new SearchProfile { Lp = LpRole.Leads });
        Assert.AreEqual(SearchOutcome.Exhausted, search.Run(budget: 200_000_000));
        if (search.LpStatistics is { } statistics) runs.Add(statistics);
        return best;
    }
}
