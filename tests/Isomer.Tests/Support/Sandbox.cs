using System.Diagnostics;
using Isomer.Cli;

namespace Isomer.Tests.Support;

internal sealed record ProcessResult(int ExitCode, string Output, string Errors);

/// <summary>A temporary directory that is also the working and the home directory of the programs run in it.</summary>
internal sealed class Sandbox : IDisposable
{
    // Only a guard against a hang; no test measures speed.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    public static string Repository { get; } = FindRepository();

    /// <summary>The executable of this build.</summary>
    public static string Solver { get; } = Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows()
        ? "fzn-isomer.exe"
        : "fzn-isomer");

    public string Root { get; } = Directory.CreateTempSubdirectory("isomer test ").FullName;

    public Dictionary<string, string> Variables { get; } = [];

    /// <summary>Skips the test if a program is missing, or fails it in CI, which installs them all.</summary>
    public static void Require(string program) => Require(
        Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator)
            .Any(folder => File.Exists(Path.Combine(folder, program))), program);

    public static void Require(bool isPresent, string what)
    {
        if (isPresent) return;
        if (Environment.GetEnvironmentVariable("CI") == "true") Assert.Fail($"{what} is required in CI");
        Assert.Inconclusive($"{what} is not installed");
    }

    public static ProcessResult Finish(Process process)
    {
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        if (process.WaitForExit(Patience))
            return new ProcessResult(
                process.ExitCode, output.Result.ReplaceLineEndings("\n"), errors.Result.ReplaceLineEndings("\n"));
        process.Kill(entireProcessTree: true);
        throw new AssertFailedException($"{process.StartInfo.FileName} did not end");
    }

    /// <summary>Writes a file and returns its name.</summary>
    public string Write(string name, string text)
    {
        File.WriteAllText(Path.Combine(Root, name), text);
        return name;
    }

    public Process Start(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = Root,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (string inherited in start.Environment.Keys.Where(
            name => name.StartsWith("ISOMER_", StringComparison.Ordinal)
            || name == "MZN_SOLVER_PATH").ToList())
            start.Environment.Remove(inherited);
        start.Environment["HOME"] = Root;
        foreach (var (name, value) in Variables) start.Environment[name] = value;
        return Process.Start(start)!;
    }

    public ProcessResult Run(string program, params string[] arguments)
    {
        using var process = Start(program, arguments);
        process.StandardInput.Close();
        return Finish(process);
    }

    /// <summary>Runs the MiniZinc driver with this build as its solver.</summary>
    public ProcessResult RunMiniZinc(params string[] arguments)
    {
        Require("minizinc");
        Write("build.msc", Registration.SolverConfiguration([Solver], Path.Combine(Repository, "mzn-lib")));
        return Run("minizinc", ["--solver", Path.Combine(Root, "build.msc"), .. arguments]);
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Backend.sln"))) folder = folder.Parent!;
        return folder.FullName;
    }
}
