namespace Isomer.Structures.Symmetry;

/// <summary>
/// The points that a lex constraint has to compare. If earlier variables define a variable, two solutions that tie on
/// those tie on it too.
/// </summary>
internal sealed class DecisivePoints
{
    private readonly PointSpace space;
    private readonly bool[] isDetermined;

    public DecisivePoints(SymmetryGroup group)
    {
        space = group.Space;
        var domains = group.Model.Domains;
        isDetermined = new bool[domains.Length];

        // For each variable, the point by which its value is known.
        int[] knownAt = new int[domains.Length];
        for (int variable = 0; variable < domains.Length; variable++)
        {
            var (first, count) = space.BlockOf(variable);
            knownAt[variable] = domains[variable].IsSingleton ? -1 : count > 0 ? first : int.MaxValue;
        }
        foreach (var definition in group.Index.Definitions.Order)
        {
            int latest = -1;
            foreach (int input in definition.Inputs) latest = Math.Max(latest, knownAt[input]);
            if (latest >= knownAt[definition.Variable]) continue;
            knownAt[definition.Variable] = latest;
            isDetermined[definition.Variable] = true;
        }
        var lastMoved = group.Generators.Select(generator => generator.Moved.LastOrDefault(Contains, -1));
        End = lastMoved.DefaultIfEmpty(-1).Max() + 1;
    }

    /// <summary>The group moves none of them from here on.</summary>
    public int End { get; }

    public bool Contains(int point) => !isDetermined[space.Points[point].Variable];
}
