using Isomer.Modeling;

namespace Isomer.Structures.CostNetworks;

/// <summary>The decision variables that determine each variable, where they are few enough for a table.</summary>
internal sealed class Supports
{
    /// <summary>The most variables of a cost function.</summary>
    public const int MostArity = 3;

    /// <summary>The most values of a network's variable.</summary>
    public const int MostValues = 1 << 12;

    private readonly int[]?[] supports;

    public Supports(Model model, DefinitionGraph graph)
    {
        supports = new int[]?[model.Domains.Length];
        for (int variable = 0; variable < supports.Length; variable++)
        {
            if (!graph.IsDefined(variable) && model.Domains[variable].Count <= MostValues)
                supports[variable] = [variable];
        }
        foreach (int variable in model.Floats) supports[variable] = null;
        foreach (var definition in graph.Order)
            if (model.Domains[definition.Variable].IsBounded) supports[definition.Variable] = Of(definition.Inputs);
    }

    /// <summary>In ascending order; null if they are too many or too large.</summary>
    public int[]? Of(int variable) => supports[variable];

    /// <summary>The same for several variables together.</summary>
    public int[]? Of(ReadOnlySpan<int> variables)
    {
        Span<int> union = stackalloc int[MostArity];
        int count = 0;
        foreach (int variable in variables)
        {
            if (supports[variable] is not { } support) return null;
            foreach (int decision in support)
            {
                if (union[..count].Contains(decision)) continue;
                if (count == MostArity) return null;
                union[count++] = decision;
            }
        }
        union[..count].Sort();
        return [.. union[..count]];
    }
}
