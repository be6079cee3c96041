using Isomer.Search;
using Isomer.Solving;
using Isomer.Tests.Support;

namespace Isomer.Tests.Search;

[TestClass]
public sealed class RestartFunctionTests
{
    private const int Turns = 10;

    private const string Status = """
        var 1..5: status; var bool: starts; var bool: done;
        """;

    private const string StatusConstraints = """
        constraint fzn_on_restart_status(status);
        constraint int_eq_reif(status, 1, starts);
        """;

    public static IEnumerable<(bool, int)> Modes => [(false, 1), (true, 1), (true, 4)];

    [TestMethod]
    [DynamicData(nameof(Modes))]
    public void EachSolutionStepsFromTheOneBefore(bool isFree, int threads)
    {
        var answer = Run(isFree, threads, "var 0..9: x :: output_var; var 0..9: old;", """
            constraint fzn_on_restart_sol_int(x, old);
            constraint int_eq_imp(x, 0, starts);
            constraint int_lin_le([1, -1], [x, old], 3);
            constraint int_lin_ne([1, -1], [x, old], 2);
            constraint int_lin_ne([1, -1], [x, old], 1);
            solve :: int_search([x], input_order, indomain_min) maximize x;
            """);
        Assert.AreEqual("x=0;x=3;x=6;x=9;", string.Concat(answer.Solutions));
        Assert.AreEqual(SearchOutcome.Exhausted, answer.Outcome);
    }

    [TestMethod]
    [DynamicData(nameof(Modes))]
    public void AnExhaustedNeighbourhoodProvesNothing(bool isFree, int threads)
    {
        var answer = Run(isFree, threads, "var 0..9: x :: output_var; var 0..9: old;", """
            constraint fzn_on_restart_sol_int(x, old);
            constraint int_eq_imp(x, 4, starts);
            constraint int_le(x, old);
            solve maximize x;
            """);
        Assert.AreEqual((SearchOutcome.Unfinished, "x=4;"), (answer.Outcome, string.Concat(answer.Solutions)));
    }

    [TestMethod]
    public void ValuesThatNeverComeMakeNeitherASolutionNorAProof()
    {
        var answer = Run(false, 1, "var 0..9: x :: output_var;", "constraint int_eq(status, 5); solve satisfy;");
        Assert.AreEqual((SearchOutcome.Unfinished, 0), (answer.Outcome, answer.Solutions.Count));
    }

    [TestMethod]
    [DynamicData(nameof(Modes))]
    public void ACounterStepsThroughRunsWithoutSolutions(bool isFree, int threads)
    {
        // Only round 5 has solutions that improve, and round 8 ends the search although it has none.
        var answer = Run(isFree, threads, """
            var 0..99: round :: output_var; var 0..99: last; var 0..9: x :: output_var;
            var bool: goes; var bool: small;
            """, """
            constraint fzn_on_restart_last_val_int(round, last);
            constraint fzn_on_restart_complete(done);
            constraint bool_not(starts, goes);
            constraint int_eq_imp(round, 0, starts);
            constraint int_lin_eq_imp([1, -1], [round, last], 1, goes);
            constraint int_le_reif(8, round, done);
            constraint set_in_reif(round, {0, 1, 2, 3, 4, 6, 7, 8}, small);
            constraint int_eq_imp(x, 0, small);
            constraint int_ne(x, 1);
            constraint int_le(x, round);
            solve :: int_search([x], input_order, indomain_min) maximize x;
            """);
        Assert.HasCount(2, answer.Solutions);
        Assert.StartsWith("round=5;", answer.Solutions[1]);
        Assert.AreEqual(SearchOutcome.Exhausted, answer.Outcome);
    }

    [TestMethod]
    public void OnlyAMarkerThatIsForcedCompletesTheSearch()
    {
        var answer = Run(false, 1, "var 0..9: x :: output_var; var bool: high; var bool: hidden;", """
            constraint fzn_on_restart_complete(done);
            constraint int_le_reif(3, x, high);
            constraint bool_clause([done], [high]);
            constraint bool_clause([done, hidden], []);
            solve :: int_search([x], input_order, indomain_min) maximize x;
            """);
        Assert.AreEqual("x=0;x=1;x=2;x=3;", string.Concat(answer.Solutions));
        Assert.AreEqual(SearchOutcome.Exhausted, answer.Outcome);
    }

    [TestMethod]
    public void UniformValuesCoverTheirRangeAndFollowTheSeed()
    {
        string text = """
            var -9..9: x :: output_var; constraint fzn_on_restart_uniform_int(-2, 5, x); solve satisfy;
            """;
        List<string> Listed(ulong seed) =>
            Solve.With(text, new SolverOptions { SolutionLimit = 0, Seed = seed }, Turns).Solutions;
        CollectionAssert.AreEquivalent(Enumerable.Range(-2, 8).Select(value => $"x={value};").ToList(), Listed(1));
        CollectionAssert.AreEqual(Listed(1), Listed(1));
        CollectionAssert.AreNotEqual(Listed(1), Listed(2));
    }

    [TestMethod]
    public void TheRestartAnnotationEndsAHardRunAsUnknown()
    {
        // At the start, twelve variables must differ among eleven values.
        int[] all = [.. Enumerable.Range(0, 12)];
        var pairs = all.SelectMany(i => all[..i], (i, j) => $"constraint int_ne_imp(x{i}, x{j}, starts);");
        string variables = string.Concat(all.Select(i => $"var 1..11: x{i};"));
        var answer = Run(false, 1, $"{variables} var 1..5: seen :: output_var;",
            $"{string.Concat(pairs)} constraint int_eq(seen, status); solve :: restart_constant(20) satisfy;");
        Assert.AreEqual("seen=2;", answer.Solutions.Single());
    }

    [TestMethod]
    public void ALongListingKeepsToTheFunctions()
    {
        var answer = Solve.With(Status + "var 0..2999: x :: output_var; var 0..2999: old;" + StatusConstraints + """
            constraint fzn_on_restart_sol_int(x, old);
            constraint bool_not(starts, done);
            constraint int_eq_imp(x, 0, starts);
            constraint int_lin_eq_imp([1, -1], [x, old], 7, done);
            constraint set_in(status, {1, 4});
            solve satisfy;
            """, new SolverOptions { SolutionLimit = 400, Tuning = Tuning.With(("SolutionsPerEpoch", 2)) }, 1000);
        CollectionAssert.AreEqual(Enumerable.Range(0, 400).Select(i => $"x={7 * i};").ToList(), answer.Solutions);
    }

    [TestMethod]
    public void TheFunctionsSurviveTheListingOfASmallSet()
    {
        var answer = Run(false, 1, "var set of 1..50000: s; var 0..9: x :: output_var; var 0..9: old;", """
            constraint set_card(s, 2);
            constraint set_in(x, s);
            constraint fzn_on_restart_sol_int(x, old);
            constraint int_eq_imp(x, 1, starts);
            constraint bool_not(starts, done);
            constraint int_lin_eq_imp([1, -1], [x, old], 4, done);
            solve maximize x;
            """);
        Assert.AreEqual("x=1;x=5;x=9;", string.Concat(answer.Solutions));
    }

    [TestMethod]
    public void RefusesAnEmptyRange() => Assert.Contains("is empty", Assert.ThrowsExactly<ModelException>(() =>
        Solve.Read("var int: x; constraint fzn_on_restart_uniform_int(2, 1, x); solve satisfy;")).Message);

    private static Answer Run(bool isFree, int threads, string variables, string rest) => Solve.With(
        Status + variables + StatusConstraints + rest, new() { FreeSearch = isFree, Threads = threads }, Turns);
}
