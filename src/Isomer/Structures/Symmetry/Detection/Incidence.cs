using Isomer.Modeling;

namespace Isomer.Structures.Symmetry;

/// <summary>The constraints that each variable occurs in, once for each occurrence.</summary>
internal sealed class Incidence
{
    private readonly int[] starts, constraints, sizes;

    public Incidence(Model model)
    {
        List<int> scope = [];
        List<(int Variable, int Constraint)> pairs = [];
        (starts, sizes) = (new int[model.Domains.Length + 1], new int[model.Constraints.Length]);
        for (int index = 0; index < model.Constraints.Length; index++)
        {
            model.Constraints[index].CollectVariables(scope);
            sizes[index] = SizeOf(model.Constraints[index], scope);
            foreach (int variable in scope)
            {
                if (variable == 0) continue;
                pairs.Add((variable, index));
                starts[variable]++;
            }
        }
        for (int variable = 1; variable < starts.Length; variable++) starts[variable] += starts[variable - 1];
        constraints = new int[pairs.Count];
        foreach (var (variable, index) in pairs) constraints[--starts[variable]] = index;
    }

    public ReadOnlySpan<int> this[int variable] => constraints.AsSpan(starts[variable]..starts[variable + 1]);

    /// <summary>The number of variables, operands and table cells.</summary>
    public static long SizeOf(Model model)
    {
        List<int> scope = [];
        long size = model.Domains.Length;
        foreach (var constraint in model.Constraints)
        {
            constraint.CollectVariables(scope);
            size += SizeOf(constraint, scope);
        }
        return size;
    }

    public int SizeOf(int constraint) => sizes[constraint];

    private static int SizeOf(Constraint constraint, List<int> scope) =>
        constraint switch { Table table => table.Cells.Length, Element element => 2 * element.Entries.Length, _ => scope.Count };
}
