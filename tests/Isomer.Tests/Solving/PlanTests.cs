using Isomer.Modeling;
using Isomer.Search;
using Isomer.Solving;
using Isomer.Structures.CostNetworks;
using Isomer.Structures.Symmetry;
using Isomer.Tests.Support;

namespace Isomer.Tests.Solving;

/// <summary>How contributions are merged and their workers run.</summary>
[TestClass]
public sealed class PlanTests
{
    private const string Knapsack = """
        var 0..3: x :: output_var; var 0..3: y :: output_var; var 0..30: gain :: output_var;
        constraint int_lin_le([2, 3], [x, y], 7);
        constraint int_lin_eq([3, 4, -1], [x, y, gain], 0);
        solve maximize gain;
        """;

    [TestMethod]
    public void AKernelGetsAllDiscardingRules()
    {
        var context = Context();
        var precedence = new ValuePrecedence([1, 2], [[1, 2, 3]]);
        var late = new LateConstraints();
        var plan = Plan.Merge(
            context,
            new Contribution { Discarding = new() { InEveryKernel = Extend, Precedence = precedence } },
            new Contribution { Implied = Extend },
            new Contribution { Discarding = new() { Late = late } });

        var kernel = plan.Kernel!;
        Assert.HasCount(context.Model.Domains.Length + 2, kernel.Model.Domains);
        Assert.AreSame(late, kernel.Late);
        CollectionAssert.AreEqual(new long[] { 0, 1, 2, 7 }, kernel.Guide([0, 3, 1, 7]));

        static KernelExtension? Extend(ModelBuilder model)
        {
            model.NewVariable(IntSet.Boolean);
            return null;
        }
    }

    [TestMethod]
    [DataRow(-9, 1)]
    [DataRow(-10, 0)]
    public void OnlySolutionsThatBeatAForeignCostAreReported(long foreign, int expected)
    {
        int solutions = 0;
        var solver = new Solver(Solve.Read(Knapsack).Model, new SolverOptions())
        {
            ForeignCost = () => foreign,
            OnSolution = _ => solutions++,
        };
        Assert.AreEqual(SearchOutcome.Exhausted, solver.Solve());
        Assert.AreEqual(expected, solutions);
    }

    [TestMethod]
    [DataRow(0)]
    [DataRow(2)]
    public void TheSearchGoesOnWithTheThreadsThatStart(int available)
    {
        using var stop = new CancellationTokenSource();
        var context = Context() with { Cancellation = stop.Token };
        List<string> warnings = [];
        int started = 0;
        var team = new Team(Plan.Merge(context)) { Warn = warnings.Add };
        var group = new ThreadGroup(stop)
        {
            StartThread = thread =>
            {
                if (started++ == available) throw new InsufficientMemoryException();
                thread.Start();
            },
        };

        Assert.AreEqual(SearchOutcome.Exhausted, team.Run(wantedThreads: 8, group));
        Assert.AreEqual(-10, context.Incumbent.Cost);
        Assert.AreEqual($"only {available + 1} of 8 threads could be started", warnings.Single());
    }

    [TestMethod]
    public void SolutionsAndBoundsCarryTheirFinder()
    {
        List<string> finders = [];
        var solver =
            new Solver(Solve.Read(Knapsack).Model, new SolverOptions { Soft = new() { Search = SoftSearch.Off } })
            {
                OnSolution = solution => finders.Add(solution.Finder),
            };
        solver.Solve();

        Assert.StartsWith("kernel", finders[^1]);
        Assert.AreEqual("kernel", solver.Statistics.BoundFinder);
        Assert.AreEqual(finders.Count, solver.Statistics.Workers.Sum(worker => worker.Solutions));
    }

    [TestMethod]
    public void ASolutionThatBeatsAProofIsAnInternalError()
    {
        var bounded = Context().Incumbent;
        bounded.RaiseBound(-9);
        Assert.IsTrue(bounded.Offer([0, 3, 0, 9]));
        Assert.ThrowsExactly<InvalidOperationException>(() => bounded.Offer([0, 2, 1, 10]));

        var refuted = Context().Incumbent;
        refuted.Close();
        Assert.ThrowsExactly<InvalidOperationException>(() => refuted.Offer([0, 0, 0, 0]));
    }

    /// <summary>
    /// The first optimum is any member of its orbit, and the listing must leave out all of that orbit.
    /// </summary>
    [TestMethod]
    public void OptimaAreListedOncePerOrbit() => Seeds.ForEach(40, random =>
    {
        string floats = random.Chance(0.5)
            ? "var 0.0..9.0: f :: output_var; var 0.0..9.0: g; constraint int2float(s, g); constraint float_times(g, 0.5, f);"
            : "";
        string flatZinc = $"""
            var 1..4: x :: output_var; var 1..4: y :: output_var; var 1..4: z :: output_var; var 6..9: s;
            {floats}
            constraint int_lin_eq([1, 1, 1, -1], [x, y, z, s], 0);
            solve :: int_search([x, y, z], first_fail, indomain_random, complete) minimize s;
            """;
        var options = new SolverOptions
        {
            ListsOptimal = true,
            Seed = (ulong)random.Next(),
            Symmetry = new SymmetryOptions { IsCanonical = true },
        };
        List<long[]> triples = [];
        new Solver(Solve.Read(flatZinc)
            .Model, options)
        { OnSolution = found => triples.Add(found.Values[1..4]) }.Solve();

        var optima = triples.Where(triple => triple.Sum() == 6).Select(triple => string.Concat(triple.Order()));
        Assert.AreEqual("114 123 222", string.Join(' ', optima.Order()));
    });

    [TestMethod]
    public void TuningValuesAreSetByNameWithinTheirRanges()
    {
        Assert.AreEqual(7, Tuning.With(("RestartUnit", 7)).RestartUnit);
        Assert.ThrowsExactly<ArgumentException>(() => Tuning.With(("RestartUnit", 0)));
        Assert.ThrowsExactly<ArgumentException>(() => Tuning.With(("RestartUnit", 1.5)));
        Assert.ThrowsExactly<ArgumentException>(() => Tuning.With(("Unknown", 1)));
    }

    private static SearchContext Context()
    {
        var model = Solve.Read(Knapsack).Model;
        return new SearchContext(model, new Incumbent(model.Objective, _ => true));
    }
}
