using Isomer.Collections;
using Isomer.Engine;

namespace Isomer.Constraints;

/// <summary>Merges pairs of literals that exclude each other into at-most-one groups, which need no watch for each pair.</summary>
internal sealed class ExclusionCliques(Kernel kernel)
{
    private const int SmallestGroup = 8, MostFailuresPerLiteral = 2;

    private readonly List<(Lit, Lit)> pairs = [];

    public void Add(Lit a, Lit b) => pairs.Add((a, b));

    public void Finish()
    {
        int[] degrees = new int[kernel.Store.IdCount];
        foreach (var (a, b) in pairs) (degrees[a.Id], degrees[b.Id]) = (degrees[a.Id] + 1, degrees[b.Id] + 1);
        Dictionary<Lit, HashSet<Lit>> uncovered = [];
        foreach (var (a, b) in pairs)
        {
            if (a == b || Math.Min(degrees[a.Id], degrees[b.Id]) < SmallestGroup - 1) kernel.AddClause(!a, !b);
            else if (Rivals(a).Add(b)) Rivals(b).Add(a);
        }

        List<Lit[]> groups = [];
        foreach (var (literal, rivals) in uncovered)
        {
            for (int failures = 0; failures < MostFailuresPerLiteral && rivals.Count >= SmallestGroup - 1;)
            {
                var candidates = failures == 0 ? rivals : rivals.Reverse();
                var group = Cliques.Grow([literal], candidates, (a, b) => uncovered[a].Contains(b));
                if (group.Count < SmallestGroup)
                {
                    failures++;
                    continue;
                }
                foreach (var member in group) uncovered[member].ExceptWith(group);
                groups.Add([.. group]);
            }
        }
        foreach (var (literal, rivals) in uncovered)
            foreach (var rival in rivals.Where(rival => rival.Id > literal.Id)) kernel.AddClause(!literal, !rival);
        if (groups.Count > 0) kernel.Add(new AtMostOne([.. groups]));

        HashSet<Lit> Rivals(Lit literal) => uncovered.TryGetValue(literal, out var known) ? known : uncovered[literal] = [];
    }
}
