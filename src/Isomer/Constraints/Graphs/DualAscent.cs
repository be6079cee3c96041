using System.Diagnostics;
using Isomer.Engine;

namespace Isomer.Constraints;

/// <summary>
/// Wong's dual ascent for a Steiner arborescence, which is exact for a shortest path and for a spanning tree. Each
/// chosen node grows a moat, backwards and by Dijkstra's algorithm, until that meets the root or another growing node.
/// </summary>
/// <remarks>
/// The result is an inequality that holds in every solution with this root. Take any arborescence that spans the
/// solution: its weight is at least the edge and node coefficients of what is chosen, plus the reduced costs of the
/// arborescence's arcs. Only an excluded edge has an arc with a negative reduced cost.
/// </remarks>
internal sealed class DualAscent(RootedGraph graph, GraphWeights weights)
{
    /// <summary>The reduced cost of an arc that no arborescence has. It exceeds every sum of weights.</summary>
    public const long Far = 1L << 61;

    // A chosen edge is paid for, so its arcs cost the least that any does. Only in a tree may that be negative.
    private readonly long leastArcCost = graph.IsTree ? weights.OfEdges.Append(0).Min() : 0;
    private readonly Moat[] moats = new Moat[graph.NodeCount];
    private readonly long[] distances = new long[graph.NodeCount];
    private readonly NodeSet seen = new(graph.NodeCount);
    private readonly NodeSet inside = new(graph.NodeCount);
    private readonly PriorityQueue<int, long> queue = new();
    private readonly List<int> growing = [];

    private enum Moat : byte
    {
        None,
        Growing,

        /// <summary>Arcs without reduced cost lead to the node from the root.</summary>
        Rooted,
    }

    public long[] EdgeCoefficients { get; } = new long[graph.Edges.Length];

    public long[] NodeCoefficients { get; } = new long[graph.NodeCount];

    public long[] ReducedCosts { get; } = [.. Enumerable.Repeat(Far, 2 * graph.Edges.Length)];

    /// <summary>The part of an edge's weight that its arcs bear.</summary>
    public long ArcCostOf(int edge) => weights.OfEdges[edge] - EdgeCoefficients[edge];

    public long LeastReducedCostOf(int edge) => Math.Min(ReducedCosts[2 * edge], ReducedCosts[(2 * edge) + 1]);

    /// <summary>False if the root cannot reach some chosen node.</summary>
    public bool Run(Store store, int root)
    {
        for (int edge = 0; edge < graph.Edges.Length; edge++)
        {
            bool isPaid = store.IsTrue(graph.HasEdge[edge]) || weights.OfEdges[edge] < leastArcCost;
            EdgeCoefficients[edge] = isPaid ? weights.OfEdges[edge] - leastArcCost : 0;
        }
        growing.Clear();
        for (int node = 0; node < graph.NodeCount; node++) Prepare(store, node, node == root);
        store.Work += graph.NodeCount + graph.Edges.Length;

        // Moats that grow in step give a better bound than one after the other.
        for (int size = 1; growing.Count > 0; size = Math.Min(graph.NodeCount, size + (size / 2) + 1))
        {
            foreach (int node in growing)
                if (!Grow(store, node, growing.Count == 1 ? graph.NodeCount : size)) return false;
            growing.RemoveAll(node => moats[node] != Moat.Growing);
        }
        return true;
    }

    /// <summary>One arc enters each chosen node but the root, so weight may move between it and its arcs.</summary>
    private void Prepare(Store store, int node, bool isRoot)
    {
        bool isChosen = store.IsTrue(graph.HasNode[node]);
        moats[node] = isRoot ? Moat.Rooted : isChosen ? Moat.Growing : Moat.None;
        if (moats[node] == Moat.Growing) growing.Add(node);
        long moved = isRoot || isChosen ? 0 : -weights.OfNodes[node];
        foreach (var arc in graph.Incoming[node])
            if (!isRoot && !store.IsFalse(graph.HasEdge[arc.Edge])) moved = Math.Min(moved, ArcCostOf(arc.Edge));
        foreach (var arc in graph.Incoming[node]) ReducedCosts[arc.Id] = isRoot ? Far : ArcCostOf(arc.Edge) - moved;
        NodeCoefficients[node] = weights.OfNodes[node] + moved;
    }

    /// <summary>Grows a moat until it meets another, or has enough nodes for now.</summary>
    private bool Grow(Store store, int centre, int size)
    {
        queue.Clear();
        seen.StartFrom(centre);
        inside.Clear();
        distances[centre] = 0;
        Settle(store, centre);
        while (queue.TryDequeue(out int node, out _))
        {
            if (inside.Contains(node)) continue;
            bool hasMet = moats[node] != Moat.None;
            if (hasMet) moats[centre] = moats[node] == Moat.Rooted ? Moat.Rooted : Moat.None;
            if (hasMet || (inside.Count >= size && distances[node] > distances[inside[inside.Count - 1]]))
            {
                Charge(store, centre, radius: distances[node]);
                return true;
            }
            Settle(store, node);
        }
        return false;
    }

    private void Settle(Store store, int node)
    {
        inside.Add(node);
        store.Work += 3 + (2 * graph.Incoming[node].Length);
        foreach (var arc in graph.Incoming[node])
        {
            if (store.IsFalse(graph.HasEdge[arc.Edge])) continue;
            long distance = distances[node] + ReducedCosts[arc.Id];
            if (!seen.Add(arc.Node) && distance >= distances[arc.Node]) continue;
            distances[arc.Node] = distance;
            // Of equally near nodes, one that ends the growth comes first.
            queue.Enqueue(arc.Node, (2 * distance) + (moats[arc.Node] == Moat.None ? 1 : 0));
        }
    }

    /// <summary>Each arc pays for the rings of the moat that it enters, and the centre gains them all.</summary>
    private void Charge(Store store, int centre, long radius)
    {
        if (radius == 0) return;
        NodeCoefficients[centre] += radius;
        foreach (int node in inside.Members)
        {
            foreach (var arc in graph.Incoming[node])
            {
                long outer = inside.Contains(arc.Node) ? distances[arc.Node] : radius;
                ReducedCosts[arc.Id] -= Math.Max(0, outer - distances[node]);
                Debug.Assert(ReducedCosts[arc.Id] >= 0 || store.IsFalse(graph.HasEdge[arc.Edge]));
            }
        }
    }
}
