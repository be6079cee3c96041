using Isomer.Collections;

namespace Isomer.Structures.Colouring;

/// <summary>An undirected graph without loops, both as a bit matrix and as lists of neighbours.</summary>
internal sealed class Graph(BitMatrix adjacency)
{
    public BitMatrix Adjacency { get; } = adjacency;

    public int[][] Neighbours { get; } =
        [.. Enumerable.Range(0, adjacency.Rows).Select(vertex => adjacency[vertex].Members())];

    public int Order => Neighbours.Length;

    public long EdgeCount { get; } = adjacency.Cells.Size() / 2;

    /// <summary>The vertices, those of highest degree first.</summary>
    public IEnumerable<int> ByDegree =>
        Enumerable.Range(0, Order).OrderByDescending(vertex => Neighbours[vertex].Length);

    public static Graph Of(int order, IEnumerable<(int, int)> edges)
    {
        var adjacency = new BitMatrix(order, order);
        foreach (var (u, v) in edges)
        {
            adjacency[u].Put(v);
            adjacency[v].Put(u);
        }
        return new Graph(adjacency);
    }

    /// <summary>The graph on some vertices, numbered as they are listed.</summary>
    public Graph Induce(int[] vertices)
    {
        var numberOf = new int[Order];
        Array.Fill(numberOf, -1);
        for (int i = 0; i < vertices.Length; i++) numberOf[vertices[i]] = i;
        var induced = new BitMatrix(vertices.Length, vertices.Length);
        for (int i = 0; i < vertices.Length; i++)
        {
            foreach (int neighbour in Neighbours[vertices[i]])
                if (numberOf[neighbour] >= 0) induced[i].Put(numberOf[neighbour]);
        }
        return new Graph(induced);
    }

    /// <summary>The connected components of the graph on a set of vertices.</summary>
    public List<int[]> Components(ReadOnlySpan<ulong> vertices)
    {
        List<int[]> components = [];
        ulong[] unseen = [.. vertices];
        for (int root = unseen.FirstFrom(0); root >= 0; root = unseen.FirstFrom(root))
        {
            List<int> component = [root];
            unseen.Drop(root);
            for (int next = 0; next < component.Count; next++)
            {
                foreach (int neighbour in Neighbours[component[next]].Where(neighbour => unseen.Has(neighbour)))
                {
                    unseen.Drop(neighbour);
                    component.Add(neighbour);
                }
            }
            components.Add([.. component.Order()]);
        }
        return components;
    }

    /// <summary>Adds to a clique, while it can, the common neighbour of highest degree.</summary>
    public int[] GrowClique(IEnumerable<int> start) => [.. Cliques.Grow([.. start], ByDegree, AreAdjacent)];

    public bool AreAdjacent(int u, int v) => Adjacency[u].Has(v);
}
