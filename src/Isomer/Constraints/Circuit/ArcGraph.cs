using Isomer.Engine;

namespace Isomer.Constraints;

/// <summary>An arc to or from a node, which is in use if its literal is true.</summary>
internal readonly record struct Link(int Node, Lit IsUsed);

/// <summary>The arcs that the successor variables of a circuit can choose.</summary>
internal sealed class ArcGraph
{
    public ArcGraph(Store store, View[] successors)
    {
        Successors = successors;
        Outgoing = Array.ConvertAll(successors,
            successor => Array.ConvertAll(store.Encode(successor), arc => new Link((int)arc.Value, arc.Literal)));
        var byHead = Outgoing.SelectMany((arcs, tail) => arcs.Select(arc => (Head: arc.Node, Link: arc with { Node = tail })))
            .ToLookup(arc => arc.Head, arc => arc.Link);
        Incoming = [.. Enumerable.Range(0, successors.Length).Select(node => byHead[node].ToArray())];
        Loops = [.. successors.Select((successor, node) => store.Equality(successor, node))];
    }

    /// <summary>Nodes are numbered from 0.</summary>
    public View[] Successors { get; }

    public Link[][] Outgoing { get; }

    public Link[][] Incoming { get; }

    /// <summary>For each node, the literal that leaves it out of the circuit.</summary>
    public Lit[] Loops { get; }
}
