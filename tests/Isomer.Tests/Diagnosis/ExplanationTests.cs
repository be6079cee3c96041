using System.Text.Json;
using Isomer.Tests.Support;

namespace Isomer.Tests.Diagnosis;

/// <summary>Both halves of an explanation, as a user of MiniZinc gets them.</summary>
[TestClass]
public sealed class ExplanationTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public static string Case(string name) => File.ReadAllText(
        Path.Combine(Sandbox.Repository, "tests", "Isomer.Tests", "Diagnosis", "Cases", $"{name}.mzn"));

    public void Dispose() => sandbox.Dispose();

    [TestMethod]
    public void SaysWhenFoldingMayHideTheCause() => Assert.StartsWith("""
        % This constraint cannot hold within the domains of its variables:
        %   "cover"
        % The real cause may not be listed: without -g, MiniZinc folds simple constraints into domains.
        % For an exact answer, run minizinc with -g --keep-paths.
        % Leaving out this one constraint gives a solution:
        %   "cover"
        % That solution:
        %   duty = array2d(1..5, 1..7, [
        """, Explain(Case("roster"), "--explain"));

    [TestMethod]
    public void AsksOnlyForWhatIsMissing()
    {
        string output = Explain(Case("roster"), "--explain", "-g");
        Assert.Contains("%   \"leave\"\n% For lines and loop indices, run minizinc with -g --keep-paths.\n", output);
        Assert.DoesNotContain("real cause", output);
    }

    [TestMethod]
    public void WithBothFlagsTheAnswerIsExactAsTextAndAsJson()
    {
        string output = Explain(Case("roster"), "--explain-json", "why.json", "-g", "--keep-paths");
        Assert.StartsWith("""
            % These 4 constraints conflict, and no longer do if any one is left out:
            %   "cover" at roster.mzn:8 with d=6
            %   "leave" at roster.mzn:11 with n=1, d=6
            %   "leave" at roster.mzn:11 with n=2, d=6
            %   "leave" at roster.mzn:11 with n=4, d=6
            % Leaving out this one constraint gives a solution:
            """, output);
        Assert.EndsWith("]);\n=====UNSATISFIABLE=====\n", output);

        var why = ReadJson();
        Assert.AreEqual(1, why.GetProperty("version").GetInt32());
        Assert.IsFalse(why.GetProperty("cause_may_be_hidden").GetBoolean());
        var leave = why.GetProperty("conflict").GetProperty("constraints")[3];
        Assert.AreEqual(
            ("leave", "roster.mzn", 11, "n=4"),
            (leave.GetProperty("name").GetString(), leave.GetProperty("file").GetString(),
                leave.GetProperty("line").GetInt32(), leave.GetProperty("loops")[0].GetString()));
        var correction = why.GetProperty("correction");
        Assert.IsTrue(correction.GetProperty("smallest").GetBoolean());
        Assert.AreEqual(1, correction.GetProperty("constraints").GetArrayLength());
        var duty = correction.GetProperty("solution").GetProperty("duty");
        Assert.AreEqual((5, 7), (duty.GetArrayLength(), duty[0].GetArrayLength()));
        // The second nurse's Sunday is part of no conflict.
        Assert.AreEqual(4, duty[1][6].GetInt32());
    }

    [TestMethod]
    public void ANameStaysInsideItsCommentAndKeepsItsTab()
    {
        string output = Explain(Case("name-with-newline"), "--explain-json", "why.json");
        Assert.Contains("%   \"first \"rule\" ---------- ==========\"\n", output);
        Assert.Contains("nodes=7\ttab \\ é\"\n", output);
        Assert.AreEqual("=====UNSATISFIABLE=====", output.Split('\n').Single(line => line is [not '%', ..]));
        var first = ReadJson().GetProperty("conflict").GetProperty("constraints")[0];
        Assert.AreEqual("first \"rule\"\n----------\n==========", first.GetProperty("name").GetString());
    }

    [TestMethod]
    public void TheJsonHasValuesOfEveryType()
    {
        sandbox.Write("m.fzn", """
            var set of 1..5: s :: output_var; var bool: b :: output_var; var 2.5..2.5: f :: output_var;
            array [1..0] of var int: none :: output_array([1..0]) = [];
            constraint set_eq(s, {1, 2, 5}); constraint bool_eq(b, true); constraint bool_eq(true, false);
            solve satisfy;
            """);
        sandbox.Run(Sandbox.Solver, "--explain-json", "why.json", "m.fzn");
        string solution = ReadJson().GetProperty("correction").GetProperty("solution").GetRawText();
        Assert.AreEqual(
            """{"s":{"set":[[1,2],[5,5]]},"b":true,"f":2.5,"none":[]}""",
            string.Concat(solution.Where(letter => !char.IsWhiteSpace(letter))));
    }

    [TestMethod]
    public void TheJsonOfAModelWithASolutionReplacesAnOldOne()
    {
        sandbox.Write("why.json", "stale");
        sandbox.Write("m.fzn", "var 1..2: x; solve satisfy;");
        sandbox.Run(Sandbox.Solver, "--explain-json", "why.json", "m.fzn");
        Assert.AreEqual("satisfiable", ReadJson().GetProperty("status").GetString());
        Assert.AreEqual(JsonValueKind.Null, ReadJson().GetProperty("conflict").ValueKind);
    }

    private string Explain(string model, params string[] flags) =>
        sandbox.RunMiniZinc([.. flags, sandbox.Write("roster.mzn", model)]).Output;

    private JsonElement ReadJson() => JsonElement.Parse(File.ReadAllText(Path.Combine(sandbox.Root, "why.json")));
}
