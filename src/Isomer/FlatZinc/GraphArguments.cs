using Isomer.Modeling;

namespace Isomer.FlatZinc;

/// <summary>
/// Reads the constraints on graphs. Their arguments are the number of the first node, the two ends of each edge, the
/// Booleans of the nodes and of the edges, and then perhaps a root, or a source and a sink.
/// </summary>
/// <remarks>The sums of degrees are stated here, as the compiler would take nodes times edges steps for them.</remarks>
internal sealed class GraphArguments
{
    private readonly Arguments a;
    private readonly long first;
    private readonly Affine[] nodes;
    private readonly GraphEdge[] edges;

    public GraphArguments(Arguments arguments)
    {
        a = arguments;
        first = Limits.Require(a.Constant(0));
        nodes = a.Bools(3);
        a.RequireSameLength(1, 2, 4);
        List<GraphEdge> inside = [];
        foreach (var (from, to, isChosen) in a.Constants(1).Zip(a.Constants(2), a.Bools(4)))
        {
            if (IsNode(from) && IsNode(to)) inside.Add(new((int)(from - first), (int)(to - first), isChosen));
            else a.Post(new Clause(!isChosen.IsTrue));
        }
        edges = [.. inside];
    }

    public Constraint Connected() => State(new Reachable(nodes, edges, Root: null));

    public Constraint DirectedReachable() => State(new Reachable(nodes, edges, Node(5)));

    public Constraint Tree()
    {
        long[] signs = [.. nodes.Select(_ => 1L), .. edges.Select(_ => -1L)];
        a.Post(Linear.Of(signs, [.. nodes, .. edges.Select(edge => edge.IsChosen)], Relation.Equal, 1));
        return State(new Reachable(nodes, edges, Root: null) { IsTree = true });
    }

    public Constraint DirectedTree() => Arborescence(edges, Node(5));

    public Constraint Path()
    {
        Affine[] ends = [Node(5), Node(6)];
        PostDegrees([.. edges, .. Reversed()], degree: 2, ends);
        return State(new Reachable(nodes, edges, Root: null) { IsTree = true, Ends = ends });
    }

    public Constraint DirectedPath()
    {
        a.Post(Arborescence(edges, Node(5)));
        return Arborescence(Reversed(), Node(6));
    }

    /// <summary>As in the standard library, a chosen edge chooses the node that it enters, but not the other.</summary>
    public Constraint Dag()
    {
        foreach (var edge in edges) a.Post(new Clause(!edge.IsChosen.IsTrue, nodes[edge.To].IsTrue));
        return new Acyclic(nodes.Length, edges);
    }

    private bool IsNode(long number) => number >= first && number - first < nodes.Length;

    private Affine Node(int index)
    {
        var node = a.Int(index) + -first;
        Limits.Require(node.Offset);
        return node;
    }

    private GraphEdge[] Reversed() => Array.ConvertAll(edges, edge => edge with { From = edge.To, To = edge.From });

    private Constraint State(Reachable graph) => a.PostAllButLast(graph.Whole());

    private Constraint Arborescence(GraphEdge[] arcs, Affine root)
    {
        PostDegrees(arcs, degree: 1, root);
        return State(new Reachable(nodes, arcs, root) { IsTree = true });
    }

    /// <summary>So many arcs enter each chosen node, but one fewer for each of the named nodes that it is.</summary>
    private void PostDegrees(GraphEdge[] arcs, int degree, params Affine[] named)
    {
        var entering = arcs.ToLookup(arc => arc.To, arc => arc.IsChosen);
        for (int node = 0; node < nodes.Length; node++)
        {
            Affine[] counted = [.. entering[node], .. named.Select(x => Indicator(x, node))];
            a.Post(Linear.Of([-degree, .. counted.Select(_ => 1L)], [nodes[node], .. counted], Relation.Equal, 0));
        }
    }

    private Affine Indicator(Affine x, int value)
    {
        if (x.IsConstant) return Affine.Constant(x.Offset == value ? 1 : 0);
        var isEqual = a.Model.NewVariable(IntSet.Boolean);
        a.Post(new Membership(x, IntSet.Range(value, value)) { Guard = isEqual.IsTrue, IsEquivalence = true });
        return isEqual;
    }
}
