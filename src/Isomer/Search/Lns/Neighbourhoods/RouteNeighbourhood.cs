using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// Frees strings of successive arcs of a circuit through nodes that lie near each other, whichever routes those are
/// on (Christiaens and Vanden Berghe 2020).
/// </summary>
/// <param name="circuit">The circuit.</param>
/// <param name="nearest">For each node, those that it can go to, the cheapest first; none if that is unknown.</param>
internal sealed class RouteNeighbourhood(Circuit circuit, int[][] nearest) : INeighbourhood
{
    private const int LongestString = 10;

    public string Name => "routes";

    public void Choose(Fragment fragment)
    {
        var successors = circuit.Successors;
        var random = fragment.Random;
        int[] predecessors = new int[successors.Length];
        for (int node = 0; node < successors.Length; node++) predecessors[Next(node)] = node;
        fragment.Work += successors.Length;

        int longest = 2 + random.Below(Math.Clamp(fragment.Size / 2, 1, LongestString));
        int centre = random.Below(successors.Length);
        FreeStringThrough(centre);
        foreach (int node in nearest[centre])
            if (!fragment.IsFull && !fragment.Contains(successors[node].Variable)) FreeStringThrough(node);
        while (!fragment.IsFull) FreeStringThrough(random.Below(successors.Length));

        int Next(int node) => (int)successors[node].ValueIn(fragment.Solution);

        void FreeStringThrough(int node)
        {
            int arcs = 2 + random.Below(longest - 1);
            for (int before = 1 + random.Below(arcs - 1); before > 0; before--) node = predecessors[node];
            for (int arc = 0; arc < arcs; arc++)
            {
                fragment.Free(successors[node].Variable);
                node = Next(node);
            }
        }
    }
}
