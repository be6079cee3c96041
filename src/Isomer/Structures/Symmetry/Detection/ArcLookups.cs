using Isomer.Modeling;

namespace Isomer.Structures.Symmetry;

/// <summary>
/// The variables that hold the length of the arc out of a circuit's node, for one sum. Turning the circuit round hands
/// each length to another node, so these get no points, and the sum is read as one over the arcs.
/// </summary>
internal sealed class ArcLookups
{
    private readonly Dictionary<int, Lookup> lookups = [];
    private readonly HashSet<Constraint> absorbed = new(ReferenceEqualityComparer.Instance);

    /// <param name="index">The model.</param>
    /// <param name="hasValuePoints">Whether each variable has a point for each value.</param>
    /// <param name="isNeeded">Tells the variables that have a meaning outside the constraints.</param>
    public ArcLookups(ModelIndex index, bool[] hasValuePoints, Func<int, bool> isNeeded)
    {
        var model = index.Model;
        long[] values = new long[model.Domains.Length];
        var operands = model.Constraints.OfType<Circuit>().SelectMany(circuit => circuit.Successors);
        HashSet<int> successors = [.. operands.Select(x => x.Variable).Where(variable => hasValuePoints[variable])];
        foreach (int successor in successors)
        {
            foreach (int number in index.OccurrencesOf(successor))
            {
                if (model.Constraints[number] is not (Table or Element)) continue;
                if (index.ScopeOf(number) is not [var first, var second]) continue;
                int length = first == successor ? second : first;
                if (isNeeded(length) || !IsOnlySummed(index, length, number)) continue;
                if (Definition.Of(model, model.Constraints[number], length) is not { } definition) continue;
                if (Tabulate(definition, model.Domains[successor], values) is not { } arcs) continue;
                lookups[length] = new Lookup(definition, arcs);
                absorbed.Add(definition.Constraint);
            }
        }
    }

    public IEnumerable<Definition> Definitions => lookups.Values.Select(lookup => lookup.Definition);

    /// <summary>Whether a constraint says no more than the sum over the arcs does.</summary>
    public bool Absorbs(Constraint constraint) => absorbed.Count > 0 && absorbed.Contains(constraint);

    /// <summary>The arcs that a variable stands for, or null if it is none of these.</summary>
    public (Condition IsChosen, long Length)[]? ArcsOf(int variable) => lookups.GetValueOrDefault(variable)?.Arcs;

    private static bool IsOnlySummed(ModelIndex index, int variable, int definer) =>
        index.OccurrencesOf(variable) is [var first, var second]
        && index.Model.Constraints[first == definer ? second : first] is Linear sum
        && sum.Guard.Variable != variable
        && ValueUse.ComparedOperands(sum) is null;

    /// <summary>Null if the lookup also rules out some successor.</summary>
    private static (Condition, long)[]? Tabulate(Definition definition, IntSet successors, long[] values)
    {
        int successor = definition.Inputs[0];
        List<(Condition, long)> arcs = [];
        foreach (long value in successors.Values)
        {
            values[successor] = value;
            if (!definition.TryApply(values)) return null;
            arcs.Add((Affine.Of(successor).EqualTo(value), values[definition.Variable]));
        }
        return [.. arcs];
    }

    private sealed record Lookup(Definition Definition, (Condition, long)[] Arcs);
}
