using System.Text.RegularExpressions;
using Isomer.Tests.Support;

namespace Isomer.Tests.Cli;

/// <summary>What a person sees of a run: the log, the live line and the report.</summary>
[TestClass]
public sealed class WatchingTests : IDisposable
{
    private const string Climb =
        "var 1..7: x :: output_var; solve :: int_search([x], input_order, indomain_min, complete) maximize x;";

    private readonly Sandbox sandbox = new();

    private string Report => File.ReadAllText(Path.Combine(sandbox.Root, "run.html"));

    public void Dispose() => sandbox.Dispose();

    [TestMethod]
    public void TheLogBeginsWithTheSettingsAndWhereTheyCameFrom()
    {
        sandbox.Write("isomer.json", """{ "free-search": true, "random-seed": 5, "lp": "auto", "statistics": true }""");
        sandbox.Variables["ISOMER_RANDOM_SEED"] = "7";
        var result = sandbox.Run(Sandbox.Solver, "-v", "-p", "65", "-s=false", sandbox.Write("m.fzn", Climb));
        Assert.MatchesRegex("""
            ^Isomer \d+\.\d+\.\d+, 64 threads, seed 7
              free-search = true, from .*isomer\.json
              parallel = 65, from the command line
              random-seed = 7, from ISOMER_RANDOM_SEED
              verbose = true, from the command line
            fzn-isomer: warning: only 64 threads are used
            """, result.Errors);
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux)]
    public void ALongRunOnATerminalHasALiveLineThatLeavesNoTrace()
    {
        Sandbox.Require("script");
        sandbox.Write("hard.fzn", CommandLineTests.EndlessOptimisation());
        sandbox.Variables["TERM"] = "vt100";
        string command = $"exec '{Sandbox.Solver}' -t 100000 hard.fzn";
        using var terminal = sandbox.Start("script", "-qec", command, "/dev/null");
        string shown = "";
        while (!shown.Contains('%') && terminal.StandardOutput.Read() is var letter and >= 0) shown += (char)letter;
        terminal.StandardInput.Write("\u0003");
        terminal.StandardInput.Flush();
        shown += terminal.StandardOutput.ReadToEnd();

        Assert.MatchesRegex(@"\r +\d+\.\ds +objective \d+ +bound \d+ +gap \d+\.\d\d%", shown);
        Assert.MatchesRegex(@"\r +\rtotal = \d+;\r\n----------\r\n$", shown);
    }

    [TestMethod]
    public void TheReportHasEachSolutionAndItsWorker()
    {
        var result = sandbox.Run(Sandbox.Solver, "-i", "--report", "run.html", sandbox.Write("a&b.fzn", Climb));
        var printed = Regex.Matches(result.Output, @"x = (\d)").Select(match => match.Groups[1].Value);
        var plotted = Regex.Matches(Report, @"<title>solution \d, objective (\d), by kernel");
        Assert.IsGreaterThan(1, plotted.Count);
        CollectionAssert.AreEqual(printed.ToArray(), plotted.Select(match => match.Groups[1].Value).ToArray());
        Assert.Contains("<h1>a&amp;b.fzn</h1>", Report);
        Assert.Contains(">optimal<", Report);
    }

    [TestMethod]
    [OSCondition(ConditionMode.Exclude, OperatingSystems.Windows)]
    public void AnInterruptedFixedSearchGetsItsReportAndTheAdviceToFreeIt()
    {
        string model = CommandLineTests.EndlessOptimisation()
            .Replace("solve ", "solve :: int_search([x0, x1], input_order, indomain_min, complete) ");
        using var process = sandbox.Start(Sandbox.Solver, "-i", "--report", "run.html", sandbox.Write("m.fzn", model));
        process.StandardOutput.ReadLine();
        sandbox.Run("sh", "-c", $"kill -INT {process.Id}");
        Assert.AreEqual(0, Sandbox.Finish(process).ExitCode);
        Assert.Contains(">interrupted<", Report);
        Assert.Contains("Try\n<code>-f</code>.", Report);
    }

    [TestMethod]
    public void ARunThatIsStoppedWhileReadingGetsItsReport()
    {
        using var process = sandbox.Start(Sandbox.Solver, "-t", "1", "--report", "run.html");
        Assert.AreEqual(new ProcessResult(0, "=====UNKNOWN=====\n", ""), Sandbox.Finish(process));
        Assert.Contains(">stopped at the time limit<", Report);
    }

    [TestMethod]
    [DataRow("var int: a; var int: b; constraint int_lin_ne([2, 3], [a, b], 1); solve satisfy;", "presolve: a, b.")]
    [DataRow("var 1..2: a; constraint int_lt(a, 1); solve satisfy;", "<code>--explain -g --keep-paths</code>")]
    [DataRow("var int: a; solve maximize a;", "without end")]
    [DataRow("var float: a; var float: b; constraint float_times(a, a, b); solve maximize b;", "<svg")]
    public void TheReportFitsTheRun(string model, string expected)
    {
        sandbox.Run(Sandbox.Solver, "-n", "2", "-t", "5000", "--report", "run.html", sandbox.Write("m.fzn", model));
        Assert.Contains(expected, Report);
        Assert.DoesNotContain("NaN", Report);
    }
}
