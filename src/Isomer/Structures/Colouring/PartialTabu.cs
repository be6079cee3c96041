using Isomer.Collections;

namespace Isomer.Structures.Colouring;

/// <summary>
/// Tabu search that allows no conflict and lessens the uncoloured vertices (PartialCol: Blöchliger and Zufferey 2008).
/// The tenure grows while their number hardly varies, which shows that the search is trapped.
/// </summary>
internal sealed class PartialTabu(ListColouring problem, Tuning tuning, SplitMix random) : LocalSearch(problem, random)
{
    private readonly int window = tuning.PartialTabuWindow;
    private int fewest = int.MaxValue;
    private int lowInWindow = int.MaxValue;
    private int highInWindow, extraTenure;

    protected override void Place(int vertex) => SetFaulty(vertex, true);

    protected override void Step()
    {
        AdaptTenure();
        int move = BestMove(fewest - Faulty.Count + 1, out _);
        if (move < 0) return;
        var (vertex, colour) = Math.DivRem(move, ColourCount);
        for (int i = 0; Around[move] > 0; i++)
        {
            int neighbour = Graph.Neighbours[vertex][i];
            if (Colours[neighbour] != colour) continue;
            Recolour(neighbour, ListColouring.Uncoloured);
            SetFaulty(neighbour, true);
            MakeTabu(neighbour, colour, spread: 10 + extraTenure);
        }
        Recolour(vertex, colour);
        SetFaulty(vertex, false);
    }

    private void AdaptTenure()
    {
        fewest = Math.Min(fewest, Faulty.Count);
        lowInWindow = Math.Min(lowInWindow, Faulty.Count);
        highInWindow = Math.Max(highInWindow, Faulty.Count);
        if (Iteration % window != window - 1) return;
        extraTenure = highInWindow - lowInWindow <= 2 ? extraTenure + 10 + (extraTenure / 4) : extraTenure * 7 / 8;
        extraTenure = Math.Min(extraTenure, Around.Length);
        lowInWindow = int.MaxValue;
        highInWindow = 0;
    }
}
