using Isomer.Modeling;

namespace Isomer.FlatZinc;

/// <summary>A model with what FlatZinc says of its output, and what the reader had to pass over.</summary>
internal sealed record FlatZincProblem(Model Model, OutputItem[] Outputs, (int Line, string Text)[] Warnings);

internal static class FlatZincReader
{
    /// <exception cref="ModelException">The input is not FlatZinc that Isomer can solve.</exception>
    public static FlatZincProblem Read(Stream input)
    {
        using var text = TextDecoding.Open(input);
        var problem = new ProblemBuilder();
        try
        {
            new FlatZincParser(new TokenStream(new Scanner(text)), problem).model();
            return problem.Build();
        }
        catch (ModelException error) when (error.Line == 0)
        {
            throw new ModelException(error.Message, problem.Line);
        }
    }
}
