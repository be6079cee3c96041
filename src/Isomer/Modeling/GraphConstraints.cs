namespace Isomer.Modeling;

/// <summary>An edge between nodes that are numbered from 0, with the Boolean that chooses it.</summary>
internal readonly record struct GraphEdge(int From, int To, Affine IsChosen)
{
    public static GraphEdge[] Map(GraphEdge[] edges, Converter<Affine, Affine> map) =>
        Array.ConvertAll(edges, edge => edge with { IsChosen = map(edge.IsChosen) });
}

/// <summary>
/// The chosen edges lead from the root to each chosen node. Without a root they have no direction, and join all chosen
/// nodes. The other constraints of <see cref="Whole"/> must hold too.
/// </summary>
internal sealed record Reachable(Affine[] Nodes, GraphEdge[] Edges, Affine? Root) : Constraint
{
    public override ConstraintKind Kind => ConstraintKind.Reachable;

    /// <summary>Whether there must also be one chosen edge fewer than chosen nodes.</summary>
    public bool IsTree { get; init; }

    /// <summary>The two end nodes, if sums of degrees make the undirected tree a path between them.</summary>
    public Affine[] Ends { get; init; } = [];

    /// <summary>This, after the constraints that choose the ends of chosen edges, the root and some node.</summary>
    public Constraint[] Whole()
    {
        List<Constraint> parts = [];
        foreach (var (from, to, isChosen) in Edges)
        {
            parts.Add(new Clause(!isChosen.IsTrue, Nodes[from].IsTrue));
            parts.Add(new Clause(!isChosen.IsTrue, Nodes[to].IsTrue));
        }
        foreach (var named in Root is { } root ? [root] : Ends)
        {
            parts.Add(new Membership(named, IntSet.Range(0, Nodes.Length - 1)));
            parts.AddRange(Nodes.Select((isChosen, node) => new Clause(!named.EqualTo(node), isChosen.IsTrue)));
        }
        return [.. parts, new Clause(Array.ConvertAll(Nodes, node => node.IsTrue)), this];
    }

    public override Reachable Map(Substitution substitution) => Map(substitution.Map);

    public Reachable Map(Converter<Affine, Affine> map) => this with
    {
        Nodes = Array.ConvertAll(Nodes, map),
        Edges = GraphEdge.Map(Edges, map),
        Root = Root is { } root ? map(root) : null,
        Ends = Array.ConvertAll(Ends, map),
    };

    protected override void CollectVariables(Scope scope)
    {
        scope.Add(Nodes);
        scope.Add(Ends);
        foreach (var edge in Edges) scope.Add(edge.IsChosen);
        if (Root is { } root) scope.Add(root);
    }
}

/// <summary>The chosen edges form no directed cycle.</summary>
internal sealed record Acyclic(int NodeCount, GraphEdge[] Edges) : Constraint
{
    public override ConstraintKind Kind => ConstraintKind.Acyclic;

    public override Acyclic Map(Substitution substitution) =>
        this with { Edges = GraphEdge.Map(Edges, substitution.Map) };

    protected override void CollectVariables(Scope scope)
    {
        foreach (var edge in Edges) scope.Add(edge.IsChosen);
    }
}
