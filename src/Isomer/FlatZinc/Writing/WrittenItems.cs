using System.Text;

namespace Isomer.FlatZinc;

/// <summary>
/// The items of a file that is being written, which arise in another order than FlatZinc wants them in.
/// </summary>
/// <param name="variableCount">How many variables the model has. They keep their order, which steers a search.</param>
internal sealed class WrittenItems(int variableCount)
{
    private readonly SortedSet<string> predicates = new(StringComparer.Ordinal);
    private readonly StringBuilder parameters = new();
    private readonly string?[] variables = new string?[variableCount];
    private readonly StringBuilder laterDeclarations = new();
    private readonly StringBuilder constraints = new();

    public void AddPredicate(string name, string parameterList) =>
        predicates.Add($"predicate {name}({parameterList});\n");

    public void AddParameter(string declaration) => parameters.Append(declaration).Append(";\n");

    /// <summary>Declares a variable of the model, or a set in the place of its first member.</summary>
    public void AddVariable(int variable, string declaration) => variables[variable] += declaration + ";\n";

    /// <summary>Adds a declaration that may refer to any variable of the model.</summary>
    public void AddDeclaration(string declaration) => laterDeclarations.Append(declaration).Append(";\n");

    public void AddConstraint(string call) => constraints.Append("constraint ").Append(call).Append(";\n");

    public void WriteTo(TextWriter output)
    {
        foreach (string predicate in predicates) output.Write(predicate);
        output.Write(parameters);
        foreach (string? declaration in variables) output.Write(declaration);
        output.Write(laterDeclarations);
        output.Write(constraints);
    }
}
