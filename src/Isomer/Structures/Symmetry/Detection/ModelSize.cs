using Isomer.Modeling;

namespace Isomer.Structures.Symmetry;

/// <summary>An estimate of how large a model's graph will be: its variables, operands and table cells.</summary>
internal static class ModelSize
{
    public static long Of(Model model) => model.Domains.Length + Of(model.Constraints);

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
}
