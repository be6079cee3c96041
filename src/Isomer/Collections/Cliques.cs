namespace Isomer.Collections;

/// <summary>Greedy cliques in a graph of any kind of vertices.</summary>
internal static class Cliques
{
    /// <summary>Adds to a clique each candidate in turn that is adjacent to all its members so far.</summary>
    /// <param name="clique">The clique.</param>
    /// <param name="candidates">The best first. They may depend on the clique, as they are read one by one.</param>
    /// <param name="areAdjacent">Takes a candidate and a member. No vertex is adjacent to itself.</param>
    public static List<T> Grow<T>(List<T> clique, IEnumerable<T> candidates, Func<T, T, bool> areAdjacent)
    {
        foreach (var candidate in candidates)
        {
            int adjacent = 0;
            while (adjacent < clique.Count && areAdjacent(candidate, clique[adjacent])) adjacent++;
            if (adjacent == clique.Count) clique.Add(candidate);
        }
        return clique;
    }
}
