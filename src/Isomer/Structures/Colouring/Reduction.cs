using System.Diagnostics;
using Isomer.Collections;

namespace Isomer.Structures.Colouring;

/// <summary>
/// Sets aside the vertices that can be coloured last, whatever the others get from the first so many colours: one with
/// more colours than neighbours, and one that can copy a vertex which has all its neighbours.
/// </summary>
internal sealed class Reduction
{
    private readonly ListColouring problem;
    private readonly Graph graph;
    private readonly BitMatrix lists;
    private readonly int[] degrees;
    private readonly Stack<int> setAside = [];

    public Reduction(ListColouring problem, int colours)
    {
        this.problem = problem;
        graph = problem.Graph;
        Colours = colours;
        Core = Bits.Full(graph.Order);
        degrees = Array.ConvertAll(graph.Neighbours, neighbours => neighbours.Length);
        lists = new BitMatrix(graph.Order, colours);
        for (int colour = 0; colour < colours; colour++)
            foreach (int vertex in problem.Holders[colour].Members()) lists[vertex].Put(colour);

        // Taking the least degree first leaves the order in which greedy colouring does best.
        var spare = Enumerable.Range(0, graph.Order).Where(HasColourToSpare);
        PriorityQueue<int, int> easy = new(spare.Select(vertex => (vertex, degrees[vertex])));
        for (int before = -1; before != setAside.Count;)
        {
            while (easy.TryDequeue(out int vertex, out _))
                if (Core.Has(vertex)) SetAside(vertex, easy);
            before = setAside.Count;
            foreach (int vertex in Core.Members().Where(IsDominated)) SetAside(vertex, easy);
        }
    }

    public int Colours { get; }

    /// <summary>The vertices that are left.</summary>
    public ulong[] Core { get; }

    /// <summary>A colouring of all vertices, from the colours of those of the core.</summary>
    public int[] Extend(IEnumerable<int> core, IEnumerable<int> colours)
    {
        int[] colouring = new int[graph.Order];
        Array.Fill(colouring, ListColouring.Uncoloured);
        foreach (var (vertex, colour) in core.Zip(colours)) colouring[vertex] = colour;
        ulong[] free = new ulong[lists.Words];
        foreach (int vertex in setAside)
        {
            lists[vertex].CopyTo(free);
            foreach (int neighbour in graph.Neighbours[vertex])
                if (colouring[neighbour] != ListColouring.Uncoloured) free.Drop(colouring[neighbour]);
            colouring[vertex] = free.FirstFrom(0);
            Debug.Assert(colouring[vertex] >= 0);
        }
        return colouring;
    }

    /// <summary>The problem on some vertices of the core.</summary>
    public ListColouring Induce(int[] vertices) => problem.Induce(vertices, Colours);

    private bool HasColourToSpare(int vertex) => lists[vertex].Size() > degrees[vertex];

    private void SetAside(int vertex, PriorityQueue<int, int> easy)
    {
        Core.Drop(vertex);
        setAside.Push(vertex);
        foreach (int neighbour in graph.Neighbours[vertex])
        {
            degrees[neighbour]--;
            if (Core.Has(neighbour) && HasColourToSpare(neighbour)) easy.Enqueue(neighbour, degrees[neighbour]);
        }
    }

    private bool IsDominated(int vertex)
    {
        // A vertex with all the neighbours of this one is next to the one of least degree in particular.
        int rarest = -1;
        foreach (int neighbour in graph.Neighbours[vertex])
            if (Core.Has(neighbour) && (rarest < 0 || degrees[neighbour] < degrees[rarest])) rarest = neighbour;
        if (rarest < 0) return false;
        foreach (int other in graph.Neighbours[rarest])
        {
            if (other == vertex || !Core.Has(other) || degrees[other] < degrees[vertex]) continue;
            if (graph.AreAdjacent(vertex, other)) continue;
            bool hasAllNeighbours = IsSubset(graph.Adjacency[vertex], graph.Adjacency[other], Core);
            if (hasAllNeighbours && IsSubset(lists[other], lists[vertex], lists[other])) return true;
        }
        return false;
    }

    private static bool IsSubset(ReadOnlySpan<ulong> set, ReadOnlySpan<ulong> superset, ReadOnlySpan<ulong> within)
    {
        for (int word = 0; word < set.Length; word++)
            if ((set[word] & within[word] & ~superset[word]) != 0) return false;
        return true;
    }
}
