using Isomer.Evaluation;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>
/// The violation of reachability: the chosen nodes that the root does not reach or, without a root, that lie outside
/// the fullest component. A tree adds by how much its number of edges is wrong.
/// </summary>
internal sealed class UnreachedNodes(Reachable reachable, EvaluatorBuilder gates) : Measure(gates.Read(
    [.. reachable.Nodes, .. reachable.Edges.Select(edge => edge.IsChosen), reachable.Root ?? Affine.Constant(0)]))
{
    private readonly Adjacency graph =
        new(reachable.Nodes.Length, reachable.Edges, reachable.Root is not null, gates.Shared);
    private readonly NodeSet reached = new(reachable.Nodes.Length);

    public override int Effort => 4 * Values.Length;

    public override long Violation()
    {
        int nodes = Values.AsSpan(0, graph.NodeCount).Count(1L);
        if (nodes == 0) return 1;
        reached.Clear();
        int most = 0;
        if (graph.IsDirected && Values[^1] >= 0 && Values[^1] < graph.NodeCount) most = Spread((int)Values[^1]);
        for (int node = 0; node < graph.NodeCount && !graph.IsDirected; node++)
            if (Values[node] == 1) most = Math.Max(most, Spread(node));
        int edges = Values.AsSpan(graph.NodeCount, graph.Edges.Length).Count(1L);
        return nodes - most + (reachable.IsTree ? Math.Abs(edges + 1 - nodes) : 0);
    }

    /// <summary>Counts the chosen nodes that are newly reached from one.</summary>
    private int Spread(int start)
    {
        int chosen = 0;
        int first = reached.Count;
        reached.Add(start);
        for (int i = first; i < reached.Count; i++)
        {
            if (Values[reached[i]] == 1) chosen++;
            foreach (var arc in graph.Outgoing[reached[i]])
                if (Values[graph.NodeCount + arc.Edge] == 1) reached.Add(arc.Node);
        }
        return chosen;
    }
}
