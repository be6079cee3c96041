using Isomer.Search;
using Isomer.Solving;
using Isomer.Tests.Support;

namespace Isomer.Tests.MiniZinc;

/// <summary>The soft all_different and global cardinality get their bound, and hide nothing from analyses.</summary>
[TestClass]
public sealed class SoftLibraryTests
{
    private const string Quotas = "soft_global_cardinality(x, [1, 2, 3], [2, 2, 2], [2, 2, 2], 5)";

    [TestMethod]
    [DataRow(Compiler.Installed)]
    [DataRow(Compiler.Current)]
    public void TheBoundsOfSeveralConstraintsAddUp(Compiler compiler)
    {
        const string Square = """
            include "isomer.mzn";
            array [1..7, 1..7] of var 1..5: x;
            solve minimize sum (i in 1..7) (soft_all_different(x[i, ..], 1)
              + soft_global_cardinality(x[.., i], [1, 2, 3, 4, 5], [1, 1, 1, 1, 1], [1, 1, 1, 1, 1], 3));
            """;
        var answer = Solve.With(Compilers.Flatten(compiler, [Square])[0], new SolverOptions(), work: 100_000_000);
        Assert.AreEqual((SearchOutcome.Exhausted, 7 * (2 + 6L)), (answer.Outcome, answer.Objective));
    }

    [TestMethod]
    [DataRow(3, Quotas, "objective=15\n", "softRootBound=15\n")]
    [DataRow(7, "soft_all_different(x, 5)", "objective=25\n", "softFunctions=21\n")]
    public void ACostNetworkIsRecovered(int arity, string cost, string optimum, string size)
    {
        using var sandbox = new Sandbox();
        string output = sandbox.RunMiniZinc("-s", sandbox.Write("m.mzn", Minimising(arity, cost))).Output;
        Assert.Contains(optimum, output);
        Assert.Contains(size, output);
    }

    [TestMethod]
    [DataRow("soft_all_different(x, 1) = 1", 36)]
    [DataRow(Quotas + " = 10", 54)]
    public void SymmetricSolutionsAreListedOnce(string constraint, int solutions)
    {
        string model = $"include \"isomer.mzn\"; array [1..4] of var 1..3: x; constraint {constraint};";
        string flat = Compilers.Flatten(Compiler.Installed, [model])[0];
        Assert.HasCount(solutions, Solve.All(flat).Solutions);
        var canonical = new SolverOptions { SolutionLimit = 0, Symmetry = new() { IsCanonical = true } };
        Assert.IsInRange(1, solutions / 6, Solve.With(flat, canonical).Solutions.Count);
    }

    [TestMethod]
    public void LocalSearchLowersAViolation()
    {
        string cost = $"{Quotas} + soft_all_different(x, 1) + sum (i in 1..59) (abs(x[i] - x[i + 1]) * (i mod 7))";
        string flat = Compilers.Flatten(Compiler.Installed, [Minimising(60, cost)])[0];
        var answer = Solve.With(flat, new SolverOptions { Tuning = Tunings.Shrunk }, work: 3_000_000);
        Assert.Contains("local search", answer.Finders);
    }

    [TestMethod]
    public void FixedOperandsGiveAFixedCost()
    {
        const string Model = """
            include "isomer.mzn";
            array [1..3] of var 1..1: x;
            int: known = fix(soft_global_cardinality(x, [1, 2], [0, 1], [1, 1], 2));
            output ["\(soft_all_different(x, 5)) \(known)\n"];
            """;
        using var sandbox = new Sandbox();
        Assert.StartsWith("15 6\n", sandbox.RunMiniZinc(sandbox.Write("m.mzn", Model)).Output);
    }

    private static string Minimising(int arity, string cost) =>
        $"include \"isomer.mzn\"; array [1..{arity}] of var 1..3: x; solve minimize {cost};";
}
