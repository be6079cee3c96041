using Isomer.Collections;
using Isomer.Modeling;
using Isomer.Search;
using Isomer.Solving;
using Isomer.Tests.Support;

namespace Isomer.Tests.Search;

[TestClass]
public sealed class NeighbourhoodTests
{
    private static readonly Tuning Impatient = Tunings.ShrunkWith((nameof(Tuning.SweepsBeforeEscape), 2));

    [TestMethod]
    [DataRow("bins", "random", false)]
    [DataRow("bins", "segment", false)]
    [DataRow("bins", "bins", false)]
    [DataRow("bins", "region", false)]
    [DataRow("bins", "tight region", false)]
    [DataRow("bins", "costly terms", false)]
    [DataRow("bins", "critical terms", false)]
    [DataRow("bins", "crossover", false)]
    [DataRow("tour", "routes", false)]
    [DataRow("project", "window", false)]
    [DataRow("project", "window", true)]
    [DataRow("shop", "window", true)]
    public void EachNeighbourhoodAloneImprovesABadSolution(string kind, string name, bool keepsOrders) =>
        Seeds.ForEach(2, random =>
        {
            var context = PlantedModels.ContextOf(Large(kind, random), Tuning.Default);
            PlantedModels.StartBadly(context);
            long first = context.Incumbent.Cost!.Value;
            var worker = new SubModelWorker(
                context, arm => arm.Neighbourhood.Name == name && arm.KeepsOrders == keepsOrders);
            for (int tries = 0; tries < 100 && 2 * context.Incumbent.Cost > first; tries++) worker.Run(1);
            Assert.IsLessThanOrEqualTo(first / 2, context.Incumbent.Cost!.Value);
        });

    [TestMethod]
    public void EveryNeighbourhoodFillsItsFragmentAndEverySubModelHasItsBase()
    {
        foreach (string kind in (string[])["bins", "tour", "project", "shop"])
        {
            var context = PlantedModels.ContextOf(Large(kind, new Random(1)), Tuning.Default);
            PlantedModels.StartBadly(context);
            var orders = new ScheduleOrders(context.Model);
            var cutter = new SubModelCutter(context.Index);
            var fragment = new Fragment(context.Model.Domains.Length, new SplitMix(1));
            foreach (var arm in NeighbourhoodTable.For(context, orders.Times))
            {
                foreach (int size in (int[])[1, 5, arm.Decisions.Count])
                {
                    fragment.Reset(arm.Decisions, context.Incumbent.Solution!, size);
                    arm.Neighbourhood.Choose(fragment);
                    Assert.AreEqual(size, fragment.Freed.Distinct().Count(arm.Decisions.Contains));
                    var part = arm.KeepsOrders
                        ? cutter.Requiring(fragment, orders.KeptBy(fragment))
                        : cutter.KeepingValues(fragment);
                    long[] values = Array.ConvertAll(part.Originals, variable => part.Base[variable]);
                    Assert.IsNull(SolutionChecker.FindViolation(part.Model, values));
                    if (size == 1 && !arm.OpensMuch && kind == "bins")
                        Assert.IsLessThan(context.Model.Domains.Length / 4, values.Length);
                }
            }
        }
    }

    [TestMethod]
    public void SubModelsAloneReachTheOptimumOfBruteForceAndMoveOn()
    {
        int equalMoves = 0, escapes = 0;
        Seeds.ForEach(12, random =>
        {
            var model = PlantedModels.Project(random, jobs: 4, horizon: 9);
            long[] starts = [.. Enumerable.Range(0, 10).Select(start => (long)start)];
            long optimum = BruteForce.Assignments([[0], starts, starts, starts, starts])
                .Where(values => SolutionChecker.Holds(model.Constraints[0], values))
                .Min(values => values.Sum());
            var context = PlantedModels.ContextOf(model, Impatient);
            PlantedModels.StartBadly(context);
            var worker = new SubModelWorker(context);
            for (int tries = 0; tries < 80; tries++) worker.Run(1);
            Assert.AreEqual(optimum, context.Incumbent.Cost);
            Interlocked.Add(ref equalMoves, worker.EqualMoves);
            Interlocked.Add(ref escapes, worker.Escapes);
        });
        Assert.IsGreaterThan(0, equalMoves);
        Assert.IsGreaterThan(0, escapes);
    }

    [TestMethod]
    public void OnConstraintsOfAllKindsSubModelsAndDivesGiveOnlySolutionsAndLeaveTheOptimum()
    {
        string[] names = [.. Definitions.Names];
        int gains = 0, dived = 0;
        Seeds.ForEach(150, random =>
        {
            var text = new RandomFlatZinc(random, 5, 2, 1);
            for (int count = random.Between(2, 6); count > 0; count--)
                text.ConstrainSatisfiably(() => Definitions.Draw(random.Pick(names), text));
            var operands = Seeds.Many(5, text.Int);
            if (!text.Solutions().Any()) return;
            long optimum = text.Solutions().Min(values => operands.Sum(operand => operand.Value(values)));
            string sum = $"int_lin_eq([-1,1,1,1,1,1],[total,{RandomFlatZinc.List(operands)[1..]},0)";
            var model = Solve.Read($"var int: total;\n{text.Items}constraint {sum};\nsolve minimize total;\n").Model;

            var context = PlantedModels.ContextOf(model, Impatient);
            if (!SubModelWorker.Suits(context.Model)) return;
            PlantedModels.StartBadly(context);
            long first = context.Incumbent.Cost!.Value;
            var worker = new SubModelWorker(context);
            for (int tries = 0; tries < 20; tries++) worker.Run(1);
            Assert.IsGreaterThanOrEqualTo(optimum, context.Incumbent.Cost!.Value);
            if (context.Incumbent.Cost < first) Interlocked.Increment(ref gains);

            List<string> finders = [];
            var fresh = PlantedModels.ContextOf(model, Impatient, finders);
            var profile = new SearchProfile { Dives = DiveKinds.Usual, DivesAtOnce = true };
            Assert.AreEqual(SearchOutcome.Exhausted, new TreeSearch(fresh, profile: profile).Run(1L << 40));
            Assert.AreEqual(optimum, fresh.Incumbent.Cost);
            if (finders[0].EndsWith("lookahead", StringComparison.Ordinal)) Interlocked.Increment(ref dived);
        });
        Assert.IsGreaterThan(50, Math.Min(gains, dived));
    }

    [TestMethod]
    public void TheWholeSolverPrintsStrictGainsRepeatsItselfAndEndsAtTheKernelsOptimum()
    {
        HashSet<string> finders = [];
        Seeds.ForEach(6, random =>
        {
            var model = PlantedModels.Project(random, jobs: 7, horizon: 25);
            var tuning = Tunings.ShrunkWith(
                (nameof(Tuning.FirstSubModelShare), 50),
                (nameof(Tuning.ConflictsPerGreedyDive), 0),
                (nameof(Tuning.SearchesLocally), 0));
            var solutions = SolutionsOf(model, tuning);
            long[] costs = [.. solutions.Select(solution => solution.Cost)];
            CollectionAssert.AreEqual(costs.Distinct().OrderDescending().ToArray(), costs);
            var exact = PlantedModels.ContextOf(model, Tuning.Default);
            Assert.AreEqual(SearchOutcome.Exhausted, new TreeSearch(exact).Run(1L << 40));
            Assert.AreEqual(exact.Incumbent.Cost, costs[^1]);
            CollectionAssert.AreEqual(solutions, SolutionsOf(model, tuning));
            lock (finders) finders.UnionWith(solutions.Select(solution => solution.Finder.Split(':')[0]));
        });
        Assert.Contains("sub-models", finders);
    }

    [TestMethod]
    [DataRow("tour", "cheapest arc", (int)DiveKinds.CheapestArc)]
    [DataRow("project", "earliest start", (int)DiveKinds.EarliestStart)]
    [DataRow("bins", "lookahead", (int)DiveKinds.Lookahead)]
    [DataRow("bins", "cheapest terms", (int)DiveKinds.CheapestTerms)]
    public void ADiveGoesStraightToAGoodSolution(string kind, string name, int dive) => Seeds.ForEach(4, random =>
    {
        List<string> finders = [];
        var context = PlantedModels.ContextOf(Large(kind, random), Tuning.Default, finders);
        var profile = new SearchProfile { Dives = (DiveKinds)dive, DivesAtOnce = true };
        var search = new TreeSearch(context, profile: profile);
        while (context.Incumbent.Solution is null) search.Run(1);
        Assert.EndsWith(name, finders[0]);
        if (kind != "project") Assert.AreEqual(0, context.Incumbent.Cost);
        else Assert.IsLessThanOrEqualTo(3 * 20 * 19 / 2, context.Incumbent.Cost!.Value);
    });

    [TestMethod]
    public void ThePoolKeepsTheBestDistinctSolutionsAndTheLatestOfEqualCost()
    {
        var pool = new SolutionPool();
        var random = new SplitMix(1);
        Assert.IsNull(pool.DrawGood(random));
        pool.Add([-1], cost: 0);
        for (int i = 0; i < 40; i++) pool.Add([i / 2], cost: 1);
        pool.Add([-2], cost: 2);
        long[] expected = [-1, .. Enumerable.Range(21 - SolutionPool.Capacity, SolutionPool.Capacity - 1)];
        CollectionAssert.AreEquivalent(expected, Seeds.Many(300, () => pool.DrawAny(random)![0]).Distinct().ToArray());
    }

    [TestMethod]
    public void TheBanditGivesWorkByGainForWorkAndNotByGainForEachTry()
    {
        long[] prices = [100, 10_000, 100];
        double[] rewards = [1, 2, 0];
        long[] work = new long[prices.Length];
        var bandit = new Bandit(prices.Length, new SplitMix(1), Tuning.Default);
        for (int draw = 0; draw < 20_000; draw++)
        {
            int arm = bandit.Draw();
            bandit.Report(arm, rewards[arm], prices[arm]);
            work[arm] += prices[arm];
        }
        Assert.IsGreaterThan(4 * work[1], work[0]);
        Assert.IsGreaterThan(4 * work[2], work[0]);
        Assert.IsGreaterThan(work[0] / 20, work[2]);
    }

    private static Model Large(string kind, Random random) => kind switch
    {
        "bins" => PlantedModels.Bins(random, items: 30, bins: 5),
        "tour" => PlantedModels.Tour(random, nodes: 20),
        "project" => PlantedModels.Project(random, jobs: 20, horizon: 100),
        _ => PlantedModels.JobShop(random, jobs: 5, machines: 4, ShopForm.Disjunctions),
    };

    private static List<(long Cost, string Finder)> SolutionsOf(Model model, Tuning tuning)
    {
        List<(long, string)> solutions = [];
        var options = new SolverOptions { Tuning = tuning, Lp = LpMode.Off };
        var solver = new Solver(model, options)
        {
            OnSolution = solution => solutions.Add((solution.Objective!.Value.Integer!.Value, solution.Finder)),
        };
        Assert.AreEqual(SearchOutcome.Exhausted, solver.Solve());
        return solutions;
    }
}
