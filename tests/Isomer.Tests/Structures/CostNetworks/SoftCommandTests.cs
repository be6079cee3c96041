using Isomer.Tests.Support;

namespace Isomer.Tests.Structures.CostNetworks;

/// <summary>The flags, the generator, the samples and the MiniZinc functions, as a user meets them.</summary>
[TestClass]
public sealed class SoftCommandTests : IDisposable
{
    private const string Timetable = """
        include "isomer.mzn";
        array [1..4] of var 1..3: slot;
        solve minimize soft_all_different(slot, 10) + soft_constraint(slot[1] < slot[2], 3)
          + cost_table([slot[3], slot[4]], [| 1, 2 | 3, 3 |], [0, 1], 4);
        """;

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [TestMethod]
    public void AWarmStartGivesTheFirstSolution() => Assert.StartsWith("slot = [3, 3, 3, 3];", sandbox.RunMiniZinc(
        "-i", sandbox.Write("m.mzn", Timetable.Replace("solve", "solve :: warm_start(slot, [3, 3, 3, 3])"))).Output);

    [TestMethod]
    [DataRow("soft-projection", "ac", 0, 0)]
    [DataRow("soft-directional", "ac", 0, 1)]
    [DataRow("soft-directional", "dac", 1, 1)]
    [DataRow("soft-frequency-plan", "fdac2", 0, 10)]
    public void SamplesHaveTheirBoundsAndOptima(string sample, string level, int rootBound, int optimum)
    {
        string file = Path.Combine(Sandbox.Repository, "flatzinc-samples", sample + ".fzn");
        var result =
            sandbox.Run(Sandbox.Solver, "-s", "-v", "--algorithm", "kernel", "--soft-search", "off",
                "--soft-consistency", level,
                "--soft-order", "input", file);
        Assert.Contains($"objective={optimum}\n", result.Output);
        Assert.Contains("==========", result.Output);
        Assert.Contains($"softRootBound={rootBound}\n", result.Output);
        Assert.Contains("0 ternary functions; the whole model", result.Errors);
    }

    [TestMethod]
    public void GeneratedProblemsRepeatAndCanBeSolved()
    {
        ProcessResult Generate(string edges, string tightness) =>
            sandbox.Run(Sandbox.Solver, "generate", "max-csp", "--variables", "6", "--values", "3", "--edges", edges,
                "--tightness",
                tightness);
        Assert.AreEqual(Generate("9", "0.5"), Generate("9", "0.5"));
        Assert.Contains("violations = 9;",
            sandbox.Run(Sandbox.Solver, sandbox.Write("all.fzn", Generate("9", "1").Output)).Output);
        Assert.Contains("--edges must be at most 15", Generate("16", "0.5").Errors);
    }

    [TestMethod]
    public void TheLibrarysFunctionsComeBackAsOneNetwork()
    {
        var result = sandbox.RunMiniZinc("-s", sandbox.Write("m.mzn", Timetable));
        foreach (string line in new[] { "objective=10\n", "softVariables=4\n", "softFunctions=6\n", "softNodes=" })
            Assert.Contains(line, result.Output);
    }

    [TestMethod]
    public void AnotherSolverRunsThePortableLibrary()
    {
        Sandbox.Require("minizinc");
        Sandbox.Require("fzn-gecode");
        string library = Path.Combine(Sandbox.Repository, "mzn-lib", "portable");
        string model = sandbox.Write("m.mzn", Timetable);
        var result =
            sandbox.Run("minizinc", "--solver", "gecode", "-G", "std", "-I", library, "--output-objective", model);
        Assert.EndsWith("_objective = 10;\n----------\n==========\n", result.Output, result.Errors);
    }
}
