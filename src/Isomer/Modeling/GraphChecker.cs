namespace Isomer.Modeling;

/// <summary>The part of the <see cref="SolutionChecker"/> for constraints on graphs.</summary>
internal static class GraphChecker
{
    public static bool Holds(Reachable graph, long[] values)
    {
        var edges = Chosen(graph.Edges, values);
        int[] nodes = [.. Enumerable.Range(0, graph.Nodes.Length).Where(IsChosen)];
        if (nodes.Length == 0 || (graph.IsTree && edges.Length != nodes.Length - 1)) return false;

        if (graph.Root is null)
            edges = [.. edges, .. edges.Select(edge => edge with { From = edge.To, To = edge.From })];
        var successors = edges.ToLookup(edge => (long)edge.From, edge => (long)edge.To);
        HashSet<long> reached = [graph.Root?.ValueIn(values) ?? nodes[0]];
        for (Stack<long> open = new(reached); open.TryPop(out long node);)
        {
            foreach (long next in successors[node])
                if (reached.Add(next)) open.Push(next);
        }
        return Array.TrueForAll(nodes, node => reached.Contains(node));

        bool IsChosen(int node) => graph.Nodes[node].ValueIn(values) == 1;
    }

    /// <summary>Taking away, again and again, the nodes that no edge enters leaves no edge.</summary>
    public static bool Holds(Acyclic graph, long[] values)
    {
        var edges = Chosen(graph.Edges, values);
        var successors = edges.ToLookup(edge => edge.From, edge => edge.To);
        int[] entering = new int[graph.NodeCount];
        foreach (var edge in edges) entering[edge.To]++;
        Stack<int> free = new(Enumerable.Range(0, graph.NodeCount).Where(node => entering[node] == 0));
        while (free.TryPop(out int node))
        {
            foreach (int next in successors[node])
                if (--entering[next] == 0) free.Push(next);
        }
        return Array.TrueForAll(entering, count => count == 0);
    }

    private static GraphEdge[] Chosen(GraphEdge[] edges, long[] values) =>
        Array.FindAll(edges, edge => edge.IsChosen.ValueIn(values) == 1);
}
