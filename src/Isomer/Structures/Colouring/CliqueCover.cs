using Isomer.Collections;
using Isomer.Modeling;

namespace Isomer.Structures.Colouring;

/// <summary>
/// Merges single not-equal constraints into all_different constraints, which are smaller and prune more.
/// </summary>
internal static class CliqueCover
{
    /// <summary>The model's constraints, with cliques in place of the edges that they cover.</summary>
    public static Constraint[] Restate(Model model, NotEqualNetwork network, Tuning tuning)
    {
        var graph = network.Graph;
        var uncovered = new BitMatrix(graph.Order, graph.Order);
        foreach (var constraint in model.Constraints)
        {
            if (EdgeOf(constraint, network) is not var (u, v)) continue;
            uncovered[u].Put(v);
            uncovered[v].Put(u);
        }

        List<Constraint> cliques = [];
        for (int u = 0; u < graph.Order; u++)
        {
            // Where one edge lies in no clique of use, the others at that vertex are not worth a look each.
            int misses = 0;
            for (int v = uncovered[u].FirstFrom(0); v >= 0; v = uncovered[u].FirstFrom(v + 1))
            {
                List<int> clique = [u, v];
                Cliques.Grow(clique, Candidates(graph, uncovered, clique), graph.AreAdjacent);
                if (clique.Count < tuning.SmallestMergedClique)
                {
                    misses++;
                    if (misses == tuning.CliqueCoverMisses) break;
                    continue;
                }
                foreach (int member in clique)
                    foreach (int other in clique) uncovered[member].Drop(other);
                cliques.Add(AllDifferentOn([.. clique.Select(vertex => network.Variables[vertex])], model));
            }
        }
        return [.. model.Constraints.Where(IsStillNeeded), .. cliques];

        bool IsStillNeeded(Constraint constraint) =>
            EdgeOf(constraint, network) is not var (u, v) || uncovered[u].Has(v);
    }

    private static AllDifferent AllDifferentOn(int[] variables, Model model)
    {
        bool isLoose = variables.All(variable => model.Domains[variable].Count > variables.Length + 1);
        return new AllDifferent(Array.ConvertAll(variables, Affine.Of)) { PrefersValuePropagation = isLoose };
    }

    private static (int, int)? EdgeOf(Constraint constraint, NotEqualNetwork network)
    {
        if (NotEqualNetwork.UnequalPair(constraint) is not var (x, y)) return null;
        int u = Array.BinarySearch(network.Variables, x);
        int v = Array.BinarySearch(network.Variables, y);
        return u >= 0 && v >= 0 ? (u, v) : null;
    }

    /// <summary>
    /// The vertices that each cover a new edge at a growing clique, first those that cover only new ones.
    /// </summary>
    private static IEnumerable<int> Candidates(Graph graph, BitMatrix uncovered, List<int> clique)
    {
        ulong[] common = [.. graph.Adjacency[clique[0]]];
        ulong[] allNew = [.. uncovered[clique[0]]];
        ulong[] someNew = [.. allNew];
        while (true)
        {
            int latest = clique[^1];
            common.Keep(graph.Adjacency[latest]);
            allNew.Keep(uncovered[latest]);
            someNew.PutAll(uncovered[latest]);
            someNew.Keep(common);
            int next = allNew.FirstFrom(0);
            if (next < 0) next = someNew.FirstFrom(0);
            if (next < 0) yield break;
            yield return next;
        }
    }
}
