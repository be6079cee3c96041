using Isomer.FlatZinc;
using Isomer.Modeling;

namespace Isomer;

/// <summary>A problem as it was when a search was asked for. Later changes do not reach it.</summary>
/// <param name="Problem">The problem, which only serves to recognise its expressions.</param>
/// <param name="Model">Its model, whose last constraints are the assumptions of the options.</param>
/// <param name="Outputs">Its named variables.</param>
/// <param name="VariableCount">How many of the model's variables are the problem's own.</param>
/// <param name="Options">The options of the search.</param>
internal sealed record ProblemSnapshot(
    Problem Problem, Model Model, OutputItem[] Outputs, int VariableCount, SolveOptions Options)
{
    public Assignment AssignmentOf(long[] values, ObjectiveValue? objective) =>
        new(Problem, Outputs, values.Length == VariableCount ? values : values[..VariableCount], objective);
}
