using Isomer.Modeling;
using Isomer.Search;

namespace Isomer.Structures.Symmetry;

/// <summary>
/// A second kernel that branches in the lex order itself. Lex constraints prune only once the variables before them are
/// fixed, so in a large group this often refutes a model sooner than a search by activity.
/// </summary>
internal static class OrderedSearch
{
    public static TreeSearch Create(SymmetryGroup group, KernelExtension breaking, SearchContext context)
    {
        var variables = group.Space.Points.Take(group.DecidingDegree()).Select(point => point.Variable).Distinct();
        Affine[] operands = [.. variables.Select(group.Space.Oriented)];
        var phase = new IntegerPhase(operands, VariableSelection.InputOrder, ValueChoice.Min);
        var ordered = group.Model with { Search = new SearchPlan([phase]) };
        return new TreeSearch(context.For(ordered, context.Incumbent), new KernelPlan(ordered, breaking));
    }
}
