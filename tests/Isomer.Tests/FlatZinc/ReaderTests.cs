using System.Text;
using Isomer.FlatZinc;
using Isomer.Tests.Support;

namespace Isomer.Tests.FlatZinc;

[TestClass]
public sealed class ReaderTests
{
    private const string Accented =
        "% déjà vu\nvar 1..2: x :: output_var;\nconstraint int_lt(1, x);\nsolve satisfy; % fin";

    [TestMethod]
    [DataRow("var 0x0F..0o17: x :: output_var;", "x=15;")]
    [DataRow("var {-15000000000}: _x :: output_var;", "_x=-15000000000;")]
    [DataRow("int: k = 4; var 1..9: x :: output_var = k;", "x=4;")]
    [DataRow("var 1..3: y; var 3..9: x :: output_var = y;", "x=3;")]
    [DataRow("array [1..2] of int: xs = [5, 6]; var int: x :: output_var; constraint int_eq(x, xs[2]);", "x=6;")]
    [DataRow("array [1..2] of var 7..7: xs :: output_array([3..4]);", "xs=array1d(3..4,[7,7]);")]
    [DataRow("array [1..2] of var bool: b :: output_array([0..1, 2..2]) = [true, false];",
        "b=array2d(0..1,2..2,[true,false]);")]
    [DataRow("array [1..0] of var int: e :: output_array([1..0]) = [];", "e=array1d(1..0,[]);")]
    [DataRow("array [1..3] of var set of int: s :: output_array([1..3]) = [1..0, {1, 3}, 2..5];",
        "s=array1d(1..3,[{},{1,3},2..5]);")]
    [DataRow("predicate p(array [int, int] of var set of int: a, var 1.0..2.0: f, {1, 2}: k); var 1..1: x :: output_var;", "x=1;")]
    [DataRow("float: f = 1e-07; set of float: g = 1.0..2.5; var 1..1: x::a(b([\"q\\\"%\", c(f)]), 1..2)::output_var;",
        "x=1;")]
    [DataRow("var set of int: s :: output_var; var set of 1..1: t; constraint set_card(s, 2); constraint set_union(t, {4}, s);",
        "s={1,4};")]
    [DataRow("var set of 5..5: s :: output_var; constraint set_subset(s, -1000000000..1000000000); constraint set_ne(s, {});", "s={5};")]
    [DataRow("var 4..9223372036854775807: x :: output_var; constraint int_le(x, 4);", "x=4;")]
    public void ReadsEachFormOfItem(string items, string solution) =>
        Assert.AreEqual(solution, Solve.All(items + " solve satisfy;").Solutions.Single());

    [TestMethod]
    [DataRow("utf-8", true, "\n")]
    [DataRow("utf-8", false, "\r\n")]
    [DataRow("utf-8", false, "\r")]
    [DataRow("iso-8859-1", false, "\n")]
    [DataRow("utf-16", true, "\r\n")]
    [DataRow("utf-16", false, "\r\n")]
    [DataRow("utf-16BE", true, "\n")]
    [DataRow("utf-16BE", false, "\n")]
    [DataRow("utf-32", true, "\n")]
    public void ReadsFilesAsPeopleSaveThem(string encodingName, bool hasMark, string lineEnd)
    {
        var encoding = Encoding.GetEncoding(encodingName);
        byte[] bytes =
            [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Accented.ReplaceLineEndings(lineEnd))];
        var model = FlatZincReader.Read(new MemoryStream(bytes)).Model;
        Assert.AreEqual("1..2", model.Domains[1].ToString());
        Assert.AreEqual(3, model.Constraints.Single().Line);
    }

    [TestMethod]
    [DataRow("", 1, "the file holds no model")]
    [DataRow("var bool: b;\n\n", 1, "without a solve item")]
    [DataRow("var bool: b;\nconstraint bool_eq(b,", 2, "ends where a value should follow")]
    [DataRow("var bool: b\nsolve satisfy;", 2, "expected ';', but found 'solve'")]
    [DataRow("solve satisfy;\nvar bool: b;", 2, "expected the end of the file")]
    [DataRow(
        "\ninclude \"globals.mzn\";", 2, "expected a declaration, a constraint or the solve item, but found 'include'")]
    [DataRow("\n\nvar 1..3: x # y;", 3, "unexpected character '#'")]
    [DataRow("var bool: b :: a(\"oops);\n", 1, "string is never closed")]
    [DataRow("\nconstraint int_le(x, 1);\nsolve satisfy;", 2, "undefined name 'x'")]
    [DataRow("var 1..2: x;\nconstraint int_lin_le([1, 1], [x, y], 1);\nsolve satisfy;", 2, "undefined name 'y'")]
    [DataRow("\nsolve :: int_search([z], input_order, indomain_min, complete) satisfy;", 2, "undefined name 'z'")]
    [DataRow("solve minimize cost;", 1, "undefined name 'cost'")]
    [DataRow("var bool: b;\nvar bool: b;\nsolve satisfy;", 2, "'b' is declared twice")]
    [DataRow("var bool: b;\nconstraint int_le(b, 1);\nsolve satisfy;", 2,
        "argument 1 of int_le must be an integer, not a Boolean variable")]
    [DataRow("constraint int_le(1);\nsolve satisfy;", 1, "int_le takes 2 arguments, not 1")]
    [DataRow("constraint int_lin_le([1, 2], [3], 4);\nsolve satisfy;", 1, "must have the same length")]
    [DataRow("constraint gecode_circuit([1]);\nsolve satisfy;", 1,
        "unknown constraint 'gecode_circuit': flatten the model with 'minizinc --solver isomer'")]
    [DataRow("var 0..9223372036854775808: x;", 1, "too large for 64 bits")]
    [DataRow("constraint int_times(9223372036854775807, 1, 1);\nsolve satisfy;", 1, "too large")]
    [DataRow("constraint int_lin_le([9223372036854775807, 1], [1, 1], 1);\nsolve satisfy;", 1, "too large")]
    [DataRow("\nvar 0.0..1e999: f;", 2, "too large for a float")]
    [DataRow("var 1..2: x;\nconstraint float_le(x, 1.0);", 2,
        "argument 1 of float_le must be a float, not an integer variable")]
    [DataRow("array [1..1] of var int: a :: output_array([1..2]) = [1];", 1, "do not fit its 1 items")]
    [DataRow("array [1..10000001] of var int: a;", 1, "'a' has more than 10000000 items")]
    [DataRow("array [1..21] of var set of 1..1000000: a;", 1, "more than 20000000 variables")]
    [DataRow("array [1..2] of int: a = [1];", 1, "declared with 2 items, but is given 1")]
    [DataRow("array [1..1] of int: a = [1];\nvar int: x = a[2];", 2, "index 2 is outside 'a'")]
    [DataRow("var set of int: s;\nconstraint set_card(s, 1);\nsolve satisfy;", 1, "needs a universe")]
    public void NamesThePlaceAndCauseOfAnError(string flatZinc, int line, string cause)
    {
        var error = Assert.ThrowsExactly<ModelException>(() => Solve.Read(flatZinc));
        Assert.Contains(cause, error.Message);
        Assert.AreEqual(line, error.Line);
    }

    [TestMethod]
    public void RefusesDeepNestingBeforeTheStackOverflows() =>
        Assert.Contains("nested",
            Assert.ThrowsExactly<ModelException>(() => Solve.Read("solve :: " + new string('[', 1_000_000))).Message);

    [TestMethod]
    public void TheDocsListEveryConstraint()
    {
        string page = File.ReadAllText(Path.Combine(Sandbox.Repository, "docs", "constraints.md"));
        foreach (string name in new Builtins().Names)
            Assert.Contains(name.EndsWith("_reif", StringComparison.Ordinal)
                ? $"`{name[..^5]}`*"
                : $"`{name.Replace("_imp", "")}`", page);
    }

    [TestMethod]
    public void WarnsOnceOfAnUnknownAnnotation() =>
        Assert.Contains("'shuffle'", Solve.Read("solve :: seq_search([shuffle(1), shuffle(2)]) :: shuffle satisfy;")
            .Warnings.Single().Text);
}
