using Isomer.Modeling;
using Isomer.Presolve;
using Isomer.Tests.Support;

namespace Isomer.Tests.Presolve;

/// <summary>What presolve removes. That it keeps every solution is tested on whole random models.</summary>
[TestClass]
public sealed class PresolverTests
{
    private const string Variables = "var 0..9: x; var 0..99: y; var 0..9: z; var bool: a; var bool: b; var 0..1: i;";

    [TestMethod]
    [DataRow("constraint int_eq(x, z); constraint bool2int(a, i); constraint bool_not(a, b);", 3, 0)]
    [DataRow("constraint int_lin_eq([3, -1], [x, y], -5);", 5, 0)]
    [DataRow("constraint array_int_element(x, [50, 47, 44, 41], y);", 5, 0)]
    [DataRow("constraint array_int_element(x, [50, 47, 44, 42], y);", 6, 1)]
    [DataRow("constraint int_le_reif(x, 3, a); constraint int_eq_reif(z, 4, b); constraint bool_clause([a], [b]);", 4,
        1)]
    [DataRow("constraint int_eq_reif(x, 3, a); constraint int_ne_reif(x, 3, b); constraint bool_xor(a, b);", 4, 0)]
    [DataRow("constraint int_le(x, z); constraint int_lin_le([-2, 2], [z, x], 1);", 6, 1)]
    [DataRow("constraint int_le_reif(x, z, a); constraint int_le_reif(x, z, b);", 5, 1)]
    [DataRow("constraint bool_le(a, b); constraint bool2int(b, i); constraint int_le(i, 1); "
        + "constraint bool_le(b, a);", 4, 0)]
    public void UndoesFlattening(string constraints, int variablesLeft, int constraintsLeft)
    {
        var model = Presolved($"{Variables} {constraints} solve satisfy;");
        Assert.AreEqual((variablesLeft, constraintsLeft), (model.Domains.Length - 1, model.Constraints.Length));
    }

    [TestMethod]
    public void UnfoldsTheObjectiveIntoItsTerms()
    {
        var model = Presolved("""
            var 0..9: x; var 0..9: y; var 0..9: z; var int: part; var int: total;
            constraint int_lin_eq([2, 3, -1], [x, y, part], 0);
            constraint int_lin_eq([5, -7, -1], [part, z, total], 4);
            solve maximize total;
            """);
        CollectionAssert.AreEqual(new Term[] { new(1, -10), new(2, -15), new(3, 7) }, model.Objective!.Terms);
    }

    [TestMethod]
    public void FixesWhatNothingHoldsBackAndComputesSlackAfterwards()
    {
        var model = Solve.Read(
            $"{Variables} constraint int_lin_eq([2, 3, -1], [x, z, y], 9); "
            + "constraint bool_clause([a], [b]); solve satisfy;").Model;
        var presolved = Presolver.Run(model, protectedVariables: _ => [])!;
        Assert.HasCount(3, presolved.Model.Domains);
        CollectionAssert.AreEqual(new long[] { 0, 4, 14, 5, 1, 0, 0 }, presolved.Restore([0, 4, 5]));
    }

    [TestMethod]
    public void RefutesAnAllDifferentWithTooFewValues() => Assert.IsNull(Presolver.Run(Solve.Read(
        "var {1, 5}: a; var {1, 5}: b; var {1, 5}: c; var 0..9: d; "
        + "constraint fzn_all_different_int([d, a, b, c]); solve satisfy;").Model));

    private static Model Presolved(string flatZinc) => Presolver.Run(Solve.Read(flatZinc).Model)!.Model;
}
