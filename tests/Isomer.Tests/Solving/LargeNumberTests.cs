using Isomer.Search;
using Isomer.Tests.Support;

namespace Isomer.Tests.Solving;

[TestClass]
public sealed class LargeNumberTests
{
    private const string Unbounded = "var int: x :: output_var; var int: y; var int: z; var bool: b;";

    [TestMethod]
    [DataRow("constraint int_lt(x, y); constraint int_lt(y, x);")]
    [DataRow("constraint int_le(x, y); constraint int_lin_le([2, -2], [y, z], -1); constraint int_le(z, x);")]
    [DataRow("constraint int_lt(x, y); constraint int_lt_imp(y, x, b); constraint int_lt_reif(y, z, b); constraint int_le(z, y); "
        + "constraint int_lt(y, z);")]
    [DataRow("constraint int_lin_eq([2, 4, 6], [x, y, z], 7);")]
    public void RefutesWithoutBounds(string constraints)
    {
        var answer = Solve.All($"{Unbounded} {constraints} solve satisfy;");
        Assert.AreEqual((SearchOutcome.Exhausted, 0), (answer.Outcome, answer.Solutions.Count));
    }

    [TestMethod]
    [DataRow("var 0..1000000000000000: x; var 0..1000000000000000: y; var 1..9: d; "
        + "constraint int_lin_le([1, 1, -1], [x, d, y], 0); constraint int_le(y, x);")]
    [DataRow("var 0..1000000000000000: x; var 0..1000000000000000: y; var int: m; constraint int_max(x, 5, m); "
        + "constraint int_lt(m, y); constraint int_le(y, x);")]
    public void RefutesACycleThroughOtherConstraintsAtOnce(string items) =>
        Assert.IsEmpty(Solve.All($"{items} solve satisfy;").Solutions);

    [TestMethod]
    [DataRow("constraint int_le(10, x); solve minimize x;", 10L)]
    [DataRow("constraint int_le(3, y); constraint int_le(4, z); constraint int_times(y, z, x); solve minimize x;", 12L)]
    [DataRow("constraint int_le(y, 7); constraint int_div(y, 2, x); constraint int_le(0, y); solve maximize x;", 3L)]
    [DataRow("constraint int_le(x, 4000000000000000000); constraint int_lin_le([3, -4], [x, y], 0); "
        + "constraint int_le(y, 3000000000000000000); solve maximize x;", 4000000000000000000L)]
    public void ProvesOptimaThatDoNotRestOnNarrowing(string items, long optimum)
    {
        var answer = Solve.All($"{Unbounded} {items}");
        Assert.AreEqual((SearchOutcome.Exhausted, optimum), (answer.Outcome, answer.Objective));
    }

    [TestMethod]
    [DataRow("constraint int_le(5000000000000000000, x); solve satisfy;")]
    [DataRow("constraint int_le(3000000000, y); constraint int_le(3000000000, z); constraint int_times(y, z, x); solve satisfy;")]
    [DataRow("constraint int_le(3000000000000000000, y); constraint int_lin_eq([2, -1], [y, x], 0); solve satisfy;")]
    [DataRow("constraint set_in(y, 60..62); constraint int_pow(2, y, x); solve maximize y;")]
    public void ClaimsNothingThatRestsOnNarrowing(string items) =>
        Assert.AreEqual(SearchOutcome.ExhaustedWithinRange, Solve.All($"{Unbounded} {items}").Outcome);
}
