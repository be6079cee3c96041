namespace Isomer.Tests.Support;

/// <summary>A subgraph, with the meanings of the standard library's constraints on it.</summary>
internal sealed class GraphMeanings(long[] nodes, (long From, long To)[] edges)
{
    public static GraphMeanings Of(long first, long[] from, long[] to, long[] hasNode, long[] hasEdge) => new(
        [.. hasNode.Index().Where(node => node.Item == 1).Select(node => first + node.Index)],
        [.. from.Zip(to).Where((_, edge) => hasEdge[edge] == 1)]);

    public bool IsConnected => nodes.Any(IsReachable);

    public bool IsDirectedConnected => nodes.Any(IsDirectedReachable);

    public bool IsTree => IsConnected && edges.Length == nodes.Length - 1;

    public bool IsDag => edges.All(edge => nodes.Contains(edge.To) && !Reach(edge.To, edges).Contains(edge.From));

    private bool HasAllEnds => edges.All(edge => nodes.Contains(edge.From) && nodes.Contains(edge.To));

    private (long From, long To)[] BothWays => [.. edges, .. edges.Select(edge => (edge.To, edge.From))];

    public bool IsReachable(long root) => HasAllEnds && Reach(root, BothWays).SetEquals(nodes);

    public bool IsDirectedReachable(long root) => HasAllEnds && Reach(root, edges).SetEquals(nodes);

    public bool IsDirectedTree(long root) => IsTree && IsDirectedReachable(root);

    public bool IsPath(long source, long sink) => IsTree && Visits(source, sink, BothWays, nodes);

    public bool IsDirectedPath(long source, long sink) => IsTree && Visits(source, sink, edges, nodes);

    private static HashSet<long> Reach(long root, (long From, long To)[] arcs)
    {
        HashSet<long> reached = [root];
        foreach (var _ in arcs)
            reached.UnionWith([.. arcs.Where(arc => reached.Contains(arc.From)).Select(arc => arc.To)]);
        return reached;
    }

    /// <summary>Whether a walk from one node to another visits exactly the nodes that are left, each once.</summary>
    private static bool Visits(long node, long sink, (long From, long To)[] arcs, long[] left) =>
        left.Contains(node) && (node == sink
            ? left.Length == 1
            : arcs.Any(arc => arc.From == node && Visits(arc.To, sink, arcs, [.. left.Except([node])])));
}
