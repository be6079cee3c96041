using Isomer.Tests.Support;

namespace Isomer.Tests.MiniZinc;

/// <summary>Each global of Isomer's library against the standard library's definition of it.</summary>
[TestClass]
public sealed class LibraryTests
{
    private const string Three = "array [2..4] of var 0..3: x; ", Sizes = "array [2..4] of var 0..2: d; ",
        Optional = "array [2..4] of var opt 0..2: x; ";
    private const string Boxes = Three + "array [2..4] of var 0..1: y; var 0..2: w;";

    [TestMethod]
    [DataRow("array [3..6] of var 2..7: x;", "circuit(x)")]
    [DataRow("array [0..3] of var 0..4: x;", "subcircuit(x)")]
    [DataRow(Three, "regular(x, 3, 2, [| 2, 1 | 0, 3 | 3, 1 |], 1, {1, 3})")]
    [DataRow(Three, "regular(x, 2, 0..1, array2d(1..2, 0..1, [2, 1, 0, 1]), 1, {1})")]
    [DataRow("array [1..2] of var 0..3: x;", "mdd(x, 3, [1, 2, 2], 4, [1, 1, 2, 3], [{0, 1}, {3}, {2}, {0, 3}], [2, 3, 0, 0])")]
    [DataRow(Three + Sizes, "disjunctive(x, d)")]
    [DataRow(Three + Sizes, "disjunctive_strict(x, d)")]
    [DataRow(Optional + Sizes, "disjunctive(x, d)")]
    [DataRow(Optional + Sizes, "disjunctive_strict(x, d)")]
    [DataRow(Optional + Sizes, "cumulative(x, d, array1d(2..4, [1, 2, 2]), 3)")]
    [DataRow(Boxes, "diffn(x, y, array1d(2..4, [w, 2, 1]), array1d(2..4, [1, w, 2]))")]
    [DataRow(Boxes, "diffn_nonstrict(x, y, array1d(2..4, [w, 2, 1]), array1d(2..4, [1, w, 2]))")]
    [DataRow(Three + "array [0..2] of var 1..5: y;", "inverse(x, y)")]
    [DataRow(Three, "bin_packing(4, x, array1d(2..4, [3, 1, 2]))")]
    [DataRow(Three, "bin_packing_capa([3, 5], x, array1d(2..4, [3, 1, 2]))")]
    [DataRow(Three + "array [0..1] of var 0..4: y;", "bin_packing_load(y, x, array1d(2..4, [3, 0, 2]))")]
    [DataRow(Three, "value_precede(3, 1, x)")]
    [DataRow(Three, "value_precede_chain([2, 0, 3], x)")]
    [DataRow(Three + "var 0..4: n;", "nvalue(n, x)")]
    [DataRow(Three, "alldifferent_except_0(x)")]
    [DataRow(Three, "x[2] = if x[3] > 1 then x[4] else 3 - x[4] endif")]
    [DataRow(Three, "x[2] != if x[3] > 2 then 1 elseif x[4] = 0 then 3 elseif x[3] < x[4] then 0 else 2 endif")]
    [DataRow(Three, "x[2] = 0 \\/ x[2] = if x[3] = 1 then 3 div x[4] elseif x[3] = 2 then x[x[4]] else x[3] endif")]
    [DataRow(Three, "if_then_else([x[2] = 0, x[3] = 0], [x[3], 2], x[4])")]
    [DataRow("array [1..3] of var {0, 1, 5000}: x; array [1..1] of var 0..2000: y; constraint y[1] mod 1999 = 1;",
        "alldifferent_except(x ++ y, {0, 5000})")]
    public void HasTheSolutionsOfTheStandardDefinition(string declarations, string call)
    {
        using var sandbox = new Sandbox();
        string model = sandbox.Write("m.mzn", $"include \"globals.mzn\"; {declarations} constraint {call};");
        string[] Solutions(params string[] flags) => [.. sandbox.RunMiniZinc(["-a", .. flags, model]).Output.Split("----------\n").Order()];
        string[] expected = Solutions("-G", "std");
        Assert.IsGreaterThan(2, expected.Length);
        CollectionAssert.AreEqual(expected, Solutions());
    }
}
