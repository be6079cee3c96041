using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// Cures improvement in tiny steps. While solutions come without a restart between them, the first decision asks for twice
/// the last gain; each restart without a solution asks for less.
/// </summary>
internal sealed class ObjectiveProbe(Store store, View cost) : IBrancher
{
    private long? lastCost;
    private long step;
    private bool hasRestarted;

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
        (lastCost, hasRestarted) = (value, false);
    }

    public void OnRestart() => (step, hasRestarted) = (step / 8, true);
}
