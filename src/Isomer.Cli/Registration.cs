using System.Reflection;
using Isomer.Diagnosis;

namespace Isomer.Cli;

/// <summary>Isomer's entry among a user's MiniZinc solvers: a solver configuration and a copy of the library.</summary>
/// <param name="userDirectory">MiniZinc's directory for that user.</param>
internal sealed class Registration(string userDirectory)
{
    private const string LibraryResourcePrefix = "mzn-lib/";

    private string ConfigurationPath => Path.Combine(userDirectory, "solvers", "isomer.msc");

    private string LibraryDirectory => Path.Combine(userDirectory, "isomer-lib");

    public static Registration ForCurrentUser()
    {
        var (folder, name) = OperatingSystem.IsWindows()
            ? (Environment.SpecialFolder.ApplicationData, "MiniZinc")
            : (Environment.SpecialFolder.UserProfile, ".minizinc");
        string parent = Environment.GetFolderPath(folder, Environment.SpecialFolderOption.DoNotVerify);
        return parent.Length > 0
            ? new(Path.Combine(parent, name))
            : throw new UserError("this user has no home directory");
    }

    /// <summary>
    /// The text of a .msc file, with only the fields that MiniZinc 2.6 knows: one more would void the file.
    /// </summary>
    public static string SolverConfiguration(string[] command, string library) => JsonText.Of(json =>
    {
        json.WriteStartObject();
        json.WriteString("id", "org.isomer.isomer");
        json.WriteString("name", "Isomer");
        json.WriteString("version", SearchLog.Version);
        json.WriteString("description", "A clause-learning constraint solver");
        if (command is [var executable]) json.WriteString("executable", executable);
        else json.WriteList("executable", command);
        json.WriteString("mznlib", library);
        json.WriteList("tags", ["cp", "lcg", "int", "float", "set", "restart"]);
        json.WriteList("stdFlags", Settings.All.Select(setting => setting.StandardFlag).OfType<string>());
        json.WriteStartArray("extraFlags");
        foreach (var setting in Settings.All.Where(setting => setting.StandardFlag is null))
            json.WriteList(null, [setting.Flag, setting.Help, setting.InMiniZinc.Type, setting.InMiniZinc.Default]);
        json.WriteEndArray();
        json.WriteBoolean("supportsFzn", true);
        json.WriteBoolean("needsSolns2Out", true);
        json.WriteEndObject();
    });

    /// <summary>The words that start this program.</summary>
    public static string[] OwnCommand()
    {
        string process = Environment.ProcessPath!;
        return Path.GetFileNameWithoutExtension(process) == "dotnet"
            ? [process, Path.Combine(AppContext.BaseDirectory, "fzn-isomer.dll")]
            : [process];
    }

    public string Install()
    {
        // A file left by another release would still override MiniZinc's own.
        if (Directory.Exists(LibraryDirectory)) Directory.Delete(LibraryDirectory, recursive: true);
        var assembly = Assembly.GetExecutingAssembly();
        foreach (string resource in assembly.GetManifestResourceNames())
        {
            if (!resource.StartsWith(LibraryResourcePrefix, StringComparison.Ordinal)) continue;
            using var source = assembly.GetManifestResourceStream(resource)!;
            string path = Path.Combine(LibraryDirectory, resource[LibraryResourcePrefix.Length..]);
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            using var copy = File.Create(path);
            source.CopyTo(copy);
        }
        Directory.CreateDirectory(Path.GetDirectoryName(ConfigurationPath)!);
        File.WriteAllText(ConfigurationPath, SolverConfiguration(OwnCommand(), LibraryDirectory));
        return $"Wrote {ConfigurationPath}. Solve a model with: minizinc --solver isomer model.mzn";
    }

    public string Uninstall()
    {
        if (Directory.Exists(LibraryDirectory)) Directory.Delete(LibraryDirectory, recursive: true);
        if (!File.Exists(ConfigurationPath)) return "Isomer is not registered for this user.";
        File.Delete(ConfigurationPath);
        return $"Removed {ConfigurationPath}.";
    }
}
