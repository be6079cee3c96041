using Isomer.Collections;
using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Search;
using Isomer.Solving;
using Isomer.Tests.Support;

namespace Isomer.Tests.Search;

[TestClass]
public sealed class AnnotationTests
{
    [TestMethod]
    [DataRow("input_order", 1)]
    [DataRow("first_fail", 2)]
    [DataRow("anti_first_fail", 4)]
    [DataRow("smallest", 5)]
    [DataRow("largest", 6)]
    [DataRow("occurrence", 7)]
    [DataRow("most_constrained", 3)]
    [DataRow("max_regret", 8)]
    [DataRow("dom_w_deg", 7)]
    [DataRow("impact", 1)]
    public void SelectsTheVariable(string selection, int expected)
    {
        var (encoding, _, decision) = FirstDecision($$"""
            var 1..5: a; var 1..3: b; var 1..3: c; var 1..9: d; var -1..3: e; var 26..30: f; var 1..4: g; var {1, 20, 21, 22}: h;
            var 0..2000: p; var 0..2000: q; var 0..2000: r;
            constraint int_le(c, p); constraint int_le(g, p); constraint int_le(g, q); constraint int_le(g, r);
            solve :: int_search([a, b, c, d, e, f, g, h], {{selection}}, indomain_min, complete) satisfy;
            """);
        Assert.AreEqual(encoding.View(expected).Var, decision.Var.Positive);
    }

    [TestMethod]
    [DataRow("indomain", "-9")]
    [DataRow("indomain_min", "-9")]
    [DataRow("indomain_max", "4")]
    [DataRow("indomain_median", "-7")]
    [DataRow("indomain_middle", "-1")]
    [DataRow("indomain_split", "-9 -8 -7 -5")]
    [DataRow("indomain_reverse_split", "-1 4")]
    [DataRow("indomain_interval", "-9 -8 -7")]
    [DataRow("outdomain_min", "-8 -7 -5 -1 4")]
    [DataRow("outdomain_max", "-9 -8 -7 -5 -1")]
    [DataRow("outdomain_median", "-9 -8 -5 -1 4")]
    public void ChoosesTheValues(string choice, string expected)
    {
        var (encoding, kernel, decision) =
            FirstDecision($"var {{-9, -8, -7, -5, -1, 4}}: x; solve :: int_search([x], input_order, {choice}, complete) satisfy;");
        kernel.Decide(decision);
        Assert.AreEqual(expected, string.Join(' ', kernel.Store.Values(encoding.View(1))));
    }

    [TestMethod]
    [DataRow("indomain_random")]
    [DataRow("indomain_split_random")]
    [DataRow("outdomain_random")]
    public void RandomChoicesFollowTheSeed(string choice)
    {
        string flatZinc =
            $"var 1..4: x :: output_var; solve :: int_search([x], input_order, {choice}, complete) satisfy;";
        string[] Firsts() =>
            [.. Enumerable.Range(0, 60)
                .Select(seed => Solve.With(flatZinc, new SolverOptions { Seed = (ulong)seed }).Solutions.Single())];
        CollectionAssert.AreEqual(Firsts(), Firsts());
        Assert.HasCount(4, Firsts().Distinct());
    }

    [TestMethod]
    [DataRow("seq_search([int_search([y], input_order, indomain_max, complete), "
        + "seq_search([int_search([x], input_order, indomain_max, complete)])])", "x=8;y=9;")]
    [DataRow("warm_start([x, y], [5, 7])", "x=5;y=7;")]
    [DataRow("warm_start([x, y], [5, 5]) :: int_search([y], input_order, indomain_max, complete)", "x=5;y=9;")]
    [DataRow("warm_start_array([warm_start([y], [4]), warm_start([x, y], [3])])", "x=3;y=4;")]
    public void LeadsToTheFirstSolution(string annotations, string expected) => Assert.AreEqual(expected, First(
        $"var 1..9: x :: output_var; var 1..9: y :: output_var; constraint int_ne(x, y); solve :: {annotations} satisfy;"));

    [TestMethod]
    [DataRow("set_search([s], input_order, indomain_min, complete)", "s=1..2;")]
    [DataRow("set_search([s], input_order, indomain_max, complete)", "s=4..5;")]
    [DataRow("set_search([s], input_order, outdomain_min, complete)", "s=4..5;")]
    [DataRow("warm_start([s], [{2, 4}])", "s={2,4};")]
    public void LeadsToTheFirstSet(string annotation, string expected) =>
        Assert.AreEqual(expected,
            First($"var set of 1..5: s :: output_var; constraint set_card(s, 2); solve :: {annotation} satisfy;"));

    [TestMethod]
    public void AFixedOrderFindsTheLexicographicallyFirstSolution() => Seeds.ForEach(500, random =>
    {
        var model = new RandomFlatZinc(random, 5, 1, 0);
        for (int i = 0; i < 5; i++)
            model.ConstrainSatisfiably(() => Definitions.Draw(random.Pick(Definitions.Names), model));
        var first = model.Solutions().Select(values => values[..5])
            .Order(Comparer<long[]>.Create((a, b) => a.AsSpan().SequenceCompareTo(b))).FirstOrDefault();
        var answer = Solve.With(
            model.Items.Replace(" :: output_var", "")
                .Replace(
                "var bool", "array [1..5] of var int: x :: output_array([1..5]) = [x0, x1, x2, x3, x4]; var bool")
            + "solve :: int_search(x, input_order, indomain_min, complete) satisfy;",
            new SolverOptions());
        Assert.AreEqual(
            first is null ? null : $"x=array1d(1..5,[{string.Join(',', first)}]);", answer.Solutions.SingleOrDefault());
    });

    [TestMethod]
    [DataRow("restart_constant(3)", "3 3 3 3 3 3 3")]
    [DataRow("restart_linear(3)", "3 6 9 12 15 18 21")]
    [DataRow("restart_geometric(2.0, 3)", "3 6 12 24 48 96 192")]
    [DataRow("restart_luby(3)", "3 3 6 3 3 6 12")]
    public void RestartsFollowTheirSequence(string annotation, string expected)
    {
        var plan = Solve.Read($"solve :: {annotation} satisfy;").Model.Search.Restarts!;
        Assert.AreEqual(
            expected, string.Join(' ', Enumerable.Range(1, 7).Select(run => RestartSchedule.Length(plan, run))));
    }

    private static string First(string flatZinc) => Solve.With(flatZinc, new SolverOptions()).Solutions.Single();

    private static (Encoding Encoding, Kernel Kernel, Atom Decision) FirstDecision(string flatZinc)
    {
        var (model, kernel) = (Solve.Read(flatZinc).Model, new Kernel());
        var encoding = ModelPosting.Post(kernel, model);
        var brancher = new Branchers(kernel, model, encoding, new SolutionPhase(kernel.Store), new SplitMix(0))
            .For(model.Search.Phases.Single());
        Assert.IsTrue(kernel.Propagate());
        Assert.IsTrue(brancher.TryChoose(out var decision));
        return (encoding, kernel, decision);
    }
}
