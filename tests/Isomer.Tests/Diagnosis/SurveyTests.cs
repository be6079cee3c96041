using System.Text.Json;
using Isomer.Tests.Support;

namespace Isomer.Tests.Diagnosis;

/// <summary>The analyse command, on models as MiniZinc flattens them.</summary>
[TestClass]
public sealed class SurveyTests : IDisposable
{
    private const string Matrix =
        "array [1..3, 0..3] of var 0..1: x; constraint forall (i in 1..3) (sum(x[i, ..]) = 2);"
        + "constraint forall (j in 0..3) (sum(x[.., j]) <= 2);";

    private const string Wheel =
        "array [1..6] of var 1..5: c; constraint forall (i in 1..5) (c[i] != c[6] /\\ c[i] != c[i mod 5 + 1]);";

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [TestMethod]
    [DataRow(Matrix, "- rows 1..3 of x are interchangeable\n")]
    [DataRow(Matrix, "- columns 0..3 of x are interchangeable\n")]
    [DataRow(Matrix, "  order: 144\n")]
    [DataRow(Matrix, "constraints:\n  total: 7\n  int_lin_le: 4\n  int_lin_eq: 3\n")]
    [DataRow(Matrix + "constraint :: \"odd one\" x[1, 0] + 2 * x[2, 1] + 3 * x[3, 2] != 3;",
        "spoiled by:\n      - \"odd one\"\n    order: 144\n")]
    [DataRow(Wheel, "- values 1..5 of c are interchangeable\n")]
    [DataRow(Wheel, "not-equal network:\n  over: c\n  variables: 6\n  edges: 10\n  values: 5\n  clique size: 3\n")]
    [DataRow("var 1..9: a; var 1..9: b; var 1..9: c; constraint a + b + c = 11;",
        "- variables a, b, c are interchangeable\n")]
    [DataRow("array [1..3] of var set of 1..4: s; constraint forall (t in s) (card(t) = 1);", "s are interchangeable")]
    [DataRow("var 0.0..1.0: f; var 0.0..1.0: g; constraint f * g = 0.3;", "  continuous variables: 2\n")]
    [DataRow(Matrix, "order rows 1..3 of x with lex_lesseq")]
    [DataRow(Wheel, "order values 1..5 of c with value_precede_chain")]
    [DataRow(Wheel, "- 3 variables must all differ (")]
    [DataRow(Matrix + "constraint :: \"odd one\" x[1, 0] + 2 * x[2, 1] + 3 * x[3, 2] != 3;",
        "- This constraint spoils a symmetry of order 144: \"odd one\".")]
    [DataRow("var int: a; var 1..9: b; var int: c; constraint a * b > c;",
        "have no bounds, or only one, even after presolve: a, c.")]
    public void NamesWhatItFindsInTheModelsTerms(string model, string finding) =>
        Assert.Contains(finding, Analyse(model));

    [TestMethod]
    [DataRow("roster", "- swapping values 1 and 2 in duty[1,1], duty[2,1], duty[3,1], duty[4,1], duty[5,1] is a")]
    [DataRow("roster", "- swapping duty[1,7] with duty[4,7] is a symmetry\n")]
    [DataRow("roster", "spoils a symmetry of order 16: \"hours\".")]
    [DataRow("depots", "- elements 1..8 of open are interchangeable\n")]
    [DataRow("depots", "put their arrays in the output")]
    public void IrregularAndHiddenSymmetriesAreSpeltOut(string model, string finding) =>
        Assert.Contains(finding, Analyse(ExplanationTests.Case(model)));

    [TestMethod]
    public void OffersNoOrderOnRowsWhoseFixedCellsDiffer()
    {
        string survey = Analyse("array [1..2, 1..3] of var 0..9: x; constraint x[1, 1] = 1 /\\ x[2, 1] = 0;"
            + "constraint forall (i in 1..2) (x[i, 2] + 2 * x[i, 3] <= 12);");
        Assert.Contains("rows 1..2 of x are interchangeable", survey);
        Assert.DoesNotContain("lex_lesseq", survey);
    }

    [TestMethod]
    public void GivesTheRootBoundAsJson()
    {
        using var report = JsonDocument.Parse(Analyse(
            "array [1..3] of var 1..3: x;"
                + "solve minimize sum (i, j in 1..3 where i < j) (2 * (x[i] <= x[j]) + 3 * (x[i] >= x[j]));",
            "--json"));
        var network = report.RootElement.GetProperty("cost_function_network");
        Assert.AreEqual(
            (3, 6), (network.GetProperty("binary_functions").GetInt32(), network.GetProperty("root_bound").GetInt32()));
        Assert.AreEqual(JsonValueKind.Null, report.RootElement.GetProperty("not_equal_network").ValueKind);
    }

    private string Analyse(string model, params string[] flags)
    {
        Assert.AreEqual(0, sandbox.RunMiniZinc("-c", sandbox.Write("m.mzn", model)).ExitCode);
        var result = sandbox.Run(Sandbox.Solver, ["analyse", "m.fzn", .. flags]);
        Assert.AreEqual("", result.Errors);
        return result.Output;
    }
}
