using Isomer.Collections;
using Isomer.Engine;

namespace Isomer.Constraints;

/// <summary>
/// The dominators along the edges that are not excluded, by the Semi-NCA algorithm of Georgiadis and Tarjan. Reached
/// nodes are numbered from 1 in preorder, and number 0 is a virtual node with an arc to each source.
/// </summary>
internal sealed class DominatorTree(LiteralGraph graph)
{
    private readonly int[] numbers = new int[graph.NodeCount];
    private readonly int[] nextArcs = new int[graph.NodeCount];
    private readonly Entry[] entries = new Entry[graph.NodeCount + 1];
    private Vec<int> stack = new();

    /// <summary>The number of reached nodes.</summary>
    public int Count { get; private set; }

    public int NodeAt(int number) => entries[number].Node;

    public bool IsReached(int node) => numbers[node] > 0;

    /// <summary>The last other node that lies on every path to a reached one, or none.</summary>
    public int DominatorOf(int node) => entries[entries[numbers[node]].Dominator].Node;

    /// <summary>Whether every path to the second of two reached nodes passes the first.</summary>
    public bool Dominates(int node, int other)
    {
        ref var above = ref entries[numbers[node]];
        int place = entries[numbers[other]].Place;
        return place >= above.Place && place < above.Place + above.Size;
    }

    public void Build(Store store, params ReadOnlySpan<int> sources)
    {
        Array.Clear(numbers);
        Count = 0;
        entries[0] = new Entry { Node = LiteralGraph.None };
        foreach (int source in sources)
        {
            if (!IsReached(source)) NumberFrom(store, source);
            entries[numbers[source]].Semidominator = 0;
        }
        for (int number = Count; number > 0; number--) FindSemidominator(store, number);
        for (int number = 1; number <= Count; number++)
        {
            ref var entry = ref entries[number];
            while (entry.Dominator > entry.Semidominator) entry.Dominator = entries[entry.Dominator].Dominator;
        }
        PlaceSubtrees();
    }

    private void NumberFrom(Store store, int source)
    {
        Enter(source, parent: 0);
        while (stack.Count > 0)
        {
            int node = stack.Last;
            var leaving = graph.Outgoing[node];
            if (nextArcs[node] == leaving.Length)
            {
                store.Work += 4 + leaving.Length;
                stack.Pop();
                continue;
            }
            var arc = leaving[nextArcs[node]++];
            if (!IsReached(arc.Node) && !store.IsFalse(graph.HasEdge[arc.Edge])) Enter(arc.Node, numbers[node]);
        }
    }

    private void Enter(int node, int parent)
    {
        numbers[node] = ++Count;
        nextArcs[node] = 0;
        entries[Count] = new() { Node = node, Ancestor = parent, Semidominator = parent, Dominator = parent, Size = 1 };
        stack.Add(node);
    }

    private void FindSemidominator(Store store, int number)
    {
        ref var entry = ref entries[number];
        foreach (var arc in graph.Incoming[entry.Node])
        {
            if (!IsReached(arc.Node) || store.IsFalse(graph.HasEdge[arc.Edge])) continue;
            int tail = numbers[arc.Node];
            entry.Semidominator = Math.Min(entry.Semidominator, tail <= number ? tail : LeastAbove(tail, number));
        }
        entry.Least = entry.Semidominator;
    }

    /// <summary>The least semidominator of a node and its ancestors beyond a number, with path compression.</summary>
    private int LeastAbove(int start, int number)
    {
        for (int link = start; entries[link].Ancestor > number; link = entries[link].Ancestor) stack.Add(link);
        while (stack.Count > 0)
        {
            ref var entry = ref entries[stack.Pop()];
            entry.Least = Math.Min(entry.Least, entries[entry.Ancestor].Least);
            entry.Ancestor = entries[entry.Ancestor].Ancestor;
        }
        return entries[start].Least;
    }

    /// <summary>Gives each subtree of the dominator tree a range of places.</summary>
    private void PlaceSubtrees()
    {
        for (int number = Count; number > 0; number--) entries[entries[number].Dominator].Size += entries[number].Size;
        for (int number = 1; number <= Count; number++)
        {
            ref var entry = ref entries[number];
            entry.Place = entries[entry.Dominator].FreePlace;
            entry.FreePlace = entry.Place + 1;
            entries[entry.Dominator].FreePlace += entry.Size;
        }
    }

    private struct Entry
    {
        public int Node;
        public int Ancestor;
        public int Semidominator;
        public int Least;
        public int Dominator;
        public int Size;
        public int Place;
        public int FreePlace;
    }
}
