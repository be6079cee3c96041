using Isomer.Collections;
using Isomer.Modeling;
using Isomer.Search;
using Isomer.Solving;
using Isomer.Tests.Support;

namespace Isomer.Tests.Search;

/// <summary>Local search by itself, on models whose optimum is planted or known from brute force.</summary>
[TestClass]
public sealed class LocalSearchTests
{
    private const long Turn = 20_000;

    [TestMethod]
    [DataRow(RouteForm.Successors)]
    [DataRow(RouteForm.Asymmetric)]
    [DataRow(RouteForm.Positions)]
    [DataRow(RouteForm.Channelled)]
    [DataRow(RouteForm.PulledLoads)]
    [DataRow(RouteForm.PushedTimes)]
    [DataRow(RouteForm.PulledTimes)]
    [DataRow(RouteForm.ArcTimes)]
    [DataRow(RouteForm.BothWays)]
    public void EveryFormOfATourIsRecognisedAndSolved(RouteForm form) => Seeds.ForEach(2, random =>
    {
        var model = new RouteModel(form, 24, random);
        var context = EvaluatorTests.ContextOf(model.Text)!;
        var formulation = Formulation.Of(context, new SplitMix(0))!;
        Assert.HasCount(1, formulation.Tours);
        Assert.IsEmpty(formulation.FreeInputs);
        Assert.IsEmpty(formulation.Tours.Values.Single().Rest);
        Assert.AreEqual(model.Optimum, Search(context, model.Optimum, 30_000_000));
    });

    [TestMethod]
    public void EachMoveOnATourAloneImprovesARandomOne()
    {
        var model = new RouteModel(RouteForm.PulledLoads, 20, new Random(3));
        ForEachKindOfMove(model.Text, typeof(TourMoves), kinds: 5);
    }

    [TestMethod]
    public void EachMoveOnAPermutationAloneImprovesARandomOne()
    {
        string[] names = [.. Enumerable.Range(0, 12).Select(i => $"x{i}")];
        string list = string.Join(',', names);
        string text = string.Concat(names.Select(name => $"var 1..12: {name};")) + "var 0..2000: cost;"
            + $"constraint fzn_all_different_int([{list}]);"
            + $"constraint int_lin_eq([{string.Join(',', Enumerable.Range(1, 12))},-1], [{list},cost], 0);"
            + "solve minimize cost;";
        ForEachKindOfMove(text, typeof(PermutationMoves), kinds: 6);
    }

    [TestMethod]
    public void QueensAreSolvedByRepair()
    {
        const int Size = 100;
        var builder = new ModelBuilder();
        var rows = Seeds.Many(Size, () => builder.NewVariable(IntSet.Range(1, Size)));
        foreach (int slope in (int[])[1, 0, -1])
            builder.Add(new AllDifferent([.. rows.Select((x, i) => x + (slope * i))]));
        var model = builder.Build();
        var context = new SearchContext(model, new Incumbent(null, _ => false));
        new LocalSearchWorker(context).Run(5_000_000);
        Assert.IsNull(SolutionChecker.FindViolation(model, context.Incumbent.Solution!));
    }

    [TestMethod]
    public void AMakespanFollowsFromItsInequalities()
    {
        // Three jobs of lengths 5, 7 and 9 in some order, each starting after the one before has ended.
        const string Text = """
            var 1..3: a; var 1..3: b; var 1..3: c; var 0..99: la; var 0..99: lb; var 0..99: lc;
            var 0..99: sb; var 0..99: sc; var 0..999: cost;
            constraint fzn_all_different_int([a, b, c]);
            constraint array_int_element(a, [5, 9, 7], la); constraint array_int_element(b, [5, 9, 7], lb);
            constraint array_int_element(c, [5, 9, 7], lc);
            constraint int_lin_le([1, -1], [la, sb], 0); constraint int_lin_le([1, 1, -1], [sb, lb, sc], 0);
            constraint int_lin_le([1, 2, 1, -2], [sb, sc, lc, cost], 0);
            solve minimize cost;
            """;
        var context = EvaluatorTests.ContextOf(Text)!;
        Assert.IsEmpty(Formulation.Of(context, new SplitMix(0))!.FreeInputs);
        Assert.AreEqual(19, Search(context, 19, 1_000_000));
        var plain = EvaluatorTests.ContextOf(Text, Tuning.With((nameof(Tuning.DefinesLeastValues), 0)))!;
        Assert.HasCount(3, Formulation.Of(plain, new SplitMix(0))!.FreeInputs);
    }

    [TestMethod]
    public void AQuotientAndARemainderFollowFromTheirDividend()
    {
        var context = EvaluatorTests.ContextOf("""
            var 0..900000: x; var int: q; var int: r; var int: cost;
            constraint int_div(x, 700, q); constraint int_mod(x, 700, r); constraint int_times(q, r, cost);
            solve maximize cost;
            """)!;
        var formulation = Formulation.Of(context, new SplitMix(0))!;
        formulation.Evaluator.Set(formulation.FreeInputs.Single(), (700 * 12) + 5);
        Assert.IsTrue(formulation.Evaluator.Settle());
        Assert.IsTrue(formulation.Evaluator.IsFeasible);
        Assert.AreEqual(-60, formulation.Evaluator.Cost);
    }

    [TestMethod]
    public void ACompoundMoveRepairsWhatItsFirstStepBreaks()
    {
        var builder = new ModelBuilder();
        var flags = Seeds.Many(6, () => builder.NewVariable(IntSet.Boolean));
        builder.Add(Linear.Of([1, 1, 1, 1, 1, 1], flags, Relation.AtMost, 1));
        var context = new SearchContext(builder.Build(), new Incumbent(null, _ => true));
        var formulation = Formulation.Of(context, new SplitMix(0))!;
        var evaluator = formulation.Evaluator;
        var moves = new MoveSets(formulation, new SplitMix(0), context.Tuning);
        evaluator.Set(formulation.FreeInputs[0], 1);
        moves.Jump();

        evaluator.Set(formulation.FreeInputs[4], 1);
        Assert.IsTrue(evaluator.Propagate());
        moves.Aimed.Extend(0, 0);
        evaluator.Commit();
        Assert.IsTrue(evaluator.IsFeasible);
        Assert.AreEqual("000010", string.Concat(formulation.FreeInputs.Select(evaluator.ValueOf)));
    }

    [TestMethod]
    public void SmallModelsReachTheOptimumOfBruteForce()
    {
        int models = 0, optimal = 0;
        Seeds.ForEach(300, random =>
        {
            var source = new RandomFlatZinc(random, integerCount: 4, booleanCount: 2, setCount: 0);
            for (int i = 0; i < 3; i++)
                source.ConstrainSatisfiably(() => Definitions.Draw(random.Pick(Definitions.Names), source));
            var goal = source.Int();
            var context = EvaluatorTests.ContextOf($"{source.Items}solve minimize {goal.Text};", Tunings.Draw(random));
            if (context is null || context.Model.Domains.Length == 1 || !source.Solutions().Any()) return;
            long optimum = source.Solutions().Min(goal.Value);
            long? found = Search(context, optimum, 400_000);
            Assert.IsFalse(found < optimum);
            models++;
            if (found == optimum) optimal++;
        });
        Assert.IsGreaterThan(0.95 * models, optimal);
    }

    [TestMethod]
    public void ABetterIncumbentIsAdopted()
    {
        var model = new RouteModel(RouteForm.PulledTimes, 30, new Random(5));
        var first = EvaluatorTests.ContextOf(model.Text)!;
        Search(first, model.Optimum, 30_000_000);
        var formulation = Formulation.Of(first, new SplitMix(1))!;
        formulation.Load(first.Incumbent.Solution!);
        Assert.IsTrue(formulation.Evaluator.Settle());
        Assert.IsTrue(formulation.Evaluator.IsFeasible);
        Assert.AreEqual(first.Incumbent.Cost, formulation.Evaluator.Cost);
    }

    [TestMethod]
    public void ItsShareFadesWhenItGainsNothing()
    {
        var model = new RouteModel(RouteForm.Successors, 30, new Random(2));
        var context = EvaluatorTests.ContextOf(model.Text, Tunings.Shrunk)!;
        var worker = new LocalSearchWorker(context);
        while (context.Incumbent.Cost != model.Optimum) worker.Run(Turn);
        double share = worker.Share;
        for (long end = 20 * (worker.Work + Turn); worker.Work < end;) worker.Run(Turn);
        Assert.IsLessThan(share / 4, worker.Share);
    }

    [TestMethod]
    public void PolishingTheGainsOfOthersEarnsLittle()
    {
        var gains = new GainRecord();
        gains.Note(1000, isOwn: true);
        Assert.AreEqual(0, gains.Part);
        gains.Note(900, isOwn: true);
        Assert.AreEqual(1, gains.Part);
        for (long cost = 800; cost > 0; cost -= 100)
        {
            gains.Note(cost, isOwn: false);
            gains.Note(cost - 1, isOwn: true);
        }
        Assert.IsLessThan(0.05, gains.Part);
    }

    [TestMethod]
    public void ItLeadsOnALargeTourAndRunsRepeat()
    {
        string text = new RouteModel(RouteForm.PulledLoads, 80, new Random(1)).Text;
        var answers = Seeds.Many(2, () => Solve.With(text, new SolverOptions(), work: 4_000_000));
        Assert.AreEqual("local search", answers[0].Finders[^1]);
        Assert.AreEqual(answers[0].Objective, answers[1].Objective);
        CollectionAssert.AreEqual(answers[0].Finders, answers[1].Finders);
    }

    /// <summary>The best cost after a target is reached or so much work is done.</summary>
    private static long? Search(SearchContext context, long target, long work)
    {
        var worker = new LocalSearchWorker(context);
        for (long turns = work / Turn; turns > 0 && !(context.Incumbent.Cost <= target); turns--) worker.Run(Turn);
        return context.Incumbent.Cost;
    }

    /// <summary>Scrambles the inputs, and then descends by one kind of move.</summary>
    private static void ForEachKindOfMove(string flatZinc, Type type, int kinds)
    {
        for (int kind = 0; kind < kinds; kind++)
        {
            var context = EvaluatorTests.ContextOf(flatZinc)!;
            var formulation = Formulation.Of(context, new SplitMix(0))!;
            var evaluator = formulation.Evaluator;
            var set = new MoveSets(formulation, new SplitMix(0), context.Tuning).Owning.Single();
            Assert.IsInstanceOfType(set, type);
            Assert.AreEqual(kinds, set.Kinds);
            for (int move = 0; move < 300; move++) Try(1, long.MaxValue);
            long scrambled = evaluator.Cost;
            for (int move = 0; move < 1000; move++) Try(kind, evaluator.Cost);
            Assert.IsLessThan(scrambled, evaluator.Cost, $"kind {kind}");

            void Try(int chosen, long ceiling)
            {
                bool isMade = set.Propose(chosen, (double)ceiling - evaluator.Cost) == Proposal.Made;
                if (!isMade || !evaluator.Propagate() || evaluator.Cost > ceiling)
                {
                    evaluator.Undo();
                    return;
                }
                evaluator.Commit();
                set.Accept();
            }
        }
    }
}
