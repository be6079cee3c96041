using Isomer.Collections;

namespace Isomer.Structures.Colouring;

/// <summary>A graph whose vertices each need a colour of their own list, different from their neighbours'.</summary>
/// <param name="Graph">The vertices and edges.</param>
/// <param name="Holders">For each colour, the vertices that have it in their list.</param>
internal sealed record ListColouring(Graph Graph, BitMatrix Holders)
{
    public const int Uncoloured = -1;

    public int ColourCount => Holders.Rows;

    /// <summary>Whether every vertex may take every colour.</summary>
    public bool IsUniform => Holders.Cells.Size() == (long)ColourCount * Graph.Order;

    public static ListColouring Uniform(Graph graph, int colours)
    {
        var holders = new BitMatrix(colours, graph.Order);
        for (int colour = 0; colour < colours; colour++) Bits.Full(graph.Order).CopyTo(holders[colour]);
        return new(graph, holders);
    }

    public bool Allows(int vertex, int colour) => colour >= 0 && colour < ColourCount && Holders[colour].Has(vertex);

    /// <summary>
    /// A colouring renamed so that its colours first occur in ascending order. As few of the first colours keep their
    /// names as the lists demand: those belong to vertices that presolve has fixed.
    /// </summary>
    public int[] InOrderOfOccurrence(int[] colouring)
    {
        int[] occurring = [.. colouring.Distinct()];
        int[] names = new int[ColourCount];
        for (int kept = 0; kept <= occurring.Max(); kept++)
        {
            foreach (var (name, colour) in Enumerable.Range(0, kept).Union(occurring).Index()) names[colour] = name;
            if (colouring.Index().All(vertex => Allows(vertex.Index, names[vertex.Item])))
                return Array.ConvertAll(colouring, colour => names[colour]);
        }
        return colouring;
    }

    /// <summary>The problem on some vertices, numbered as they are listed, and the first so many colours.</summary>
    public ListColouring Induce(int[] vertices, int colours)
    {
        var holders = new BitMatrix(colours, vertices.Length);
        for (int colour = 0; colour < colours; colour++)
        {
            for (int i = 0; i < vertices.Length; i++)
                if (Holders[colour].Has(vertices[i])) holders[colour].Put(i);
        }
        return new(Graph.Induce(vertices), holders);
    }
}
