using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>An edge in one of its directions, as one of its ends sees it.</summary>
/// <param name="Node">The other end.</param>
/// <param name="Id">Twice the number of the edge, and one more if the arc runs against it.</param>
internal readonly record struct EdgeArc(int Node, int Id)
{
    public int Edge => Id >> 1;
}

/// <summary>The arcs at each node of a graph: one for each directed edge, and two for each undirected one.</summary>
internal class Adjacency
{
    public Adjacency(int nodeCount, GraphEdge[] edges, bool isDirected, SharedData shared)
    {
        Edges = edges;
        IsDirected = isDirected;
        (Outgoing, Incoming) =
            shared.Get((nodeCount, edges, isDirected), () => (Group(TailOf, HeadOf), Group(HeadOf, TailOf)));

        EdgeArc[][] Group(Func<int, int> near, Func<int, int> far)
        {
            var ids = Enumerable.Range(0, 2 * edges.Length).Where(id => !isDirected || id % 2 == 0);
            var byNode = ids.ToLookup(near, id => new EdgeArc(far(id), id));
            return [.. Enumerable.Range(0, nodeCount).Select(node => byNode[node].ToArray())];
        }
    }

    public GraphEdge[] Edges { get; }

    public bool IsDirected { get; }

    public int NodeCount => Outgoing.Length;

    public EdgeArc[][] Outgoing { get; }

    public EdgeArc[][] Incoming { get; }

    public int TailOf(int arc) => arc % 2 == 0 ? Edges[arc >> 1].From : Edges[arc >> 1].To;

    public int HeadOf(int arc) => TailOf(arc ^ 1);
}
