using System.Diagnostics;
using Isomer.Modeling;

namespace Isomer.Structures.CostNetworks;

/// <summary>
/// The cost function network in a model: the model's Total equals Offset + the network's cost + the Rest.
/// </summary>
/// <param name="Network">Its hard functions are implied by the model.</param>
/// <param name="Variables">The model's variable for each of the network's, in ascending order.</param>
/// <param name="Values">The model's value for each value of each of those.</param>
/// <param name="Total">The objective's variable, negated if need be so that less is better.</param>
/// <param name="Offset">A constant.</param>
/// <param name="Rest">The terms of the objective that did not fit.</param>
/// <param name="Definitions">
/// If the network is the whole model, but for the domains of the objective's sums, what gives the other variables their
/// values.
/// </param>
internal sealed record RecoveredNetwork(
    CostNetwork Network,
    int[] Variables,
    long[][] Values,
    Affine Total,
    long Offset,
    Term[] Rest,
    Definition[]? Definitions)
{
    public bool IsWholeModel => Definitions is not null;

    /// <summary>The least that the model's cost can be if the network's is this much.</summary>
    public long CostOf(long networkCost, Model model)
    {
        Int128 total = Offset + networkCost;
        foreach (var (variable, weight) in Rest)
        {
            var cheapest = weight > 0 ? model.Domains[variable].Min : model.Domains[variable].Max;
            if (cheapest.IsAbsent) return model.Min(model.Objective!.Cost).Value;
            total += Math.BigMul(weight, cheapest.Value);
        }
        long clamped = (long)Int128.Clamp(total, model.Min(Total).Value, model.Max(Total).Value);
        return model.Objective!.Cost.ValueAt(Total.Scale * clamped);
    }

    /// <summary>The assignment that a solution of the model has.</summary>
    public int[] AssignmentIn(long[] solution) =>
        [.. Variables.Select((variable, x) => Array.BinarySearch(Values[x], solution[variable]))];

    /// <summary>The assignment of the model's warm start, if it has one. Any value stands for a missing one.</summary>
    public int[]? WarmStartOf(Model model)
    {
        var hints = model.Search.Phases.OfType<WarmStart>().SelectMany(start => start.Hints).ToArray();
        if (hints.Length == 0) return null;
        long[] values = new long[model.Domains.Length];
        foreach (var (x, value) in hints.Where(hint => !hint.Operand.IsConstant))
            values[x.Variable] = long.CreateSaturating(((Int128)value - x.Offset) / x.Scale);
        return Array.ConvertAll(AssignmentIn(values), value => Math.Max(value, 0));
    }

    /// <summary>
    /// The solution of the whole model that an assignment stands for; null if a sum leaves its domain.
    /// </summary>
    public long[]? Expand(int[] assignment, Model model)
    {
        Debug.Assert(IsWholeModel);
        long[] solution = Array.ConvertAll(model.Domains, domain => domain.Min.Value);
        for (int x = 0; x < Variables.Length; x++) solution[Variables[x]] = Values[x][assignment[x]];
        return Array.TrueForAll(Definitions!, definition => definition.TryApply(solution)) ? solution : null;
    }
}
