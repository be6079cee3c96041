using Isomer.Modeling;

namespace Isomer.Structures.Symmetry;

/// <summary>An estimate of how large a model's graph will be: its variables, operands and table cells.</summary>
internal static class ModelSize
{
    public static long Of(Model model) => model.Domains.Length + Of(model.Constraints) + CountArcs(model);

    public static long Of(params ReadOnlySpan<Constraint> constraints)
    {
        List<int> mentioned = [];
        long size = 0;
        foreach (var constraint in constraints)
        {
            constraint.CollectVariables(mentioned);
            size += constraint switch
            {
                Table table => table.Cells.Length,
                Element element => 2 * element.Entries.Length,
                _ => mentioned.Count,
            };
        }
        return size;
    }

    /// <summary>Those of the circuits that are small enough to be written arc by arc.</summary>
    private static long CountArcs(Model model) => model.Constraints.OfType<Circuit>()
        .SelectMany(circuit => circuit.Successors)
        .Select(successor => model.Domains[successor.Variable].Count)
        .Where(count => count <= ValueUse.MostNames)
        .Sum();
}
