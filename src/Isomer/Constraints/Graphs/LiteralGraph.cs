using System.Diagnostics;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>A graph whose edges are chosen by literals, and the searches that explain inferences on it.</summary>
internal class LiteralGraph(Poster poster, int nodeCount, GraphEdge[] edges, bool isDirected)
    : Adjacency(nodeCount, edges, isDirected, poster.Model.Shared)
{
    public const int None = -1;

    private readonly Store store = poster.Store;
    private readonly NodeSet visited = new(nodeCount);
    private readonly EdgeArc[] cameFrom = new EdgeArc[nodeCount];

    public Lit[] HasEdge { get; } = Array.ConvertAll(edges, edge => poster.Encoding.Literal(edge.IsChosen.IsTrue));

    /// <summary>
    /// Cites the excluded edges into the nodes that could still reach a target without one node and one edge, either of
    /// which may be <see cref="None"/>. It returns those nodes.
    /// </summary>
    public ReadOnlySpan<int> ExplainCut(int target, int avoidedNode, int avoidedEdge, Snapshot then, Reason reason)
    {
        visited.StartFrom(target);
        for (int i = 0; i < visited.Count; i++)
        {
            store.Work += 1 + Incoming[visited[i]].Length;
            foreach (var arc in Incoming[visited[i]])
                if (IsOutside(arc) && !then.IsTrue(!HasEdge[arc.Edge])) visited.Add(arc.Node);
        }
        foreach (int node in visited.Members)
        {
            foreach (var arc in Incoming[node])
                if (IsOutside(arc)) reason.Add(!HasEdge[arc.Edge]);
        }
        return visited.Members;

        bool IsOutside(EdgeArc arc) =>
            !visited.Contains(arc.Node) && arc.Node != avoidedNode && arc.Edge != avoidedEdge;
    }

    /// <summary>Cites the fewest chosen edges with which an edge would close a cycle.</summary>
    public void ExplainCycle(int edge, Snapshot then, Reason reason)
    {
        var (last, first, _) = Edges[edge];
        visited.StartFrom(first);
        for (int i = 0; !visited.Contains(last); i++)
        {
            Debug.Assert(i < visited.Count);
            store.Work += 1 + (Outgoing[visited[i]].Length / 2);
            foreach (var arc in Outgoing[visited[i]])
            {
                if (arc.Edge == edge || !then.IsTrue(HasEdge[arc.Edge])) continue;
                if (visited.Add(arc.Node)) cameFrom[arc.Node] = arc with { Node = visited[i] };
            }
        }
        for (int node = last; node != first; node = cameFrom[node].Node) reason.Add(HasEdge[cameFrom[node].Edge]);
    }
}
