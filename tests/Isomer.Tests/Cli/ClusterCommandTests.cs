using Isomer.Tests.Cluster;
using Isomer.Tests.Support;

namespace Isomer.Tests.Cli;

/// <summary>The cluster commands, on a real folder.</summary>
[TestClass]
public sealed class ClusterCommandTests : IDisposable
{
    private const string Folder = "it's a \"100%\" $(folder)";
    private const string Early = "RootWork=1,ShortestTurn=50,SplitProbingWork=0";

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [TestMethod]
    public void TheBatchScriptWorksOnAFolderWithAnyName()
    {
        Sandbox.Require("sh");
        Assert.AreEqual(0, Cluster("split", sandbox.Write("m.fzn", TaskTests.Ruler), Folder, "--tune", Early).ExitCode);
        Assert.StartsWith("state:  unfinished\n", Cluster("status", Folder).Output);
        string sbatch = sandbox.Write("sbatch", "#!/bin/sh\nprintf '%s\\n' \"$@\" >arguments; sh >log; echo 7\n");
        sandbox.Run("chmod", "+x", sbatch);
        sandbox.Variables["PATH"] = $"{sandbox.Root}:{Environment.GetEnvironmentVariable("PATH")}";

        Assert.AreEqual(new(0, "7\n", ""), Cluster("submit", Folder, "--tasks", "3", "-r", "5", "--", "-t", "a b"));
        string[] arguments = File.ReadAllLines(Path.Combine(sandbox.Root, "arguments"));
        Assert.Contains("--array=0-2", arguments);
        Assert.AreEqual("-t|a b", string.Join('|', arguments[^2..]));
        Assert.StartsWith("complete; objective 17", File.ReadAllText(Path.Combine(sandbox.Root, "log")));
        Assert.EndsWith(" = 17;\n----------\n==========\n", Cluster("collect", Folder).Output);
    }

    [TestMethod]
    public void TheStoredSampleOfFormatOneResumes()
    {
        string sample = Path.Combine(Sandbox.Repository, "tests", "Isomer.Tests", "Cluster", "Format1");
        foreach (string path in Directory.EnumerateFiles(sample, "*", SearchOption.AllDirectories))
        {
            string copy = Path.Combine(sandbox.Root, "f", Path.GetRelativePath(sample, path));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(path, copy);
        }
        var before = Cluster("status", "f");
        Assert.AreEqual("", before.Errors);
        Assert.StartsWith("state:  listing the optima\nfound:  objective 4, bound 4, ", before.Output);
        Assert.AreEqual(0, Cluster("work", "f").ExitCode);
        string[] expected = Solutions(sandbox.Run(Sandbox.Solver, "-a-o", "f/model.fzn"));
        CollectionAssert.AreEquivalent(expected, Solutions(Cluster("collect", "f")));

        static string[] Solutions(ProcessResult result) => result.Output.Split("----------\n");
    }

    [TestMethod]
    public void WhatDoesNotBelongTogetherIsRefused()
    {
        string model = sandbox.Write("m.fzn", "var 1..3: x :: output_var; solve maximize x;");
        string other = sandbox.Write("other.fzn", "var 1..4: x :: output_var; solve maximize x;");
        Assert.AreEqual(0, Cluster("split", model, "f").ExitCode);
        Refuses("f: it belongs to another model", "split", other, "f");
        Refuses("f: it was split with other flags", "split", "-a-o", model, "f");
        Refuses(".: it is not empty", "split", model, ".");
        Refuses("g: it has no manifest.json", "work", "g");
        Refuses("--canonical does not go with a cluster", "split", "-a", "--canonical", model, "g");

        File.Copy(Path.Combine(sandbox.Root, other), Path.Combine(sandbox.Root, "f", "model.fzn"), overwrite: true);
        Refuses("f: its model.fzn is not the model that was split", "work", "f");
        sandbox.Write("f/manifest.json", """{ "format": 2 }""");
        Refuses("f: it has format 2, and this Isomer reads format 1", "collect", "f");
    }

    private void Refuses(string message, params string[] arguments)
    {
        var result = Cluster(arguments);
        Assert.AreEqual(1, result.ExitCode);
        Assert.StartsWith($"fzn-isomer: {message}", result.Errors);
    }

    private ProcessResult Cluster(params string[] arguments) => sandbox.Run(Sandbox.Solver, ["cluster", .. arguments]);
}
