using Isomer.Engine;

namespace Isomer.Constraints;

/// <summary>An arc to or from a node, which is in use if its literal is true.</summary>
internal readonly record struct Link(int Node, Lit IsUsed)
{
    /// <summary>The arcs into each of so many nodes, given those out of each.</summary>
    public static Link[][] Reverse(Link[][] outgoing, int nodeCount)
    {
        int[] degrees = new int[nodeCount];
        foreach (var arcs in outgoing)
            foreach (var arc in arcs) degrees[arc.Node]++;
        var incoming = Array.ConvertAll(degrees, degree => new Link[degree]);
        Array.Clear(degrees);
        for (int tail = 0; tail < outgoing.Length; tail++)
            foreach (var (head, isUsed) in outgoing[tail]) incoming[head][degrees[head]++] = new Link(tail, isUsed);
        return incoming;
    }
}

/// <summary>The arcs that the successor variables of a circuit can choose.</summary>
internal sealed class ArcGraph
{
    public ArcGraph(Store store, View[] successors)
    {
        Successors = successors;
        Outgoing = Array.ConvertAll(successors, ArcsOf);
        Incoming = Link.Reverse(Outgoing, successors.Length);
        Loops = [.. successors.Select((successor, node) => store.Equality(successor, node))];

        Link[] ArcsOf(View successor) =>
            Array.ConvertAll(store.Encode(successor), arc => new Link((int)arc.Value, arc.Literal));
    }

    /// <summary>Nodes are numbered from 0.</summary>
    public View[] Successors { get; }

    public Link[][] Outgoing { get; }

    public Link[][] Incoming { get; }

    /// <summary>For each node, the literal that leaves it out of the circuit.</summary>
    public Lit[] Loops { get; }
}
