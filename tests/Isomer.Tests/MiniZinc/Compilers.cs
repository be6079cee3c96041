using Isomer.Tests.Support;

namespace Isomer.Tests.MiniZinc;

public enum Compiler
{
    /// <summary>The <c>minizinc</c> on the path, which is 2.6.4 on Debian.</summary>
    Installed,

    /// <summary>MiniZinc 2.10, as WebAssembly.</summary>
    Current,
}

internal static class Compilers
{
    public static string Folder { get; } = Path.Combine(Sandbox.Repository, "tests", "Isomer.Tests", "MiniZinc");

    /// <summary>The FlatZinc of each model, with Isomer's library.</summary>
    public static string[] Flatten(Compiler compiler, IEnumerable<string> models, params string[] flags)
    {
        using var sandbox = new Sandbox();
        string[] files = [.. models.Select((model, i) => sandbox.Write($"m{i}.mzn", model))];
        if (compiler == Compiler.Installed)
        {
            foreach (string file in files) Check(sandbox.RunMiniZinc(["-c", .. flags, file]));
        }
        else
        {
            bool isInstalled = Directory.Exists(Path.Combine(Folder, "node_modules"));
            Sandbox.Require(isInstalled, $"MiniZinc 2.10 (npm install in {Folder})");
            Check(sandbox.Run("node", [Path.Combine(Folder, "flatten.cjs"), "--each", .. files, .. flags]));
        }
        var results = files.Select(file => Path.Combine(sandbox.Root, Path.ChangeExtension(file, "fzn")));
        return [.. results.Select(File.ReadAllText)];
    }

    private static void Check(ProcessResult result) => Assert.AreEqual(0, result.ExitCode, result.Errors);
}
