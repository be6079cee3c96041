using Isomer.Collections;
using Isomer.Solving;
using Isomer.Structures;
using Isomer.Structures.Colouring;
using Isomer.Tests.Support;

namespace Isomer.Tests.Structures.Networks;

[TestClass]
public sealed class ColouringTests
{
    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void EveryModeMatchesBruteForce(bool hasSideConstraints) => Seeds.ForEach(250, random =>
    {
        var source = new RandomColouring(random, random.Between(3, 7), random.Between(2, 4),
            0.2 + (0.6 * random.NextDouble()), random.Pick(0, 0, 0.25));
        if (random.Chance(0.2)) source.AddOtherEdges();
        if (hasSideConstraints && random.Chance(0.2)) source.AddDisjunction();
        for (int i = hasSideConstraints ? random.Next(3) : 0; i > 0; i--) source.AddSideConstraint();
        if (random.Chance(0.6)) source.CountColours(isAwkward: hasSideConstraints && random.Chance(0.5));
        else if (hasSideConstraints && random.Chance(0.4)) source.OptimiseOneVertex();
        if (random.Chance(0.2)) source.PrescribeASearch();
        var oracle = Oracle.For(source.Build());
        foreach (var dominance in Enum.GetValues<Dominance>())
        {
            var binary =
                new BinaryOptions { Dominance = dominance, Branching = random.Pick(Enum.GetValues<Branching>()) };
            var options = new SolverOptions { SolutionLimit = random.Next(2), Binary = binary };
            oracle.Verify(options);
            if (dominance == Dominance.Auto && random.Chance(0.4))
                oracle.Verify(options with { Threads = 3, Tuning = Tunings.Shrunk });
            oracle.Verify(options with { Binary = binary with { Algorithm = Algorithm.Kernel } });
            VerifyUnlessRefused(oracle, options with { Binary = binary with { Algorithm = Algorithm.Dominance } });
        }
    });

    [TestMethod]
    public void TheSearchListsTheSameColouringsUnderEveryRule() => Seeds.ForEach(150, random =>
    {
        var problem = RandomProblem(random, random.Between(10, 22), random.Between(3, 5));
        int expected = CountColourings(problem, new int[problem.Graph.Order], 0, limit: 300);
        foreach (var dominance in Enum.GetValues<Dominance>())
        {
            var search = new DominanceSearch(problem, dominance, random.Pick(Enum.GetValues<Branching>()), new());
            HashSet<string> found = [];
            while (found.Count < 300 && search.Run(7) is var result and not ColouringResult.Refuted)
                if (result == ColouringResult.Found)
                    Assert.IsTrue(IsProper(problem, search.ReadColours())
                        && found.Add(string.Join(' ', search.ReadColours())));
            Assert.HasCount(expected, found);
        }
    });

    [TestMethod]
    public void TheSearchTakesMoreThanAWordOfColours()
    {
        var clique = Graph.Of(70, RandomNetworks.Edges(70, 1, 0));
        var counters = new ColouringCounters();
        Assert.AreEqual(ColouringResult.Found,
            new DominanceSearch(ListColouring.Uniform(clique, 70), Dominance.FailureTree, Branching.Auto, new())
                .Run(100));
        Assert.AreEqual(ColouringResult.Refuted,
            new DominanceSearch(ListColouring.Uniform(clique, 69), Dominance.FailureTree, Branching.Auto, counters)
                .Run(100));
        Assert.AreEqual(RandomNetworks.PairCount(69), counters.DominatedValues);
    }

    [TestMethod]
    public void ANeighbourMayHaveOnlyTheSkippedValueAndAllWitnessesMustAgree()
    {
        ulong[] both = [0b11];
        ulong[] first = [0b01];
        ulong[] second = [0b10];
        ulong[] neither = [0];
        // As the paper prints the rule, this would skip x = 1 in x ∈ {0, 1}, y ∈ {0}, x ≠ y, and lose the only
        // solution.
        Assert.IsFalse(
            new DominanceRule(neighbours: first, holdersOfFailed: first, witnesses: first).Dominates(neither));
        Assert.IsTrue(
            new DominanceRule(neighbours: first, holdersOfFailed: neither, witnesses: first).Dominates(first));
        Assert.IsFalse(
            new DominanceRule(neighbours: neither, holdersOfFailed: neither, witnesses: first).Dominates(first));
        Assert.IsFalse(new DominanceRule(neighbours: both, holdersOfFailed: both, witnesses: both).Dominates(second));
    }

    [TestMethod]
    public void AnyColouringOfTheCoreExtendsToTheWholeGraph() => Seeds.ForEach(300, random =>
    {
        var problem = RandomProblem(random, random.Between(6, 16), random.Between(2, 5));
        var reduction = new Reduction(problem, problem.ColourCount);
        int[] core = reduction.Core.Members();
        var search = new DominanceSearch(reduction.Induce(core), Dominance.Off, Branching.Auto, new());
        for (int i = 0; i < 20 && search.Run(int.MaxValue) == ColouringResult.Found; i++)
            Assert.IsTrue(IsProper(problem, reduction.Extend(core, search.ReadColours())));
    });

    [TestMethod]
    public void EachHeuristicFindsAPlantedColouring() => Seeds.ForEach(20, random =>
    {
        var graph = Graph.Of(60,
            RandomNetworks.Edges(60, 0.5, (ulong)random.Next()).Where(edge => edge.First % 5 != edge.Second % 5));
        var problem = ListColouring.Uniform(graph, 5);
        for (int vertex = 0; vertex < 60; vertex += 7) problem.Holders[(vertex + 1) % 5].Drop(vertex);
        IColouringHeuristic[] searches =
        [
            new ConflictTabu(problem, new SplitMix(1)),
            new PartialTabu(problem, Tuning.Default, new SplitMix(1)),
            new MemeticSearch(problem, Tuning.Default, new SplitMix(1)),
        ];
        foreach (var search in searches)
        {
            search.Start(Seeds.Many(60, () => ListColouring.Uncoloured));
            Assert.IsTrue(search.Run(100_000_000) && IsProper(problem, search.Colours));
        }
    });

    [TestMethod]
    public void TheMemeticSearchBreedsItsWayToAColouring() => Seeds.ForEach(3, random =>
    {
        var edges = RandomNetworks.Edges(90, 0.5, (ulong)random.Next());
        var problem = ListColouring.Uniform(Graph.Of(90, edges.Where(edge => edge.First % 10 != edge.Second % 10)), 10);
        if (random.Chance(0.5)) problem.Holders[1].Drop(0);
        var tuning = Tuning.With((nameof(Tuning.TabuStepsPerVertex), 1), (nameof(Tuning.FirstTabuFactor), 1));
        var search = new MemeticSearch(problem, tuning, new SplitMix(1));
        search.Start(new int[90]);
        Assert.IsTrue(search.Run(1_000_000_000) && IsProper(problem, search.Colours));
        Assert.IsGreaterThan(1, search.Generations);
    });

    [TestMethod]
    public void TabuColCountsItsConflictsRightOverSeveralEpochsAndWordsOfColours()
    {
        var graph = Graph.Of(80, RandomNetworks.Edges(80, 1, 0));
        var search = new ConflictTabu(ListColouring.Uniform(graph, 70), new SplitMix(1));
        search.Start(new int[80]);
        Assert.IsFalse(search.Run(long.MaxValue / 2, lastIteration: 40_000));
        int[] best = [.. search.Best];
        Assert.AreEqual((10, 70), (search.FewestConflicts, best.Distinct().Count()));
    }

    [TestMethod]
    public void DominanceInTheKernelLosesNoSolution()
    {
        long removed = 0;
        var tuning = Tuning.With((nameof(Tuning.MinorDominanceWorkShare), 0.05));
        Seeds.ForEach(12, random =>
        {
            var source = new RandomColouring(random, 20, 5, 0.55, random.Pick(0, 0.04));
            for (int i = 0; i < 3; i++) source.AddSideConstraint();
            source.PrescribeASearch();
            removed += (long?)Oracle.For(source.Build()).Verify(new SolverOptions { SolutionLimit = 0, Tuning = tuning })
                .GetValueOrDefault("dominatedValues") ?? 0;
        });
        Assert.IsGreaterThan(0, removed);
    }

    [TestMethod]
    public void RecognisesEachWayToCountColours() => Seeds.ForEach(40, random =>
    {
        var source = new RandomColouring(random, 8, 5, 0.5, 0);
        source.AddOtherEdges();
        source.CountColours(isAwkward: false);
        List<string> log = [];
        new Solver(source.Build(), new SolverOptions()) { Log = log.Add }.Solve();
        Assert.Contains(line => line.Contains("; the objective", StringComparison.Ordinal), log);
    });

    [TestMethod]
    public void AnAnnotatedSearchStillGivesTheFirstSolution()
    {
        var answer = Solve.With(
            """
            var 1..5: a :: output_var; var 1..5: b :: output_var; var 1..5: c :: output_var; var 1..5: top;
            constraint int_ne(a, b); constraint int_ne(b, c); constraint array_int_maximum(top, [a, b, c]);
            solve :: int_search([a, b, c], input_order, indomain_max, complete) minimize top;
            """,
            new SolverOptions());
        Assert.AreEqual(("a=5;b=4;c=5;", 2L), (answer.Solutions[0], answer.Objective));
    }

    [TestMethod]
    public void SaysWhyAModelIsNoNotEqualNetwork()
    {
        const string Model =
            "var 1..3: a; var 1..3: b; var 1..3: c; constraint int_ne(a, b); constraint int_le(b, c); solve satisfy;";
        var error = Assert.ThrowsExactly<ModelException>(() =>
            Solve.With(Model, new SolverOptions { Binary = new() { Algorithm = Algorithm.Dominance } }));
        Assert.Contains("1 of its constraints are not of the form x != y", error.Message);
    }

    internal static bool VerifyUnlessRefused(Oracle oracle, SolverOptions options)
    {
        try
        {
            oracle.Verify(options);
            return true;
        }
        catch (ModelException refusal) when (refusal.Message.Contains("--algorithm", StringComparison.Ordinal))
        {
            return false;
        }
    }

    private static ListColouring RandomProblem(Random random, int order, int colours)
    {
        var problem = ListColouring.Uniform(
            Graph.Of(order, RandomNetworks.Edges(order, 0.15 + (0.1 * colours * random.NextDouble()),
                (ulong)random.Next())), colours);
        for (int gaps = random.Pick(0, 3, order); gaps > 0; gaps--)
            problem.Holders[random.Next(colours)].Drop(random.Next(order));
        return problem;
    }

    internal static bool IsProper(ListColouring problem, int[] colours) =>
        Enumerable.Range(0, colours.Length).All(vertex =>
        problem.Holders[colours[vertex]].Has(vertex)
            && problem.Graph.Neighbours[vertex].All(other => colours[other] != colours[vertex]));

    private static int CountColourings(ListColouring problem, int[] colours, int vertex, int limit)
    {
        if (vertex == colours.Length) return 1;
        int count = 0;
        for (colours[vertex] = 0; colours[vertex] < problem.ColourCount && count < limit; colours[vertex]++)
        {
            if (problem.Holders[colours[vertex]].Has(vertex)
                && problem.Graph.Neighbours[vertex].All(other => other > vertex || colours[other] != colours[vertex]))
                count += CountColourings(problem, colours, vertex + 1, limit - count);
        }
        return count;
    }
}
