using Isomer.Collections;
using Isomer.Evaluation;
using Isomer.Modeling;
using Isomer.Presolve;
using Isomer.Search;
using Isomer.Tests.Support;

namespace Isomer.Tests.Search;

/// <summary>Each incremental value against a fresh evaluation and against the checker, after random moves.</summary>
[TestClass]
public sealed class EvaluatorTests
{
    private const int Moves = 150;

    [TestMethod]
    public void EveryConstraintIsViolatedExactlyIfTheCheckerSaysSo()
    {
        HashSet<GateKind> kinds = [];
        Seeds.ForEach(1500, random =>
        {
            var source = new RandomFlatZinc(random, integerCount: 4, booleanCount: 2, setCount: random.Next(2));
            for (int i = random.Between(1, 3); i > 0; i--)
                source.ConstrainSatisfiably(() => Definitions.Draw(random.Pick(Definitions.Names), source));
            string goal = random.Chance(0.5) ? "satisfy" : $"minimize {source.Int().Text}";
            if (ContextOf($"{source.Items}solve {goal};") is not { } context) return;
            var evaluator = Walk(context, random);
            kinds.UnionWith(evaluator.Gates.Select(gate => gate.Kind));
        });
        GateKind[] onWideDomains = [GateKind.Clamp, GateKind.Divide, GateKind.Power];
        Assert.AreEqual("", string.Join(", ", Enum.GetValues<GateKind>().Except(kinds).Except(onWideDomains)));
    }

    [TestMethod]
    public void ValuesAlongToursAndPermutationsStayExact()
    {
        foreach (var form in Enum.GetValues<RouteForm>())
        {
            Seeds.ForEach(12, random =>
            {
                var model = new RouteModel(form, random.Between(6, 12), random);
                Walk(ContextOf(model.Text)!, random);
            });
        }
    }

    [TestMethod]
    public void APowerThatIsTooWideForATableHasAGate() => Seeds.ForEach(10, random =>
    {
        var context = ContextOf(
            "var -3000..3000: x; var -3..4: y; var -9000000..9000000: z; constraint int_pow(x, y, z); solve satisfy;")!;
        Assert.IsTrue(Walk(context, random).Gates.Any(gate => gate.Kind == GateKind.Power));
    });

    [TestMethod]
    public void AProductOfWideFactorsIsClampedToItsDomain()
    {
        var context = ContextOf("""
            var 1..1000000: a; var 1..1000000: b; var 1..1000000: c; var 1..1000000: ab; var 1..1000000: abc;
            var 1..1000000: all;
            constraint int_times(a, b, ab); constraint int_times(ab, ab, abc); constraint int_times(abc, c, all);
            solve maximize all;
            """)!;
        Assert.IsTrue(Walk(context, new Random(1)).Gates.Any(gate => gate.Kind == GateKind.Clamp));
    }

    [TestMethod]
    public void NumbersThatMightOverflowAreDeclined()
    {
        var context = ContextOf("""
            var 0..4000000000000000000: x; var 0..4000000000000000000: y; var 0..9: z;
            constraint int_lin_ne([1000, 999, 7], [x, y, z], 5);
            solve maximize z;
            """)!;
        Assert.AreEqual(SearchOutcome.Retired, new LocalSearchWorker(context).Run(1000));
    }

    internal static SearchContext? ContextOf(string flatZinc, Tuning? tuning = null)
    {
        var original = Solve.Read(flatZinc).Model;
        if (Presolver.Run(original, null, Tuning.Default, CancellationToken.None) is not { } presolved) return null;
        var incumbent = new Incumbent(presolved.Model.Objective, values =>
        {
            Assert.IsNull(SolutionChecker.FindViolation(original, presolved.Restore(values)));
            return true;
        });
        return new SearchContext(presolved.Model, incumbent) { Tuning = tuning ?? Tuning.Default };
    }

    /// <summary>Makes moves of all kinds, some compound, and commits about half of them.</summary>
    private static Evaluator Walk(SearchContext context, Random random)
    {
        var formulation = Formulation.Of(context, new SplitMix(0))!;
        var evaluator = formulation.Evaluator;
        if (evaluator.Inputs.Length == 0) return evaluator;
        var generator = new SplitMix((ulong)random.Next());
        var moves = new MoveSets(formulation, generator, context.Tuning);
        MoveSet[] sets = [.. moves.Owning, moves.Aimed];
        for (int move = 0; move < Moves; move++)
        {
            var set = random.Pick(sets);
            double before = evaluator.TotalPenalty();
            var proposal = set.Propose(random.Next(set.Kinds), double.MaxValue);
            bool isMade = proposal == Proposal.Made && evaluator.Propagate();
            if (isMade && random.Chance(0.3)) moves.Aimed.Extend(0, -1);
            double change = evaluator.PenaltyChange;
            if (isMade && random.Chance(0.5))
            {
                evaluator.Commit();
                set.Accept();
                Assert.AreEqual(before + change, evaluator.TotalPenalty(), 1e-9 * (1 + before + Math.Abs(change)));
            }
            else
            {
                evaluator.Undo();
            }
            long[] values = evaluator.ReadVariables();
            Assert.AreEqual(evaluator.IsFeasible, SolutionChecker.FindViolation(context.Model, values) is null);
            if (move % 50 == 49) CompareWithFresh(context, evaluator);
        }
        return evaluator;
    }

    private static void CompareWithFresh(SearchContext context, Evaluator evaluator)
    {
        var fresh = Formulation.Of(context, new SplitMix(0))!.Evaluator;
        foreach (int input in evaluator.Inputs) fresh.Set(input, evaluator.ValueOf(input));
        Assert.IsTrue(fresh.Settle());
        CollectionAssert.AreEqual(fresh.ReadVariables(), evaluator.ReadVariables());
        for (int gate = 0; gate < fresh.Gates.Length; gate++)
            Assert.AreEqual(fresh.ValueOf(gate), evaluator.ValueOf(gate), $"{fresh.Gates[gate].Kind}");
        CollectionAssert.AreEquivalent(fresh.Violated.ToList(), evaluator.Violated.ToList());
    }
}
