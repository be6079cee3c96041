using System.CommandLine;
using Isomer.Diagnosis;
using Isomer.FlatZinc;

namespace Isomer.Cli;

/// <summary>The input: a file or, without a path, standard input.</summary>
internal sealed class ModelFile(string? path)
{
    public string Name => path is null ? "standard input" : Path.GetFileName(path);

    public static Argument<string?> CreateArgument() => new("model.fzn")
    {
        Description = "The FlatZinc file, as text or JSON; '-' or none reads standard input.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public static ModelFile From(string? argument)
    {
        if (argument is ['-', _, ..] && !File.Exists(argument)) throw CommandLine.UnknownFlag(argument);
        if (argument is null && !Console.IsInputRedirected)
            throw new UserError("no FlatZinc file was given; see --help");
        return new(argument is "-" ? null : argument);
    }

    public bool IsAt(string other) => path is { Length: > 0 } && Path.GetFullPath(path) == Path.GetFullPath(other);

    public UserError Locate(ModelException error) => new($"{Place(error.Line)}: {error.Message}");

    /// <param name="sources">A map to fill, if one is wanted.</param>
    /// <param name="onProgress">Hears now and then how far the reader has come.</param>
    /// <param name="copy">Gets the bytes of the input, if it is given.</param>
    public FlatZincProblem Read(SourceMap? sources, Action<string>? onProgress = null, MemoryStream? copy = null)
    {
        try
        {
            using var input = copy is null ? Open() : OpenThrough(copy);
            return FlatZincReader.Read(input, sources, onProgress is null ? null : Tell);

            void Tell(int variables, int constraints) => onProgress(Progress(input, variables, constraints));
        }
        catch (ModelException error) when (Path.GetExtension(path)?.ToUpperInvariant() is ".MZN" or ".DZN")
        {
            throw new ModelException(
                $"this is MiniZinc, not FlatZinc: run 'minizinc --solver isomer {path}'", error.Line);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            bool isThere = path is null || File.Exists(path);
            throw new ModelException(isThere ? "the file cannot be read" : "there is no such file");
        }
    }

    public void PrintWarnings(FlatZincProblem problem)
    {
        foreach (var (line, text) in problem.Warnings) StandardStreams.Complain($"{Place(line)}: warning: {text}");
    }

    /// <summary>JSON is taken in whole before its first item is read, so the position says nothing of it.</summary>
    private static string Progress(Stream input, int variables, int constraints)
    {
        string counts =
            $"{SearchLog.Counted(variables, "variable")} and {SearchLog.Counted(constraints, "constraint")}";
        bool knowsShare = input.CanSeek && input.Position < input.Length;
        string share = knowsShare ? $", {100 * input.Position / input.Length}% of {input.Length >> 20} MB" : "";
        return $"reading: {counts} so far{share}";
    }

    private string Place(int line) => $"{path ?? "<stdin>"}{(line > 0 ? $":{line}" : "")}";

    private MemoryStream OpenThrough(MemoryStream copy)
    {
        using var input = Open();
        input.CopyTo(copy);
        return new MemoryStream(copy.GetBuffer(), 0, (int)copy.Length);
    }

    private Stream Open()
    {
        if (path is null) return Console.OpenStandardInput();
        if (Directory.Exists(path)) throw new ModelException("this is a directory, not a FlatZinc file");
        if (path.Length == 0) throw new FileNotFoundException();
        return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
    }
}
