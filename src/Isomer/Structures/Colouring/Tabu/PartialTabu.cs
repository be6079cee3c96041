using Isomer.Collections;

namespace Isomer.Structures.Colouring;

/// <summary>
/// Tabu search that allows no conflict and lessens the uncoloured vertices (PartialCol: Blöchliger and Zufferey 2008).
/// The tenure grows while their number hardly varies, which shows that the search is trapped. It has to start without
/// a conflict.
/// </summary>
internal sealed class PartialTabu(ListColouring problem, Tuning tuning, SplitMix random) : TabuSearch(problem, random)
{
    private readonly int window = tuning.PartialTabuWindow;
    private int fewest;
    private int lowInWindow = int.MaxValue;
    private int highInWindow, extraTenure;

    public override void Start(ReadOnlySpan<int> colours)
    {
        base.Start(colours);
        for (int vertex = 0; vertex < Colours.Length; vertex++)
            SetFaulty(vertex, Colours[vertex] == ListColouring.Uncoloured);
        fewest = FaultyCount;
    }

    protected override void Step()
    {
        AdaptTenure();
        if (!TryChooseMove(fewest - FaultyCount + 1, out var move)) return;
        var (vertex, colour, _) = move;
        foreach (int neighbour in NeighboursWith(vertex, colour))
        {
            Recolour(neighbour, ListColouring.Uncoloured);
            SetFaulty(neighbour, true);
            MakeTabu(neighbour, colour, spread: 10 + extraTenure);
        }
        Recolour(vertex, colour);
        SetFaulty(vertex, false);
    }

    private void AdaptTenure()
    {
        fewest = Math.Min(fewest, FaultyCount);
        lowInWindow = Math.Min(lowInWindow, FaultyCount);
        highInWindow = Math.Max(highInWindow, FaultyCount);
        if (Iteration % window != window - 1) return;
        extraTenure = highInWindow - lowInWindow <= 2 ? extraTenure + 10 + (extraTenure / 4) : extraTenure * 7 / 8;
        extraTenure = Math.Min(extraTenure, short.MaxValue);
        lowInWindow = int.MaxValue;
        highInWindow = 0;
    }
}
