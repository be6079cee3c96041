using System.Numerics;
using Isomer.Collections;

namespace Isomer.Structures.Colouring;

/// <summary>What the two tabu searches share: the colours, the vertices at fault, and the choice of a move.</summary>
internal abstract class TabuSearch(ListColouring problem, SplitMix random) : IColouringHeuristic
{
    private readonly Graph graph = problem.Graph;
    private readonly BitMatrix classes = new(problem.ColourCount, problem.Graph.Order);
    private readonly int[] faulty = new int[problem.Graph.Order];
    private readonly int[] placeOfFaulty = new int[problem.Graph.Order];
    private readonly int[] changes = new int[problem.Graph.Order];
    private readonly int[] scratch = new int[problem.Graph.Order];

    public int[] Colours { get; } = new int[problem.Graph.Order];

    public long Work { get; private set; }

    /// <summary>The steps since the start.</summary>
    public long Iteration { get; private set; }

    protected MoveTable Moves { get; } = new(problem);

    protected SplitMix Random => random;

    protected int FaultyCount { get; private set; }

    public virtual void Start(ReadOnlySpan<int> colours)
    {
        Moves.Clear();
        Array.Clear(classes.Cells);
        Array.Fill(Colours, ListColouring.Uncoloured);
        Array.Fill(placeOfFaulty, -1);
        FaultyCount = 0;
        Iteration = 0;
        for (int vertex = 0; vertex < Colours.Length; vertex++)
            if (problem.Allows(vertex, colours[vertex])) Recolour(vertex, colours[vertex]);
        Work += Colours.Length * (2 + (Moves.Blocks / 8));
    }

    public bool Run(long budget) => Run(budget, long.MaxValue);

    /// <summary>Also stops at an iteration.</summary>
    public bool Run(long budget, long lastIteration)
    {
        for (long end = Work + budget; FaultyCount > 0 && Work < end && Iteration < lastIteration; Iteration++)
        {
            Step();
            Moves.Tick();
        }
        return FaultyCount == 0;
    }

    protected abstract void Step();

    /// <summary>Draws one of the best moves of the faulty vertices; false if all are tabu.</summary>
    /// <param name="aspiration">A tabu move is allowed all the same if its change is below this.</param>
    /// <param name="move">Its change is the neighbours that have the new colour, less those that have the old.</param>
    protected bool TryChooseMove(int aspiration, out (int Vertex, int Colour, int Change) move)
    {
        Work += 9 + (FaultyCount * (3 + Moves.Blocks) / 16);
        var weighed = changes.AsSpan(0, FaultyCount);
        int least = Moves.Weigh(faulty.AsSpan(0, FaultyCount), weighed, aspiration);
        move = default;
        if (least > MoveTable.NoMove / 2) return false;

        // Ties are unpredictable, so they are gathered without a branch.
        int ties = 0;
        int[] places = scratch;
        for (int place = 0; place < weighed.Length; place++)
        {
            places[ties] = place;
            ties += weighed[place] == least ? 1 : 0;
        }
        int vertex = faulty[places[random.Below(ties)]];
        move = (vertex, Moves.DrawBestColour(vertex, ignoresTabu: least < aspiration, random), least);
        return true;
    }

    /// <summary>Bars a move for the tenure of Galinier and Hao, whose random part is below a spread.</summary>
    protected void MakeTabu(int vertex, int colour, int spread) =>
        Moves.MakeTabu(vertex, colour, (6 * FaultyCount / 10) + 1 + random.Below(spread));

    /// <summary>Leaves the move back to the old colour barred, for the caller to make it tabu.</summary>
    protected void Recolour(int vertex, int colour)
    {
        int old = Colours[vertex];
        int[] neighbours = graph.Neighbours[vertex];
        Colours[vertex] = colour;
        Work += 1 + (neighbours.Length / 14);
        if (old < 0) Moves.Count(neighbours, colour, +1);
        else if (colour < 0) Moves.Count(neighbours, old, -1);
        else Moves.Recount(neighbours, old, colour);
        if (old >= 0) classes[old].Drop(vertex);
        if (colour >= 0) classes[colour].Put(vertex);
        Moves.SetColour(vertex, colour);
    }

    /// <summary>The span lasts until the next call, or the next choice of a move.</summary>
    protected ReadOnlySpan<int> NeighboursWith(int vertex, int colour)
    {
        var found = scratch.AsSpan(0, Moves.Around(vertex, colour));
        var neighbours = graph.Adjacency[vertex];
        var members = classes[colour];
        for (int word = 0, count = 0; count < found.Length; word++)
        {
            for (ulong both = neighbours[word] & members[word]; both != 0; both &= both - 1)
                found[count++] = (word << 6) + BitOperations.TrailingZeroCount(both);
        }
        Work += members.Length / 32;
        return found;
    }

    protected void SetFaulty(int vertex, bool isFaulty)
    {
        int place = placeOfFaulty[vertex];
        if (isFaulty == place >= 0) return;
        if (isFaulty)
        {
            placeOfFaulty[vertex] = FaultyCount;
            faulty[FaultyCount++] = vertex;
            return;
        }
        int last = faulty[--FaultyCount];
        faulty[place] = last;
        placeOfFaulty[last] = place;
        placeOfFaulty[vertex] = -1;
    }
}
