using System.Text;
using Isomer.Modeling;
using Isomer.Presolve;
using Isomer.Search;
using Isomer.Solving;
using Isomer.Structures.CostNetworks;
using Isomer.Tests.Support;

namespace Isomer.Tests.Structures.CostNetworks;

/// <summary>Recovery, and whole runs from FlatZinc text.</summary>
[TestClass]
public sealed class SoftModelTests
{
    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void OptimaEqualBruteForce(bool withSideConstraints) => Seeds.ForEach(300, random =>
    {
        var model = new PenaltyModel(random, withSideConstraints);
        var annotated = random.Chance(0.3);
        var options = Networks.AnyOptions(random) with { Search = random.Pick(Enum.GetValues<SoftSearch>()) };
        var answer = Solve.With(model.FlatZinc(annotated), new SolverOptions { Soft = options });
        Assert.AreEqual((SearchOutcome.Exhausted, model.Optimum()), (answer.Outcome, answer.Objective),
            model.FlatZinc(annotated));
        if (annotated) Assert.AreEqual(model.FirstSolution(), answer.Solutions.FirstOrDefault());
    });

    /// <summary>All workers start at once, and every kernel has the bound.</summary>
    [TestMethod]
    public void EveryMethodAndThreadAgreesWithDynamicProgramming()
    {
        var tuning = Tuning.With(
            ("NetworkHeadStart", 1), ("WorkBeforeNetworkHeuristic", 0), ("WorkBeforeDecomposition", 1),
            ("LeastCutOff", 1), ("FirstTabuWorkPerValue", 0), ("FirstMessageSweeps", 0), ("ShortestTurn", 300),
            ("LongestTurn", 300));
        HashSet<string> used = [];
        Seeds.ForEach(60, random =>
        {
            var network = random.Chance(0.4) ? Networks.DrawPacking(random, 20, 6) : Networks.Clustered(random, 9);
            var soft = random.Chance(0.5) ? new SoftOptions() : Networks.AnyOptions(random);
            var options = new SolverOptions { Soft = soft, Tuning = tuning, Threads = random.Pick(1, 1, 3) };
            var answer = Solve.With(Networks.FlatZinc(network), options);
            long optimum = Networks.OptimumByElimination(network);
            Assert.AreEqual(
                (SearchOutcome.Exhausted, optimum < CostNetwork.Forbidden ? optimum : (long?)null),
                (answer.Outcome, answer.Objective));
            used.UnionWith(answer.Statistics.OfMethods.Where(entry => entry.Value is > 0L).Select(entry => entry.Name));
        });
        string[] expected = ["softDollNodes", "softMoves"];
        CollectionAssert.IsSubsetOf(expected, used.ToArray());
    }

    [TestMethod]
    public void AllOptimaAreListedInEveryMode() => Seeds.ForEach(60, random =>
    {
        var network = random.Chance(0.4) ? Networks.DrawPacking(random, 6, 6) : Networks.Draw(random, 6, 3, true);
        int budget = random.Pick(random.Between(2, 8), 100);
        var allowed = Networks.Assignments(network).Where(values => values.Sum() <= budget);
        long[] costs = [.. allowed.Select(network.CostOf)];
        var soft = Networks.AnyOptions(random) with { Search = random.Pick(Enum.GetValues<SoftSearch>()) };
        var options = new SolverOptions
        {
            Soft = random.Chance(0.3) ? new() : soft,
            Threads = random.Pick(1, 3),
            ListsOptimal = true,
            SolutionLimit = 0,
        };
        string ones = string.Join(',', network.Sizes.Select(_ => 1));
        var answer = Solve.With(Networks.FlatZinc(network, $"constraint int_lin_le([{ones}], x, {budget});"), options);
        long optimum = costs.Min();
        Assert.AreEqual(
            (SearchOutcome.Exhausted, optimum < CostNetwork.Forbidden ? costs.Count(cost => cost == optimum) : 0),
            (answer.Outcome, answer.Solutions.Distinct().Count(text => text.Contains($"total={optimum};"))));
    });

    /// <summary>Halves are exact, and square roots are rounded unless one of them passes for a long fraction.</summary>
    [TestMethod]
    [DataRow(false, false)]
    [DataRow(true, false)]
    [DataRow(false, true)]
    [DataRow(true, true)]
    public void AFloatObjectiveThatIntegersDetermineIsBounded(bool isRounded, bool hasContinuousRest)
    {
        int runs = 0;
        int bounded = 0;
        Seeds.ForEach(10, random =>
        {
            var network = RandomMaxCsp.Create(7, 16, 3, 0.7, (ulong)random.Next());
            double[] weights = Seeds.Many(16, () => isRounded ? Math.Sqrt(random.Next(50)) : random.Next(9) / 2.0);
            var answer = Solve.With(FloatModel(network, weights, hasContinuousRest), new SolverOptions());
            double optimum = Networks.Assignments(network).Min(
                values => network.Functions.Zip(weights, (f, weight) => weight * f.At(values, network.Sizes)).Sum());
            Assert.AreEqual(SearchOutcome.Exhausted, answer.Outcome);
            Assert.AreEqual(optimum, answer.Value!.Value.Float, 1e-5);
            runs++;
            if (answer.Statistics.OfMethods.Any(entry => entry is ("softRootBound", not null))) bounded++;
        });
        Assert.IsGreaterThan(runs / 2, bounded);
    }

    [TestMethod]
    public void ModelsOfAnyBuiltinsMatchBruteForce()
    {
        string[] names = [.. Definitions.Names.Where(name => !name.Contains("set", StringComparison.Ordinal))];
        Seeds.ForEach(400, random =>
        {
            var model = new RandomFlatZinc(random, 5, 2, 0);
            for (int count = random.Between(1, 5); count > 0; count--)
                model.ConstrainSatisfiably(() => Definitions.Draw(random.Pick(names), model));
            model.Verify(new SolverOptions { Soft = Networks.AnyOptions(random) });
        });
    }

    [TestMethod]
    public void TheRecoveredNetworkGivesEachSolutionItsCost()
    {
        int runs = 0;
        int whole = 0;
        Seeds.ForEach(300, random =>
        {
            string flatZinc = new PenaltyModel(random, withSideConstraints: false).FlatZinc(annotated: false);
            if (Presolver.Run(Solve.Read(flatZinc).Model, default) is not { } presolved) return;
            runs++;
            if (Recovery.Run(new(presolved.Model), Tuning.Default) is not { IsWholeModel: true } recovered) return;
            whole++;
            foreach (int[] assignment in Networks.Assignments(recovered.Network).Take(3000))
            {
                long[]? solution = recovered.Expand(assignment, presolved.Model);
                long cost = recovered.Network.CostOf(assignment);
                bool isSolution = solution is not null
                    && SolutionChecker.FindViolation(presolved.Model, solution) is null;
                Assert.AreEqual(cost < CostNetwork.Forbidden, isSolution);
                if (cost < CostNetwork.Forbidden)
                    Assert.AreEqual(recovered.Total.ValueIn(solution), recovered.Offset + cost);
            }
        });
        Assert.IsGreaterThan(0.8 * runs, whole);
    }

    [TestMethod]
    public void AFlattenedMaxCspIsRecoveredAsItWas()
    {
        var network = RandomMaxCsp.Create(12, 14, 4, 0.6, seed: 1);
        var recovered =
            Recovery.Run(new(Presolver.Run(Solve.Read(Text(network)).Model, default)!.Model), Tuning.Default)!;
        Assert.IsTrue(recovered.IsWholeModel);
        CollectionAssert.AreEquivalent(Tables(network), Tables(recovered.Network));

        static string[] Tables(CostNetwork network) =>
            Array.ConvertAll(network.Functions, function => string.Concat(function.Costs));
    }

    /// <summary>Large enough for the kernel to learn from the bound's reasons, to jump back and to restart.</summary>
    [TestMethod]
    public void TheKernelAgreesWithEnumerationUnderABudget() => Seeds.ForEach(40, random =>
    {
        var network = RandomMaxCsp.Create(8, 22, 4, 0.65, (ulong)random.Next());
        var budget = random.Between(12, 20);
        var answer = Solve.With(Text(network, $"constraint int_lin_le([1,1,1,1,1,1,1,1], x, {budget});"),
            new SolverOptions { Soft = Networks.AnyOptions(random) });
        Assert.AreEqual(Networks.Assignments(network).Where(values => values.Sum() + 8 <= budget).Min(network.CostOf),
            answer.Objective);
    });

    [TestMethod]
    public void TheBoundSparesTheKernelMostConflicts()
    {
        string model = Text(RandomMaxCsp.Create(14, 36, 4, 0.75, seed: 0));
        long Conflicts(SoftOptions options) =>
            Solve.With(model, new SolverOptions { Soft = options }).Statistics.Kernel.Conflicts;
        Assert.IsLessThan(Conflicts(new() { Consistency = SoftConsistency.Off }) / 5,
            Conflicts(new() { Search = SoftSearch.Off }));
    }

    [TestMethod]
    public void EveryKernelHasTheBound()
    {
        string model = Text(RandomMaxCsp.Create(30, 200, 6, 0.7, seed: 0));
        var options = new SolverOptions { Threads = 3, FreeSearch = true, Soft = new() { Search = SoftSearch.Off } };
        using var stop = new CancellationTokenSource();
        Solver? solver = null;
        solver = new Solver(Solve.Read(model).Model, options)
        {
            OnProgress = () =>
            {
                var statistics = solver!.Statistics;
                if (statistics.Workers.Count(worker => worker.Name.StartsWith("kernel", StringComparison.Ordinal)
                    && worker.Work > 0) == 3) stop.Cancel();
            },
        };
        solver.Solve(stop.Token);
        Assert.Contains(("softBounds", (object?)3), solver.Statistics.OfMethods);
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void APartWithoutCoupledCostsIsRecoveredOnlyIfAsked(bool isAsked)
    {
        const string Model = """
            var 1..4: a; var 1..4: b; var 1..4: c; var 1..4: d; var int: total;
            constraint int_ne(a, b); constraint int_ne(b, c); constraint int_ne(c, d);
            constraint int_lin_ne([1, 2, 3, 4], [a, b, c, d], 16);
            constraint int_lin_eq([5, 3, 7, 2, -1], [a, b, c, d, total], 0);
            solve minimize total;
            """;
        var soft = new SoftOptions { Consistency = isAsked ? SoftConsistency.Edac : SoftConsistency.Auto };
        var answer = Solve.With(Model, new SolverOptions { Soft = soft });
        Assert.AreEqual(24, answer.Objective);
        Assert.AreEqual(isAsked, answer.Statistics.OfMethods.Any(entry => entry.Name == "softVariables"));
    }

    [TestMethod]
    [DataRow(1L << 20)]
    [DataRow(1L << 46)]
    [DataRow(1L << 59)]
    public void HugeCostsStayExact(long unit)
    {
        string model = $"""
            var 1..3: x; var 1..3: y; var int: a; var int: b; var int: c; var 0..1: e; var bool: same; var int: total;
            constraint array_int_element(x, [{unit + 1}, {3 * unit}, {2 * unit}], a);
            constraint array_int_element(y, [{unit}, {unit + 9}, {3 * unit}], b);
            constraint int_times(x, y, c); constraint int_eq_reif(x, y, same); constraint bool2int(same, e);
            constraint int_lin_eq([1, 1, 1, 20, -1], [a, b, c, e, total], 0);
            solve minimize total;
            """;
        foreach (var level in Networks.Levels)
            Assert.AreEqual((2 * unit) + 12,
                Solve.With(model, new SolverOptions { Soft = new() { Consistency = level } }).Objective);
    }

    private static string FloatModel(CostNetwork network, double[] weights, bool hasContinuousRest)
    {
        var text = new StringBuilder("var float: total; var float: first;");
        if (hasContinuousRest) text.Append("var 0.0..9.0: side; var 0.0..9.0: area;");
        for (int x = 0; x < network.Sizes.Length; x++) text.Append($"var 0..2: x{x};");
        for (int i = 0; i < weights.Length; i++) text.Append($"var 1..9: cell{i}; var float: cost{i};");
        foreach (var (i, function) in network.Functions.Index())
        {
            string costs = string.Join(',', function.Costs.Select(cost => $"{cost * weights[i]:F15}"));
            string operands = $"x{function.Scope[0]}, x{function.Scope[1]}, cell{i}";
            text.Append($"constraint int_lin_eq([3, 1, -1], [{operands}], -1);");
            text.Append($"constraint array_float_element(cell{i}, [{costs}], cost{i});");
        }
        string ones = string.Concat(weights.Select(_ => "1.0,"));
        string terms = string.Concat(weights.Select((_, i) => $"cost{i},"));
        text.Append($"constraint float_lin_eq([{ones} -1.0], [{terms} total], 0.0); constraint int2float(x0, first);");
        if (hasContinuousRest)
            text.Append("constraint float_times(side, side, area); constraint float_le(first, area);");
        return text.Append("solve minimize total;").ToString();
    }

    private static string Text(CostNetwork network, params string[] constraints)
    {
        using var text = new StringWriter();
        RandomMaxCsp.Write(text, network, constraints);
        return text.ToString();
    }
}
