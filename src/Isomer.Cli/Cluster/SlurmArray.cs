using System.ComponentModel;
using System.Diagnostics;

namespace Isomer.Cli;

/// <summary>Submits tasks to Slurm, which does all the scheduling and requeueing.</summary>
internal static class SlurmArray
{
    private const string Logs = "logs";

    /// <summary>Returns the number of the job.</summary>
    public static string Submit(string folder, int tasks, string[] flags, string[] slurmOptions)
    {
        folder = Path.GetFullPath(folder);
        Directory.CreateDirectory(Path.Combine(folder, Logs));
        // The user's options come later, and so override these.
        string[] arguments =
        [
            "--parsable", "--job-name=isomer", $"--array=0-{tasks - 1}", "--requeue", "--open-mode=append",
            $"--output={AsPattern(Path.Combine(folder, Logs))}", .. slurmOptions,
        ];
        var start = new ProcessStartInfo("sbatch", arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        };
        foreach (string variable in AddressSpace.Variables) start.Environment.Remove(variable);
        try
        {
            using var sbatch = Process.Start(start)!;
            Feed(sbatch, Script(folder, flags));
            string job = sbatch.StandardOutput.ReadToEnd().Trim();
            sbatch.WaitForExit();
            return sbatch.ExitCode == 0 ? job : throw new UserError($"sbatch failed with exit code {sbatch.ExitCode}");
        }
        catch (Win32Exception)
        {
            throw new UserError("sbatch cannot be started; without Slurm, run 'fzn-isomer cluster work' for each task");
        }
    }

    /// <summary>Each task gets a thread for each processor that Slurm gives it, unless a flag says otherwise.</summary>
    private static string Script(string folder, string[] flags)
    {
        var words = Registration.OwnCommand().Concat(["cluster", "work", folder]).Concat(flags).Select(Quote);
        bool hasThreads = flags.Any(flag => flag.StartsWith(StandardSettings.Parallel.Flag, StringComparison.Ordinal));
        string threads = hasThreads ? "" : " --parallel \"${SLURM_CPUS_PER_TASK:-1}\"";
        return $"#!/bin/sh\nexec {string.Join(' ', words)}{threads}\n";
    }

    private static string Quote(string word) => $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    /// <summary>A log for each task, or one for all: a backslash keeps Slurm from expanding patterns.</summary>
    private static string AsPattern(string logs) => logs.Contains('\\', StringComparison.Ordinal)
        ? Path.Combine(logs.Replace(@"\", @"\\", StringComparison.Ordinal), "tasks.log")
        : Path.Combine(logs.Replace("%", "%%", StringComparison.Ordinal), "%A_%a.log");

    private static void Feed(Process sbatch, string script)
    {
        try
        {
            sbatch.StandardInput.Write(script);
            sbatch.StandardInput.Close();
        }
        catch (IOException)
        {
            // It has refused its options without reading the script, and its exit code says so.
        }
    }
}
