using Isomer.Modeling;

namespace Isomer.FlatZinc;

/// <summary>A model with what FlatZinc says of its output, and what the reader had to pass over.</summary>
internal sealed record FlatZincProblem(Model Model, OutputItem[] Outputs, (int Line, string Text)[] Warnings)
{
    /// <summary>They are among the constraints of the model.</summary>
    public Assumption[] Assumptions { get; init; } = [];

    /// <summary>How many set variables it declares. In the model each is a Boolean for each possible member.</summary>
    public int SetVariables { get; init; }
}

internal static class FlatZincReader
{
    /// <summary>Reads text or JSON, whichever the input is, and fills a source map if it is given one.</summary>
    /// <param name="input">The FlatZinc.</param>
    /// <param name="sources">The map to fill.</param>
    /// <param name="onProgress">Hears now and then how many variables and constraints there are so far.</param>
    /// <exception cref="ModelException">The input is not FlatZinc that Isomer can solve.</exception>
    public static FlatZincProblem Read(Stream input, SourceMap? sources = null, Action<int, int>? onProgress = null)
    {
        using var text = TextDecoding.Open(input, out string opening);
        var problem = new ProblemBuilder(sources) { OnProgress = onProgress };
        try
        {
            if (IsJson(opening)) ReadJson(text, problem);
            else new FlatZincParser(new TokenStream(new Scanner(text)), problem).model();
            return problem.Build();
        }
        catch (ModelException error) when (error.Line == 0)
        {
            throw new ModelException(error.Message, problem.Line);
        }
        catch (OutOfMemoryException)
        {
            throw new ModelException("the model up to here does not fit into memory", problem.Line);
        }
    }

    /// <summary>What a model traces while MiniZinc flattens it can come first, as comments.</summary>
    private static bool IsJson(ReadOnlySpan<char> opening)
    {
        while ((opening = opening.TrimStart()) is ['%', ..] && opening.IndexOfAny('\n', '\r') is var end and > 0)
            opening = opening[end..];
        return opening is ['{', .. var rest] && rest.TrimStart() is [] or ['"' or '}', ..];
    }

    private static void ReadJson(TextReader text, ProblemBuilder problem)
    {
        // The JSON parser knows only UTF-8, and counts only line feeds.
        using var bytes = new MemoryStream();
        using (var writer = new StreamWriter(bytes, leaveOpen: true) { NewLine = "\n" })
            while (text.ReadLine() is { } line) writer.WriteLine(line.StartsWith('%') ? "" : line);
        try
        {
            new JsonReader(bytes.GetBuffer().AsMemory(0, (int)bytes.Length), problem).Read();
        }
        catch (InvalidOperationException)
        {
            throw new ModelException("a string has an escape that is no character");
        }
    }
}
