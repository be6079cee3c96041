using Isomer.Collections;

namespace Isomer.Structures.Colouring;

/// <summary>
/// Tabu search that keeps every vertex coloured and lessens the conflicts (TabuCol: Hertz and de Werra 1987). No list
/// may be empty.
/// </summary>
internal sealed class ConflictTabu(ListColouring problem, SplitMix random) : TabuSearch(problem, random)
{
    private readonly int[] lastBest = new int[problem.Graph.Order];
    private int conflicts;

    public int FewestConflicts { get; private set; }

    /// <summary>The latest colouring with the fewest conflicts since the start.</summary>
    public ReadOnlySpan<int> Best => conflicts == FewestConflicts ? Colours : lastBest;

    public override void Start(ReadOnlySpan<int> colours)
    {
        base.Start(colours);
        for (int vertex = 0; vertex < Colours.Length; vertex++)
        {
            if (Colours[vertex] == ListColouring.Uncoloured)
                Recolour(vertex, Moves.DrawBestColour(vertex, ignoresTabu: true, Random));
        }
        int ends = 0;
        for (int vertex = 0; vertex < Colours.Length; vertex++)
        {
            ends += Moves.ConflictsAt(vertex);
            UpdateFault(vertex);
        }
        conflicts = ends / 2;
        FewestConflicts = conflicts;
    }

    protected override void Step()
    {
        if (!TryChooseMove(FewestConflicts - conflicts, out var move)) return;
        var (vertex, colour, change) = move;
        if (conflicts == FewestConflicts && change > 0) Colours.AsSpan().CopyTo(lastBest);
        conflicts += change;
        FewestConflicts = Math.Min(FewestConflicts, conflicts);

        int old = Colours[vertex];
        Recolour(vertex, colour);
        foreach (int neighbour in NeighboursWith(vertex, old)) UpdateFault(neighbour);
        foreach (int neighbour in NeighboursWith(vertex, colour)) SetFaulty(neighbour, true);
        UpdateFault(vertex);
        // The tenure is lengthened now and then to break out of a long cycle.
        MakeTabu(vertex, old, spread: Iteration % 50_000 >= 49_000 ? 100 : 10);
    }

    private void UpdateFault(int vertex) => SetFaulty(vertex, Moves.ConflictsAt(vertex) > 0);
}
