using System.Text.Json;
using System.Text.RegularExpressions;
using Isomer.Cli;
using Isomer.FlatZinc;
using Isomer.Tests.Support;

namespace Isomer.Tests.Release;

/// <summary>The flags, settings, statistics and predicates of release 0.1.0 are all still there.</summary>
[TestClass]
public sealed class SurfaceTests : IDisposable
{
    private const string Model = "var 1..3: x :: output_var; solve maximize x;";

    private static readonly ILookup<string, string> Released = File
        .ReadLines(Path.Combine(Sandbox.Repository, "tests", "Isomer.Tests", "Release", "0.1.0.txt"))
        .Select(line => line.Split(' ', 2))
        .ToLookup(parts => parts[0], parts => parts[1]);

    private readonly Sandbox sandbox = new();

    private static IEnumerable<string[]> Flags => Released["flag"].Select(line => line.Split(' '));

    public void Dispose() => sandbox.Dispose();

    [TestMethod]
    public void EachFlagTakesItsValuesAndIsOfferedToMiniZinc()
    {
        string configuration = Registration.SolverConfiguration(["fzn-isomer"], "mzn-lib");
        Assert.IsNotEmpty(Flags);
        foreach (string[] words in Flags)
        {
            var setting = Settings.All.Single(one => one.Flag == words[0] || one.StandardFlag == words[0]);
            Assert.AreEqual(words.Length == 1, setting.IsSwitch, words[0]);
            setting.Validate(words.ElementAtOrDefault(1) ?? "true", words[0]);
            Assert.Contains($"\"{setting.StandardFlag ?? setting.Flag}\"", configuration);
        }
    }

    [TestMethod]
    public void AllOptionsWorkAtOnceAsFlagsInTheFileAndInTheEnvironment()
    {
        string[][] flags = [.. Flags.DistinctBy(words => words[0])];
        var settings = flags.Where(words => words[0].StartsWith("--", StringComparison.Ordinal))
            .ToDictionary(words => words[0][2..], words => words.ElementAtOrDefault(1) ?? "true");
        string model = sandbox.Write("model.fzn", Model);
        AssertSolves([.. flags.SelectMany(words => words), model]);

        sandbox.Write("isomer.json", JsonSerializer.Serialize(settings));
        AssertSolves(model);

        File.Delete(Path.Combine(sandbox.Root, "isomer.json"));
        foreach (var (name, value) in settings)
            sandbox.Variables["ISOMER_" + name.ToUpperInvariant().Replace('-', '_')] = value;
        AssertSolves(model);
    }

    [TestMethod]
    [DataRow("install")]
    [DataRow("uninstall")]
    [DataRow("analyse --json model.fzn")]
    [DataRow("generate csp --variables 3 --edges 2 --values 2 --allowed 0.5 --seed 1")]
    [DataRow("generate colouring --vertices 3 --colours 2 --density 0.5 --seed 1")]
    [DataRow("generate max-csp --variables 3 --values 2 --edges 2 --tightness 0.5 --seed 1")]
    public void EachCommandParses(string line) =>
        Assert.IsEmpty(Commands.Parse(line.Split(' '), new ProcessClock()).Errors);

    [TestMethod]
    public void TheMethodsKeepTheirStatistics()
    {
        const string Pairs = """
            var 1..3: x :: output_var; var 1..3: y :: output_var; var 1..3: z :: output_var;
            constraint int_ne(x, y); constraint int_ne(y, z); constraint int_ne(x, z); solve satisfy;
            """;
        var triangle = Api.Problems.Read(Pairs);
        AssertReports(triangle, new() { Algorithm = AlgorithmChoice.Mac }, "binaryNodes constraintChecks");
        AssertReports(
            triangle,
            new() { AllSolutions = true, Canonical = true },
            "symmetryTime symmetryConstraints symmetryOrder symmetryKind representedSolutions");
        AssertReports(
            Sample("colouring"), new(), "networkVertices networkEdges networkClique colouringNodes dominatedValues");
        AssertReports(
            Sample("soft-frequency-plan"),
            new() { SoftConsistency = SoftConsistencyChoice.Edac },
            "softVariables softFunctions softRootBound softNodes");
        AssertReports(
            Sample("soft-frequency-plan"),
            new() { SoftConsistency = SoftConsistencyChoice.Edac, SoftSearch = SoftSearchChoice.Off },
            "softFailures softPrunings softSkippedRuns");
        AssertReports(
            Sample("weighted-magic-square"),
            new() { Symmetry = SymmetryChoice.Greedy, SolutionLimit = 3 },
            "partialSymmetryOrder partialSymmetryKind partialSymmetrySpoilers orbitDescents");
        AssertReports(
            Sample("weighted-magic-square"),
            new() { Symmetry = SymmetryChoice.Tree, SolutionLimit = 3 },
            "symmetryMu symmetryNu orbitsSearched");

        static Problem Sample(string name) =>
            Problem.Load(Path.Combine(Sandbox.Repository, "flatzinc-samples", name + ".fzn"));

        static void AssertReports(Problem problem, SolveOptions options, string names)
        {
            var reported = problem.Solve(options).Statistics.ByName;
            foreach (string name in names.Split(' ')) Assert.Contains(name, reported.Keys);
        }
    }

    [TestMethod]
    public void EachBuiltinIsRead()
    {
        string[] names = [.. Released["builtin"].SelectMany(line => line.Split(' '))];
        Assert.IsNotEmpty(names);
        Assert.IsEmpty(names.Except(new Builtins().Names));
    }

    [TestMethod]
    public void TheLibraryDeclaresEachPredicate()
    {
        string folder = Path.Combine(Sandbox.Repository, "mzn-lib");
        var texts = Directory.GetFiles(folder, "*.mzn").Select(File.ReadAllText);
        string library = WithoutBlanks(string.Concat(texts));
        var predicates = Released["predicate"].SelectMany(line => line.Split(' ')).Select(name => $"predicate {name}(");
        string[] declarations = [.. predicates, .. Released["declaration"]];
        Assert.IsNotEmpty(declarations);
        foreach (string declaration in declarations)
            Assert.IsTrue(library.Contains(WithoutBlanks(declaration), StringComparison.Ordinal), declaration);
        foreach (string file in Released["file"]) Assert.IsTrue(File.Exists(Path.Combine(Sandbox.Repository, file)));

        static string WithoutBlanks(string text) => Regex.Replace(text, @"\s", "");
    }

    private void AssertSolves(params string[] arguments)
    {
        const string Statistics = "objective objectiveBound nodes failures restarts variables intVariables "
            + "boolVariables propagators propagations peakDepth nogoods nogoodLiterals backjumps peakMem initTime "
            + "solveTime";
        var result = sandbox.Run(Sandbox.Solver, arguments);
        Assert.AreEqual(0, result.ExitCode, result.Errors);
        Assert.DoesNotContain("warning", result.Errors);
        Assert.MatchesRegex(@"^x = \d;\n----------\n", result.Output);
        foreach (string name in Statistics.Split(' ')) Assert.Contains($"%%%mzn-stat: {name}=", result.Output);
    }
}
