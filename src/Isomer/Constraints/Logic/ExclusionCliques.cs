using Isomer.Collections;
using Isomer.Engine;

namespace Isomer.Constraints;

/// <summary>
/// At-most-one detection: covers the conflict graph of the binary clauses greedily with cliques, which need no watch
/// for each pair.
/// </summary>
internal sealed class ExclusionCliques(Kernel kernel)
{
    // A clique is grown from a literal's conflicts in their order, and after one failure in the opposite order.
    private const int MostFailuresPerLiteral = 2;

    private readonly int smallestClique = kernel.Tuning.SmallestAtMostOne;
    private readonly List<(Lit, Lit)> pairs = [];

    // For each literal, those that it conflicts with and shares no clique with yet.
    private readonly Dictionary<Lit, HashSet<Lit>> uncovered = [];

    /// <summary>States that two literals are not both true.</summary>
    public void Add(Lit a, Lit b) => pairs.Add((a, b));

    public void Finish()
    {
        BuildConflictGraph();
        List<Lit[]> cliques = [];
        foreach (var literal in uncovered.Keys) Cover(literal, cliques);
        foreach (var (literal, conflicts) in uncovered)
        {
            foreach (var other in conflicts)
                if (other.Id > literal.Id) kernel.AddClause(!literal, !other);
        }
        if (cliques.Count > 0) kernel.Add(new AtMostOne([.. cliques]));
    }

    /// <summary>A pair whose degrees are too low for any clique is posted as a clause at once.</summary>
    private void BuildConflictGraph()
    {
        int[] degrees = new int[kernel.Store.IdCount];
        foreach (var (a, b) in pairs)
        {
            degrees[a.Id]++;
            if (a != b) degrees[b.Id]++;
        }
        foreach (var (a, b) in pairs)
        {
            if (a == b || Math.Min(degrees[a.Id], degrees[b.Id]) < smallestClique - 1)
            {
                kernel.AddClause(!a, !b);
                continue;
            }
            ConflictsOf(a).Add(b);
            ConflictsOf(b).Add(a);
        }
    }

    private void Cover(Lit literal, List<Lit[]> cliques)
    {
        var conflicts = uncovered[literal];
        int failures = 0;
        while (failures < MostFailuresPerLiteral && conflicts.Count >= smallestClique - 1)
        {
            var candidates = failures == 0 ? conflicts : conflicts.Reverse();
            var clique = Cliques.Grow([literal], candidates, (a, b) => uncovered[a].Contains(b));
            if (clique.Count < smallestClique)
            {
                failures++;
                continue;
            }
            foreach (var member in clique) uncovered[member].ExceptWith(clique);
            cliques.Add([.. clique]);
        }
    }

    private HashSet<Lit> ConflictsOf(Lit literal)
    {
        if (uncovered.TryGetValue(literal, out var conflicts)) return conflicts;
        conflicts = [];
        uncovered.Add(literal, conflicts);
        return conflicts;
    }
}
