using Isomer.Engine;

namespace Isomer.Constraints;

/// <summary>
/// Suggests first values by the heuristic of Takahashi and Matsuyama, which keeps joining the nearest chosen node to a
/// tree. It finds a shortest path or, in an undirected graph, a minimum spanning tree, if nothing else is asked.
/// </summary>
internal static class CheapTree
{
    public static void Suggest(Poster poster, RootedGraph graph, GraphWeights weights)
    {
        var store = poster.Store;
        int root = graph.FindRoot();
        if (root == LiteralGraph.None) return;
        var (isInTree, entering) = Grow(store, graph, weights, root);
        for (int edge = 0; edge < graph.Edges.Length; edge++)
        {
            var (from, to, _) = graph.Edges[edge];
            bool isUsed = Enters(edge, from) || Enters(edge, to);
            if (isUsed || graph.IsTree) Prefer(graph.HasEdge[edge], isUsed);
        }
        for (int node = 0; node < graph.NodeCount; node++)
            if (isInTree[node]) Prefer(graph.HasNode[node], true);

        bool Enters(int edge, int node) => isInTree[node] && entering[node].Edge == edge;

        void Prefer(Lit literal, bool truth)
        {
            var (x, bound) = store.AtomOf(truth ? literal : !literal);
            if (!store.IsOpen(literal) || !store.IsBoolean(x)) return;
            poster.Encoding.FirstValues.TryAdd(x, bound);
            poster.Encoding.FirstValues.TryAdd(-x, -bound);
        }
    }

    private static (bool[] IsInTree, EdgeArc[] Entering) Grow(
        Store store, RootedGraph graph, GraphWeights weights, int root)
    {
        long least = weights.OfEdges.Append(0).Min();
        bool[] isInTree = new bool[graph.NodeCount];
        var entering = new EdgeArc[graph.NodeCount];
        long[] distances = [.. Enumerable.Repeat(DualAscent.Far, graph.NodeCount)];
        PriorityQueue<int, long> queue = new();
        entering[root] = new(root, Id: -2);
        Join(root);
        while (queue.TryDequeue(out int node, out long distance))
        {
            if (distance > distances[node]) continue;
            if (!isInTree[node] && store.IsTrue(graph.HasNode[node]))
            {
                Join(node);
                continue;
            }
            foreach (var arc in graph.Outgoing[node])
            {
                if (isInTree[arc.Node] || store.IsFalse(graph.HasEdge[arc.Edge])) continue;
                long further = distance + Math.Max(0, weights.OfNodes[arc.Node]);
                if (!store.IsTrue(graph.HasEdge[arc.Edge])) further += weights.OfEdges[arc.Edge] - least;
                if (further >= distances[arc.Node]) continue;
                distances[arc.Node] = further;
                entering[arc.Node] = arc with { Node = node };
                queue.Enqueue(arc.Node, further);
            }
        }
        return (isInTree, entering);

        void Join(int last)
        {
            for (int node = last; !isInTree[node]; node = entering[node].Node)
            {
                isInTree[node] = true;
                distances[node] = 0;
                queue.Enqueue(node, 0);
            }
        }
    }
}
