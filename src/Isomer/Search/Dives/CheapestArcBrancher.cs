using Isomer.Engine;

namespace Isomer.Search;

/// <summary>Extends the path from the first node of a circuit by the cheapest arc that is left.</summary>
/// <param name="store">The store.</param>
/// <param name="successors">The successor of each node.</param>
/// <param name="nearest">For each node, those that it can go to, the cheapest first.</param>
internal sealed class CheapestArcBrancher(Store store, View[] successors, int[][] nearest) : IBrancher
{
    public bool TryChoose(out Atom decision)
    {
        decision = default;
        int node = 0;
        for (int steps = 0; store.IsFixed(successors[node]); steps++)
        {
            if (steps == successors.Length) return false;
            int next = (int)store.Min(successors[node]);
            node = next == node ? (node + 1) % successors.Length : next;
            store.Work++;
        }
        var successor = successors[node];
        foreach (int next in nearest[node])
        {
            store.Work++;
            var atLeast = successor.AtLeast(next);
            if (!store.Contains(atLeast.Var, atLeast.Bound)) continue;
            if (store.TryFindEquality(atLeast.Var, atLeast.Bound, out var equality)) decision = store.AtomOf(equality);
            else decision = store.Holds(atLeast) ? successor.AtMost(next) : atLeast;
            return true;
        }
        return false;
    }
}
