using System.CommandLine;
using Isomer.FlatZinc;

namespace Isomer.Cli;

/// <summary>The input: a file or, without a path, standard input.</summary>
internal sealed class ModelFile(string? path)
{
    public static Argument<string?> CreateArgument() => new("model.fzn")
    {
        Description = "The FlatZinc file, as text or JSON; '-' or none reads standard input.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public static ModelFile From(string? argument)
    {
        if (argument is ['-', _, ..] && !File.Exists(argument)) throw new UserError(Commands.UnknownFlag(argument));
        if (argument is null && !Console.IsInputRedirected)
            throw new UserError("no FlatZinc file was given; see --help");
        return new(argument is "-" ? null : argument);
    }

    public UserError Locate(ModelException error) => new($"{Place(error.Line)}: {error.Message}");

    /// <summary>Prints the reader's warnings.</summary>
    public FlatZincProblem Read(SourceMap? sources)
    {
        try
        {
            using var input = Open();
            var problem = FlatZincReader.Read(input, sources);
            foreach (var (line, text) in problem.Warnings) StandardStreams.Complain($"{Place(line)}: warning: {text}");
            return problem;
        }
        catch (ModelException error) when (Path.GetExtension(path)?.ToUpperInvariant() is ".MZN" or ".DZN")
        {
            throw new ModelException(
                $"this is MiniZinc, not FlatZinc: run 'minizinc --solver isomer {path}'", error.Line);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new ModelException(
                path is null || File.Exists(path) ? "the file cannot be read" : "there is no such file");
        }
    }

    private string Place(int line) => $"{path ?? "<stdin>"}{(line > 0 ? $":{line}" : "")}";

    private Stream Open()
    {
        if (path is null) return Console.OpenStandardInput();
        if (Directory.Exists(path)) throw new ModelException("this is a directory, not a FlatZinc file");
        if (path.Length == 0) throw new FileNotFoundException();
        return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
    }
}
