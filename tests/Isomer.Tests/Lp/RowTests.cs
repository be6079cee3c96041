using System.Text.RegularExpressions;
using Isomer.Collections;
using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Lp;
using Isomer.Lp.Simplex;
using Isomer.Modeling;
using Isomer.Presolve;
using Isomer.Search;
using Isomer.Tests.Support;

namespace Isomer.Tests.Lp;

/// <summary>Every row and cut against all solutions of its model.</summary>
[TestClass]
public sealed class RowTests
{
    [TestMethod]
    [DataRow("^int_lin|^bool_lin", 4, 3)]
    [DataRow("^int_(eq|ne|le|lt)|^bool|^array_bool|^set_in_", 3, 4)]
    [DataRow("^int_(times|max|min|abs|div|mod|pow)|^array_int_m", 4, 1)]
    [DataRow("element$|table|regular", 4, 2)]
    [DataRow("^fzn|^isomer", 5, 1)]
    public void TheRowsOfEachConstraintAdmitItsSolutions(string namePattern, int integers, int booleans)
    {
        string[] names =
            [.. Definitions.Names.Where(name => Regex.IsMatch(name, namePattern) && !name.Contains("_set_"))];
        int rows = 0;
        Seeds.ForEach(120, random =>
        {
            var source = new RandomFlatZinc(random, integers, booleans, setCount: 0);
            for (int count = random.Between(1, 4); count > 0; count--)
                source.ConstrainSatisfiably(() => Definitions.Draw(random.Pick(names), source));
            var tuning = Tuning.With((nameof(Tuning.LargestLpEncoding), random.Pick(3, 500)));
            if (Presolver.Run(Solve.Read(source.Items + "solve satisfy;").Model) is { } presolved)
                rows += CheckRows(presolved.Model, tuning, random).Rows;
        });
        Assert.IsGreaterThan(30, rows);
    }

    [TestMethod]
    [DataRow("circuit")]
    [DataRow("subcircuit")]
    [DataRow("distinct")]
    [DataRow("square")]
    [DataRow("resource")]
    public void TheCutsOfEachConstraintAdmitItsSolutions(string kind)
    {
        int cuts = 0;
        Seeds.ForEach(12, random =>
        {
            var builder = new ModelBuilder();
            Affine Variable(long min, long max) => builder.NewVariable(IntSet.Range(min, max));
            Constraint[] constraints = kind switch
            {
                "distinct" => [new AllDifferent(Seeds.Many(4, () => Variable(random.Next(3), 6)))],
                "square" when Variable(-6, 9) is var x => [new Arithmetic(Operation.Times, x, x, Variable(0, 81))],
                "resource" => [new Cumulative(
                    Seeds.Many(3, () => new Job(Variable(random.Next(2), 7), Size(), Size())), Variable(3, 4))],
                _ => Circuit.Whole(Seeds.Many(6, () => Variable(0, 5)), first: 0, mayLeaveOut: kind == "subcircuit"),
            };
            foreach (var constraint in constraints) builder.Add(constraint);
            var tuning = Tuning.With((nameof(Tuning.LargestLpEncoding), kind == "distinct" ? 2 : 500));
            cuts += CheckRows(builder.Build(), tuning, random).Cuts;

            Affine Size() => random.Chance(0.2) ? Variable(2, 3) : Affine.Constant(random.Between(2, 4));
        });
        Assert.IsGreaterThan(10, cuts);
    }

    [TestMethod]
    [DataRow(30L)]
    [DataRow(1_000_000_000_000)]
    public void GeneralCutsAdmitAllSolutions(long largest)
    {
        HashSet<RowKind> kinds = [];
        Seeds.ForEach(250, random =>
        {
            if (Presolver.Run(LinearModels.Integer(random, largest)) is not { Model: var model }) return;
            var kernel = new Kernel();
            var relaxation = new KernelRelaxation(
                kernel, ModelPosting.Post(kernel, model), model, LpRole.Leads, model.HasFloats, default);
            var lp = relaxation.Propagator;
            var rounds = new CutRounds(kernel, lp, new SplitMix(0));
            var rounding = new WholeRounding(lp.Program);
            HashSet<Row> cuts = [];
            for (int round = 0; round < 6 && !rounds.IsDone; round++)
            {
                if (kernel.IsRefuted || !kernel.Propagate() || !relaxation.Run() || !lp.HasPoint) break;
                var anyCut =
                    rounding.Round(LinearModels.AnyMultipliers(random, lp.Program), divisorColumn: -1, RowKind.Mir);
                if (anyCut is not null) cuts.Add(anyCut);
                if (!relaxation.IsStale) rounds.Run();
                cuts.UnionWith(lp.Program.Rows.Where(row => row.IsCut));
            }
            kinds.UnionWith(cuts.Select(cut => cut.Kind));
            foreach (long[] solution in LinearModels.Solutions(model))
                Assert.IsTrue(
                    LinearModels.Admits(lp.Program.Relaxation.Columns, cuts, solution), string.Join(' ', solution));
        });
        RowKind[] general = [RowKind.Gomory, RowKind.Mir, RowKind.Cover, RowKind.Clique, RowKind.ImpliedBound];
        CollectionAssert.AreEquivalent(general, kinds.ToArray());
    }

    [TestMethod]
    public void TheCostOfTheRelaxationIsTheModels()
    {
        int unfolded = 0;
        Seeds.ForEach(100, random =>
        {
            if (Presolver.Run(LinearModels.Integer(random)) is not { Model: var model }) return;
            var relaxation = ModelRelaxation.Build(model, Tuning.Default);
            var cost = model.Objective!.Cost;
            unfolded += relaxation.Cost.Columns.Length > 1 ? 1 : 0;
            foreach (long[] solution in LinearModels.Solutions(model))
            {
                double[] point = Array.ConvertAll(relaxation.Columns, column => column.ValueIn(solution));
                double expected = Math.Sign(cost.Scale) * solution[cost.Variable];
                Assert.AreEqual(expected, relaxation.Cost.Activity(point) + relaxation.CostConstant);
            }
        });
        Assert.IsGreaterThan(50, unfolded);
    }

    /// <summary>
    /// Checks the rows, and the cuts at the optima of random costs, against a sample of the solutions.
    /// </summary>
    private static (int Rows, int Cuts) CheckRows(Model model, Tuning tuning, Random random)
    {
        var relaxation = ModelRelaxation.Build(model, tuning);
        var program = new RelaxedProgram(relaxation, tuning);
        List<Row> cuts = [];
        for (int round = 0; round < 12 && relaxation.Separators.Length > 0; round++)
        {
            double[] costs = Array.ConvertAll(program.Live, _ => random.NextDouble() - (round % 2 * 0.5));
            program.SetCost(new Row(program.Live, costs, 0, 0));
            if (program.SolveFully(long.MaxValue / 2, default) != LpStatus.Optimal) break;
            foreach (var separator in relaxation.Separators) separator.Separate(program.Values, cuts);
        }

        long[][] solutions = [.. Oracle.For(model).Solutions];
        random.Shuffle(solutions);
        foreach (long[] solution in solutions.Take(cuts.Count > 0 ? 500 : 40))
            Assert.IsTrue(LinearModels.Admits(relaxation.Columns, [.. relaxation.Rows, .. cuts], solution),
                string.Join(' ', solution));
        return (relaxation.Rows.Length, cuts.Count);
    }
}
