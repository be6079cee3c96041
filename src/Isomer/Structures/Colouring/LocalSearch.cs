using Isomer.Collections;

namespace Isomer.Structures.Colouring;

/// <summary>
/// What the two tabu searches share: colours, how often each occurs around each vertex, and the vertices at fault.
/// </summary>
internal abstract class LocalSearch
{
    /// <summary>A move that is tabu until then is one to a colour outside the vertex's list.</summary>
    protected const long Never = long.MaxValue;

    private readonly int[] placeOfFaulty;

    protected LocalSearch(ListColouring problem, SplitMix random)
    {
        Graph = problem.Graph;
        ColourCount = problem.ColourCount;
        Random = random;
        Colours = [.. Enumerable.Repeat(ListColouring.Uncoloured, Graph.Order)];
        placeOfFaulty = [.. Enumerable.Repeat(-1, Graph.Order)];
        Around = new int[Graph.Order * ColourCount];
        TabuUntil = [.. Enumerable.Range(0, Around.Length)
            .Select(move => problem.Holders[move % ColourCount].Has(move / ColourCount) ? 0 : Never)];
    }

    public int[] Colours { get; }

    public long Work { get; protected set; }

    protected Graph Graph { get; }

    protected int ColourCount { get; }

    protected SplitMix Random { get; }

    /// <summary>By move, which is vertex · ColourCount + colour: how many neighbours have that colour.</summary>
    protected int[] Around { get; }

    protected long[] TabuUntil { get; }

    protected List<int> Faulty { get; } = [];

    protected long Iteration { get; private set; }

    /// <summary>
    /// Takes over the colours of an earlier colouring that still exist, and deals with the other vertices.
    /// </summary>
    public void Start(IEnumerable<int> earlier)
    {
        foreach (var (vertex, colour) in earlier.Index())
            if (colour >= 0 && colour < ColourCount) Recolour(vertex, colour);
        for (int vertex = 0; vertex < Graph.Order; vertex++)
            if (Colours[vertex] == ListColouring.Uncoloured) Place(vertex);
    }

    /// <summary>True once the colouring is complete and proper.</summary>
    public bool Run(long budget)
    {
        for (long end = Work + budget; Faulty.Count > 0 && Work < end; Iteration++) Step();
        return Faulty.Count == 0;
    }

    protected abstract void Place(int vertex);

    protected abstract void Step();

    /// <summary>
    /// The move of a faulty vertex that adds least to the faults, ties broken at random; -1 if all are tabu.
    /// </summary>
    /// <param name="aspiration">A tabu move is allowed all the same if its change is below this.</param>
    /// <param name="change">The neighbours that have the new colour, less those that have the old.</param>
    protected int BestMove(int aspiration, out int change)
    {
        int best = -1;
        int ties = 0;
        change = int.MaxValue / 2;
        foreach (int vertex in Faulty)
        {
            int row = vertex * ColourCount;
            int own = Colours[vertex];
            int relief = own < 0 ? 0 : Around[row + own];
            var around = Around.AsSpan(row, ColourCount);
            for (int colour = 0; colour < around.Length; colour++)
            {
                int added = around[colour] - relief;
                if (added > change || colour == own) continue;
                long tabuUntil = TabuUntil[row + colour];
                if (tabuUntil > Iteration && (added >= aspiration || tabuUntil == Never)) continue;
                ties = added < change ? 1 : ties + 1;
                if (ties == 1 || Random.Below(ties) == 0)
                {
                    best = row + colour;
                    change = added;
                }
            }
        }
        Work += 4 + (Faulty.Count * (4 + ColourCount) / 8);
        return best;
    }

    /// <summary>Bars a move for the tenure of Galinier and Hao, whose random part is below a spread.</summary>
    protected void MakeTabu(int vertex, int colour, int spread) =>
        TabuUntil[(vertex * ColourCount) + colour] = Iteration + (6 * Faulty.Count / 10) + 1 + Random.Below(spread);

    protected void Recolour(int vertex, int colour)
    {
        int old = Colours[vertex];
        Colours[vertex] = colour;
        int[] neighbours = Graph.Neighbours[vertex];
        int[] around = Around;
        if (old >= 0)
            foreach (int neighbour in neighbours) around[(neighbour * ColourCount) + old]--;
        if (colour >= 0)
            foreach (int neighbour in neighbours) around[(neighbour * ColourCount) + colour]++;
        Work += neighbours.Length / 4;
    }

    protected void SetFaulty(int vertex, bool isFaulty)
    {
        int place = placeOfFaulty[vertex];
        if (isFaulty == place >= 0) return;
        if (isFaulty)
        {
            placeOfFaulty[vertex] = Faulty.Count;
            Faulty.Add(vertex);
            return;
        }
        int last = Faulty[^1];
        Faulty[place] = last;
        placeOfFaulty[last] = place;
        placeOfFaulty[vertex] = -1;
        Faulty.RemoveAt(Faulty.Count - 1);
    }
}
