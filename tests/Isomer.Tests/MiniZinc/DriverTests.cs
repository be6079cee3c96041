using System.Globalization;
using Isomer.Tests.Support;

namespace Isomer.Tests.MiniZinc;

/// <summary>The library and the protocol under the installed MiniZinc, and the library under MiniZinc 2.10.</summary>
[TestClass]
public sealed class DriverTests : IDisposable
{
    private static readonly string Folder = Compilers.Folder;

    private readonly Sandbox sandbox = new();

    public static IEnumerable<string> Models =>
        Directory.GetFiles(Path.Combine(Folder, "models")).Select(Path.GetFileName).OfType<string>().Order();

    public void Dispose() => sandbox.Dispose();

    [TestMethod]
    [DynamicData(nameof(Models))]
    public void TheDriverListsAllSolutions(string model)
    {
        var result = sandbox.RunMiniZinc("-a", "--non-unique", Path.Combine(Folder, "models", model));
        Assert.EndsWith("==========\n", result.Output, result.Errors);
        Assert.AreEqual(ExpectedSolutions(model), result.Output.Split("----------\n").Length - 1);
    }

    [TestMethod]
    [DataRow("fzn")]
    [DataRow("json")]
    public void TheLibraryServesTheCurrentCompiler(string format)
    {
        string[] texts = [.. Models.Select(model => File.ReadAllText(Path.Combine(Folder, "models", model)))];
        string[] flat = Compilers.Flatten(Compiler.Current, texts, "--fzn-format", format);
        foreach (var (model, flatZinc) in Models.Zip(flat))
            Assert.HasCount(ExpectedSolutions(model), Solve.All(flatZinc).Solutions, model);
    }

    [TestMethod]
    public void TheDriverPassesItsFlagsAndReadsStatistics()
    {
        string model =
            sandbox.Write("m.mzn", "var 1..9: x; var 1..9: y; constraint x * y <= 50; solve maximize x + y;");
        var result = sandbox.RunMiniZinc(
            "-i", "-f", "-s", "-p", "2", "-r", "-7", "--time-limit", "100000", "--json-stream", model);
        Assert.Contains("\"objective\": 14", result.Output);
        Assert.Contains("OPTIMAL_SOLUTION", result.Output);
    }

    [TestMethod]
    [DataRow("solve maximize x div 2;", "--all-optimal", "x = 4;\n----------\nx = 5;\n----------\n==========\n")]
    [DataRow("solve :: int_search([x], input_order, indomain_min) maximize x;", "--target 3 --relative-gap 0.1",
        "x = 3;\n----------\n")]
    [DataRow("include \"experimental.mzn\"; solve :: goal_hierarchy([max_goal(x div 2), min_goal(x)]) satisfy;", "-f",
        "x = 4;\n----------\n==========\n")]
    public void TheDriverPassesOnWhenToStop(string solve, string flags, string expected) =>
        Assert.AreEqual(expected,
            sandbox.RunMiniZinc([.. flags.Split(' '), sandbox.Write("m.mzn", $"var 1..5: x; {solve}")]).Output);

    [TestMethod]
    [OSCondition(ConditionMode.Exclude, OperatingSystems.Windows)]
    public void InstallMakesTheSolverKnownAndUninstallRemovesIt()
    {
        Sandbox.Require("minizinc");
        string model = sandbox.Write("m.mzn",
            "include \"all_different.mzn\"; array [1..3] of var 1..3: x; constraint all_different(x) /\\ x[1] > x[2] /\\ x[2] > x[3];");
        Assert.AreEqual(0, sandbox.Run(Sandbox.Solver, "install").ExitCode);
        Assert.Contains("x = [3, 2, 1];", sandbox.Run("minizinc", "--solver", "isomer", model).Output);
        Assert.AreEqual(0, sandbox.Run(Sandbox.Solver, "uninstall").ExitCode);
        Assert.IsEmpty(Directory.GetFiles(Path.Combine(sandbox.Root, ".minizinc"), "*", SearchOption.AllDirectories));
    }

    private static int ExpectedSolutions(string model) =>
        int.Parse(File.ReadLines(Path.Combine(Folder, "models", model))
            .First()["% solutions:".Length..], CultureInfo.InvariantCulture);
}
