using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// Objective probing with geometric steps. While solutions come without a restart between them, the first decision
/// asks for twice the last gain; each restart without a solution asks for less. A continuous cost can always improve in
/// tiny steps, so there the restarts ask for a half of the gap, an eighth and so on, and then start over.
/// </summary>
internal sealed class ObjectiveProbe(Store store, View cost, bool isContinuous) : IBrancher
{
    private const int SizesOfStep = 9;

    private long? lastCost;
    private long step;
    private bool hasRestarted;
    private int failures;

    public bool TryChoose(out Atom decision)
    {
        // Half the range at most, so that a refuted probe makes progress too.
        long reach = store.Level == 0 ? Math.Min(step, (store.Max(cost) - store.Min(cost)) / 2) : 0;
        decision = cost.AtMost(store.Max(cost) - reach);
        return reach > 0;
    }

    public void OnSolution(long value)
    {
        if (lastCost is { } last && !hasRestarted) step = 2 * Math.Min(last - value, Limits.Value);
        lastCost = value;
        hasRestarted = false;
    }

    public void OnRestart()
    {
        failures = hasRestarted ? (failures + 1) % SizesOfStep : Math.Max(0, failures - 1);
        step /= 8;
        hasRestarted = true;
        if (!isContinuous || lastCost is null) return;
        double max = Ordinals.ValueOf(store.Max(cost));
        double gap = Math.Min(max - Ordinals.ValueOf(store.Min(cost)), Tolerances.Of(4, max));
        step = store.Max(cost) - Ordinals.Of(max - (gap / (2 << (2 * failures))));
    }
}
