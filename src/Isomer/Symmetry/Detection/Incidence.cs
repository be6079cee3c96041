using Isomer.Modeling;

namespace Isomer.Symmetry.Detection;

/// <summary>The constraints that each variable occurs in, once for each occurrence.</summary>
internal sealed class Incidence
{
    private readonly int[] starts, constraints;

    public Incidence(Model model)
    {
        List<int> scope = [];
        List<(int Variable, int Constraint)> pairs = [];
        starts = new int[model.Domains.Length + 1];
        for (int index = 0; index < model.Constraints.Length; index++)
        {
            model.Constraints[index].CollectVariables(scope);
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
}
