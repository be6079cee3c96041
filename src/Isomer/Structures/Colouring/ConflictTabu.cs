using Isomer.Collections;

namespace Isomer.Structures.Colouring;

/// <summary>
/// Tabu search that keeps every vertex coloured and lessens the conflicts (TabuCol: Hertz and de Werra 1987).
/// </summary>
internal sealed class ConflictTabu(ListColouring problem, SplitMix random) : LocalSearch(problem, random)
{
    private int conflicts, fewestConflicts = int.MaxValue;

    protected override void Place(int vertex)
    {
        var moves = Enumerable.Range(vertex * ColourCount, ColourCount).Where(move => TabuUntil[move] != Never);
        int best = moves.MinBy(move => Around[move]);
        conflicts += Around[best];
        Move(vertex, best % ColourCount);
    }

    protected override void Step()
    {
        fewestConflicts = Math.Min(fewestConflicts, conflicts);
        int move = BestMove(fewestConflicts - conflicts, out int change);
        if (move < 0) return;
        var (vertex, colour) = Math.DivRem(move, ColourCount);
        // The tenure is lengthened now and then to break out of a long cycle.
        MakeTabu(vertex, Colours[vertex], spread: Iteration % 50_000 < 1000 ? 100 : 10);
        conflicts += change;
        Move(vertex, colour);
    }

    private void Move(int vertex, int colour)
    {
        int old = Colours[vertex];
        Recolour(vertex, colour);
        SetFaulty(vertex, Around[(vertex * ColourCount) + colour] > 0);
        foreach (int neighbour in Graph.Neighbours[vertex])
        {
            int theirs = Colours[neighbour];
            if (theirs == colour || (theirs == old && old >= 0))
                SetFaulty(neighbour, Around[(neighbour * ColourCount) + theirs] > 0);
        }
    }
}
