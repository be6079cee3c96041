using System.Text;
using Isomer.Cli;
using Isomer.Tests.Support;

namespace Isomer.Tests.Cli;

/// <summary>The executable, as a user runs it.</summary>
[TestClass]
public sealed class CommandLineTests : IDisposable
{
    private const string Choice =
        "var 1..3: x :: output_var;\nsolve :: int_search([x], input_order, indomain_min, complete) ";
    private const string One = "x = 1;\n----------\n", Two = "x = 2;\n----------\n", Three = "x = 3;\n----------\n",
        Complete = "==========\n";

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [TestMethod]
    [DataRow("satisfy;", "", One)]
    [DataRow("satisfy;", "-a", One + Two + Three + Complete)]
    [DataRow("satisfy;", "-a -n 2", One + Two)]
    [DataRow("satisfy;", "-fn2", One + Two)]
    [DataRow("satisfy;", "-a --all-solutions=false", One)]
    [DataRow("satisfy;", "--all-solutions=0 -a=1", One + Two + Three + Complete)]
    [DataRow("satisfy;", "-n 0 -p 0 -r 18446744073709551609 -t 0", One + Two + Three + Complete)]
    [DataRow("maximize x;", "", Three + Complete)]
    [DataRow("maximize x;", "-i", One + Two + Three + Complete)]
    [DataRow("maximize x;", "--all-solutions", One + Two + Three + Complete)]
    [DataRow("maximize x;", "--target 1.5", Two)]
    [DataRow("maximize x;", "--absolute-gap 2 --relative-gap 0", One)]
    [DataRow("maximize 1;", "-a-o", One + Two + Three + Complete)]
    [DataRow(":: goal_hierarchy([max_goal(x)]) satisfy;", "", Three + Complete)]
    public void PrintsWhatTheFlagsAskFor(string goal, string flags, string expected) =>
        Assert.AreEqual(new ProcessResult(0, expected, ""), Solve(Choice + goal, flags));

    [TestMethod]
    public void SaysUnsatisfiable() =>
        Assert.AreEqual(new ProcessResult(0, "=====UNSATISFIABLE=====\n", ""),
            Solve("constraint bool_eq(false, true); solve satisfy;"));

    [TestMethod]
    public void StatisticsAndLogShowTheOptimumInAnyLocale()
    {
        sandbox.Variables["LC_ALL"] = "de_DE.UTF-8";
        var result = Solve(Choice + "maximize x;", "-s -v");
        Assert.MatchesRegex(
            @"(?s)objective=3\n.*objectiveBound=3\n.*solveTime=\d+\.\d+\n.*%%%mzn-stat-end\n$", result.Output);
        Assert.MatchesRegex(@"(?s)time +objective +bound +gap.*\d\.\d\ds +3 +3 +0\.00%", result.Errors);
    }

    [TestMethod]
    public void StatisticsNameTheGroupOfAModelThatIsSolvedAtOnce() => Assert.Contains("symmetryOrder=\"6\"", Solve(
        "var 1..9: x; var 1..9: y; var 1..9: z; constraint int_lin_eq([1, 1, 1], [x, y, z], 12);"
            + "constraint array_int_maximum(5, [x, y, z]); solve satisfy;",
        "-s").Output);

    [TestMethod]
    public void ReadsStandardInputInUtf16()
    {
        using var process = sandbox.Start(Sandbox.Solver, "-");
        process.StandardInput.BaseStream.Write(
            [.. Encoding.Unicode.GetPreamble(), .. Encoding.Unicode.GetBytes(Choice + "satisfy;")]);
        process.StandardInput.Close();
        Assert.AreEqual(new ProcessResult(0, One, ""), Sandbox.Finish(process));
    }

    [TestMethod]
    public void TheLimitHoldsWhileReading()
    {
        using var process = sandbox.Start(Sandbox.Solver, "-t", "300");
        Assert.AreEqual(new ProcessResult(0, "=====UNKNOWN=====\n", ""), Sandbox.Finish(process));
    }

    [TestMethod]
    [DataRow("INT")]
    [DataRow("TERM")]
    [OSCondition(ConditionMode.Exclude, OperatingSystems.Windows)]
    public void ASignalPrintsTheBestSolution(string signal)
    {
        // As in a script's background job, the signal starts out ignored.
        using var process = sandbox.Start("sh", "-c", "trap '' INT; exec \"$0\" -v -s \"$1\"", Sandbox.Solver,
            sandbox.Write("hard.fzn", EndlessOptimisation()));
        while (process.StandardError.ReadLine() is { } line && !line.Contains("solution by", StringComparison.Ordinal))
            continue;
        sandbox.Run("sh", "-c", $"kill -{signal} {process.Id}");
        var result = Sandbox.Finish(process);
        Assert.AreEqual(0, result.ExitCode);
        Assert.MatchesRegex(@"^total = \d+;\n----------\n(%%%mzn-stat.*\n)+$", result.Output);
    }

    [TestMethod]
    [DataRow("missing.fzn", "missing.fzn: there is no such file")]
    [DataRow(".", ".: this is a directory, not a FlatZinc file")]
    [DataRow("bad.fzn", "bad.fzn:2: undefined name 'y'")]
    [DataRow("model.mzn", "model.mzn:1: this is MiniZinc, not FlatZinc: run 'minizinc --solver isomer model.mzn'")]
    [DataRow("--fast bad.fzn", "unknown flag '--fast'; see --help")]
    [DataRow("bad.fzn --fast", "unknown flag '--fast'; see --help")]
    [DataRow("-n-o 0 bad.fzn", "unknown flag '-n-o'; see --help")]
    [DataRow("-n-o bad.fzn", "unknown flag '-n-o'; see --help")]
    [DataRow("--explain=maybe bad.fzn", "--explain must be true or false, not 'maybe'")]
    [DataRow("--report none/run.html bad.fzn", "--report none/run.html: there is no such directory")]
    [DataRow("--report . bad.fzn", "--report .: this is a directory")]
    [DataRow("--explain-json ./bad.fzn bad.fzn", "--explain-json ./bad.fzn: this is the model")]
    [DataRow("-t soon bad.fzn", "-t must be a whole number from 0 on, not 'soon'")]
    [DataRow("-n -1 bad.fzn", "-n must be a whole number from 0 on, not '-1'")]
    [DataRow("--relative-gap 0,5 bad.fzn", "--relative-gap must be a number from 0 to 1, not '0,5'")]
    [DataRow("analyse bad.fzn", "bad.fzn:2: undefined name 'y'")]
    public void RefusesBadInputInOneLine(string arguments, string message)
    {
        sandbox.Write("bad.fzn", "var 1..2: x;\nconstraint int_le(x, y);\nsolve satisfy;");
        sandbox.Write("model.mzn", "var 1..2: x; constraint x > 1;");
        Assert.AreEqual(
            new ProcessResult(1, "", $"fzn-isomer: {message}\n"), sandbox.Run(Sandbox.Solver, arguments.Split(' ')));
    }

    [TestMethod]
    public void TheMemoryLimitEndsTheRunNormally()
    {
        var result = Solve(EndlessOptimisation(), "--memory-limit 1");
        Assert.AreEqual((0, "fzn-isomer: warning: stopped at the memory limit\n"), (result.ExitCode, result.Errors));
        Assert.MatchesRegex(@"^(total = \d+;\n----------|=====UNKNOWN=====)\n$", result.Output);
    }

    [TestMethod]
    [DataRow("\"$0\" -a endless.fzn | head -n 1", 0, "")]
    [DataRow("\"$0\" -a endless.fzn > /dev/full", 1, "fzn-isomer: cannot write: No space left on device\n")]
    [DataRow("\"$0\" analyse endless.fzn > /dev/full", 1, "fzn-isomer: cannot write: No space left on device\n")]
    [DataRow("\"$0\" -v endless.fzn 2> /dev/full", 0, "")]
    [OSCondition(OperatingSystems.Linux)]
    public void AClosedPipeOrAFullDiskEndsTheRunCleanly(string command, int exitCode, string errors)
    {
        sandbox.Write("endless.fzn", "array [1..40] of var 1..9: x :: output_array([1..40]); solve satisfy;");
        var result = sandbox.Run("bash", "-o", "pipefail", "-c", command, Sandbox.Solver);
        Assert.AreEqual((exitCode, errors), (result.ExitCode, result.Errors));
    }

    [TestMethod]
    public void FlagsOverrideVariablesWhichOverrideTheFile()
    {
        sandbox.Write("isomer.json", """{ "num-solutions": 3 }""");
        Assert.AreEqual(One + Two + Three, Solve(Choice + "satisfy;").Output);
        sandbox.Variables["ISOMER_NUM_SOLUTIONS"] = "2";
        Assert.AreEqual(One + Two, Solve(Choice + "satisfy;").Output);
        Assert.AreEqual(One, Solve(Choice + "satisfy;", "-n 1").Output);
    }

    [TestMethod]
    public void AFlagTurnsOffASwitchOfTheFile()
    {
        sandbox.Write("isomer.json", """{ "all-solutions": true }""");
        Assert.AreEqual(new ProcessResult(0, One, ""), Solve(Choice + "satisfy;", "--all-solutions=false"));
    }

    [TestMethod]
    [DataRow("{ \"target\": [5] }", "isomer.json: 'target' must be a number, not a list or an object")]
    [DataRow("{\n  \"verbose\" true }", "isomer.json:2: this is not valid JSON")]
    [DataRow("{ \"speed\": 11 }", "isomer.json: unknown setting 'speed'")]
    [DataRow("{ \"verbose\": \"very\" }", "isomer.json: 'verbose' must be true or false, not 'very'")]
    public void RefusesABadSettingsFile(string json, string message)
    {
        sandbox.Write("isomer.json", json);
        Assert.AreEqual(new ProcessResult(1, "", $"fzn-isomer: {message}\n"), Solve(Choice + "satisfy;"));
    }

    [TestMethod]
    public void HelpAndDocsListEveryOption()
    {
        string help = sandbox.Run(Sandbox.Solver, "--help").Output,
            page = File.ReadAllText(Path.Combine(Sandbox.Repository, "docs", "options.md"));
        foreach (var setting in Settings.All)
        {
            Assert.Contains(setting.Flag, help);
            Assert.Contains($"`{setting.Flag}`", page);
            Assert.Contains(setting.Purpose, page);
            foreach (string choice in setting.Choices) Assert.Contains($"`{choice}`", page);
        }
    }

    [TestMethod]
    public void HelpFitsItsWidthAndShowsTheChoicesAlsoThroughMiniZinc()
    {
        Sandbox.Require("minizinc");
        sandbox.Variables["MZN_SOLVER_PATH"] = Path.Combine(Sandbox.Repository, "msc");
        string own = sandbox.Run(Sandbox.Solver, "--help").Output;
        string driver = sandbox.Run("minizinc", "--help", "isomer").Output;
        foreach (string help in (string[])[own, driver[driver.IndexOf("--absolute-gap", StringComparison.Ordinal)..]])
        {
            Assert.IsLessThanOrEqualTo(HelpPage.Width, help.Split('\n').Max(line => line.Length));
            string words = string.Join(' ', help.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries));
            foreach (var setting in Settings.All.Where(setting => setting.Choices.Length > 0))
                Assert.Contains($"{setting.Choices[0]} (default), {string.Join(", ", setting.Choices[1..])}.", words);
        }
        Assert.Contains("--variables <variables>", sandbox.Run(Sandbox.Solver, "generate", "csp", "--help").Output);
    }

    [TestMethod]
    public void StatisticsCountEachTypeOfVariable()
    {
        string blend = Path.Combine(Sandbox.Repository, "flatzinc-samples", "blend.fzn.json");
        Assert.MatchesRegex(
            "intVariables=1\n.*boolVariables=0\n.*floatVariables=2\n", sandbox.Run(Sandbox.Solver, "-s", blend).Output);
        Assert.Contains("setVariables=2\n", Solve("array [1..2] of var set of 1..3: s; solve satisfy;", "-s").Output);
    }

    [TestMethod]
    [DataRow("var 0..4611686018427387897: x; solve maximize x;", "a declared bound lies beyond that")]
    [DataRow("var int: x; var int: y; constraint int_times(x, x, y); solve maximize y;", "give every variable bounds")]
    public void AProofBeyondTheRangeOfIntegersGetsTheRightWarning(string model, string remedy)
    {
        var result = Solve(model);
        Assert.AreEqual("----------\n", result.Output);
        Assert.Contains($"; {remedy}", result.Errors);
    }

    [TestMethod]
    [DataRow("int", "1")]
    [DataRow("float", "1.0")]
    public void TheDriverHearsOfAnUnboundedGoal(string type, string one)
    {
        string model = $"var {type}: x; var {type}: y; constraint x >= y + {one}; solve maximize x;";
        Assert.AreEqual("=====UNBOUNDED=====\n", sandbox.RunMiniZinc(sandbox.Write("m.mzn", model)).Output);
    }

    [TestMethod]
    public void AJsonNameThatIsNoIdentifierIsRefusedInOneLine()
    {
        var result = Solve("""
            {"variables": {"a\"b\n==========\nc": {"type": "int", "domain": [[1, 2]]}},
             "solve": {"method": "satisfy"}}
            """);
        string message = """model.fzn:1: the name 'a\"b\n==========\nc' is not an identifier""";
        Assert.AreEqual(new ProcessResult(1, "", $"fzn-isomer: {message}\n"), result);
    }

    [TestMethod]
    public void TheCheckoutsSolverConfigurationMatchesTheOptions() => Assert.AreEqual(
        Registration.SolverConfiguration(["../artifacts/bin/fzn-isomer"], "../mzn-lib"),
            File.ReadAllText(Path.Combine(Sandbox.Repository, "msc", "isomer.msc")));

    /// <summary>A market split problem: solutions are easy, and a proof is out of reach.</summary>
    internal static string EndlessOptimisation()
    {
        const int Items = 70, Rows = 8;
        var random = new Random(1);
        string[] items = [.. Enumerable.Range(0, Items).Select(i => $"x{i}")];
        string[] slacks = [.. Enumerable.Range(0, Rows).Select(row => $"s{row}")];
        var text = new StringBuilder("var 0..99999: total :: output_var;\n");
        text.AppendJoin("", items.Select(item => $"var 0..1: {item};\n"));
        text.AppendJoin("", slacks.Select(slack => $"var 0..9999: {slack};\n"));
        foreach (string slack in slacks)
        {
            int[] weights = Seeds.Many(Items, () => random.Next(100));
            text.Append(Equation([.. weights, 1], [.. items, slack], weights.Sum() / 2));
        }
        text.Append(Equation([.. slacks.Select(_ => 1), -1], [.. slacks, "total"], 0));
        return text.Append("solve minimize total;\n").ToString();

        static string Equation(int[] weights, string[] terms, int sum) =>
            $"constraint int_lin_eq([{string.Join(',', weights)}], [{string.Join(',', terms)}], {sum});\n";
    }

    private ProcessResult Solve(string flatZinc, string flags = "") =>
        sandbox.Run(Sandbox.Solver,
            [.. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries), sandbox.Write("model.fzn", flatZinc)]);
}
