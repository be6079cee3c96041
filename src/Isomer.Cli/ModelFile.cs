using Isomer.FlatZinc;
using Isomer.Modeling;

namespace Isomer.Cli;

/// <summary>The input: a file or, without a path, standard input.</summary>
internal sealed class ModelFile(string? path)
{
    /// <summary>A message with the file and, unless it is zero, the line in front.</summary>
    public string Locate(int line, string message) => $"{path ?? "<stdin>"}{(line > 0 ? $":{line}" : "")}: {message}";

    public FlatZincProblem Read()
    {
        try
        {
            using var input = Open();
            return FlatZincReader.Read(input);
        }
        catch (ModelException error) when (Path.GetExtension(path)?.ToUpperInvariant() is ".MZN" or ".DZN")
        {
            throw new ModelException($"this is MiniZinc, not FlatZinc: run 'minizinc --solver isomer {path}'", error.Line);
        }
    }

    private Stream Open()
    {
        if (path is null) return Console.OpenStandardInput();
        if (Directory.Exists(path)) throw new ModelException("this is a directory, not a FlatZinc file");
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new ModelException(File.Exists(path) ? "the file cannot be read" : "there is no such file");
        }
    }
}
