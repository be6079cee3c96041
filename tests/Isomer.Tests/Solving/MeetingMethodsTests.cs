using Isomer.Search;
using Isomer.Solving;
using Isomer.Structures.CostNetworks;
using Isomer.Structures.Symmetry;
using Isomer.Tests.MiniZinc;
using Isomer.Tests.Support;

namespace Isomer.Tests.Solving;

/// <summary>Models on which one method can trip another, with no flags, -f, -p 2 and each --symmetry.</summary>
[TestClass]
public sealed class MeetingMethodsTests
{
    private static readonly SolverOptions[] Variants =
    [
        new() { FreeSearch = true },
        new() { Threads = 2 },
        new() { Symmetry = new() { Mode = SymmetryMode.Lex }, Soft = new() { Search = SoftSearch.Off } },
        .. Enum.GetValues<SymmetryMode>().Select(mode => new SolverOptions { Symmetry = new() { Mode = mode } }),
    ];

    [TestMethod]
    [DataRow("suites/everyday/colour-count-overflow.mzn", -18)]
    [DataRow("suites/everyday/dom-w-deg-after-late-lex.mzn", 4)]
    [DataRow("Isomer.Tests/Solving/Cases/lex-with-soft-variables.mzn", 1)]
    [DataRow("Isomer.Tests/Solving/Cases/lex-with-soft-variables.fzn", 4)]
    public void TheOptimumIsRight(string path, int optimum) => ForEachVariant(path, (flatZinc, options) =>
    {
        var answer = Solve.With(flatZinc, options);
        Assert.AreEqual(SearchOutcome.Exhausted, answer.Outcome, options.ToString());
        Assert.AreEqual(optimum, answer.Objective, options.ToString());
    });

    [TestMethod]
    public void AValueOutsideTheAlphabetMakesRegularFalse() =>
        ForEachVariant("suites/everyday/reified-regular.mzn", (flatZinc, options) =>
            Assert.HasCount(1, Solve.With(flatZinc, options with { SolutionLimit = 0 }).Solutions));

    [TestMethod]
    public void AnOrbitOfOptimaIsListedOnce() =>
        ForEachVariant("Isomer.Tests/Solving/Cases/all-optimal-canonical.fzn", (flatZinc, options) =>
        {
            if (options.Symmetry.Mode == SymmetryMode.Off) return;
            var listing = options with { ListsOptimal = true, Symmetry = options.Symmetry with { IsCanonical = true } };
            for (ulong seed = 0; seed < 4; seed++)
                Assert.HasCount(1, Solve.With(flatZinc, listing with { Seed = seed }).Solutions);
        });

    private static void ForEachVariant(string path, Action<string, SolverOptions> check)
    {
        string text = File.ReadAllText(Path.Combine(Sandbox.Repository, "tests", path));
        if (Path.GetExtension(path) == ".mzn") text = Compilers.Flatten(Compiler.Installed, [text])[0];
        foreach (var options in Variants)
        {
            try
            {
                check(text, options);
            }
            catch (ModelException error) when (error.Message.Contains("needs bounds", StringComparison.Ordinal))
            {
                Assert.AreEqual(SymmetryMode.Tree, options.Symmetry.Mode);
            }
        }
    }
}
