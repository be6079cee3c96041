using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>A graph whose chosen nodes are all reached from a root. If it is undirected, each of them is one.</summary>
internal sealed class RootedGraph : LiteralGraph
{
    private readonly Store store;
    private readonly int firstRoot;

    public RootedGraph(Poster poster, Reachable graph, bool isDirected)
        : base(poster, graph.Nodes.Length, graph.Edges, isDirected)
    {
        store = poster.Store;
        IsTree = graph.IsTree;
        HasNode = Array.ConvertAll(graph.Nodes, node => poster.Encoding.Literal(node.IsTrue));
        IsRoot = isDirected ? LiteralsOf(poster, graph.Root!.Value, NodeCount) : HasNode;
        firstRoot = Array.FindIndex(IsRoot, store.IsTrue);
    }

    public bool IsTree { get; }

    public Lit[] HasNode { get; }

    /// <summary>For each node, the literal under which all chosen nodes are reached from it.</summary>
    public Lit[] IsRoot { get; }

    /// <summary>For each node, the literal which says that an operand names it.</summary>
    public static Lit[] LiteralsOf(Poster poster, Affine named, int nodeCount) =>
        [.. Enumerable.Range(0, nodeCount).Select(node => poster.Encoding.Literal(named.EqualTo(node)))];

    /// <summary>A known root, or <see cref="LiteralGraph.None"/>. One that is a fact keeps reasons shorter.</summary>
    public int FindRoot() => firstRoot != None ? firstRoot : Array.FindIndex(IsRoot, store.IsTrue);

    /// <summary>Wakes a propagator when a node is chosen or an edge excluded, or when the root changes.</summary>
    public void SubscribeToCuts(Subscriptions on)
    {
        for (int edge = 0; edge < HasEdge.Length; edge++) on.True(!HasEdge[edge], edge);
        foreach (var node in HasNode) on.True(node);
        if (!IsDirected) return;
        foreach (var root in IsRoot)
        {
            on.True(root);
            on.True(!root);
        }
    }
}
