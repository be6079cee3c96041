using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// Objective probing for a fixed search that climbs. After a long run of solutions that came easily and each closed a
/// tiny part of the gap, the first decision asks for twice the last gain. A probe that turns out hard is given up.
/// </summary>
internal sealed class ClimbProbe(Kernel kernel, View cost) : IBrancher
{
    private const long GapPerTinyGain = 1000;

    private readonly Store store = kernel.Store;
    private readonly Tuning tuning = kernel.Tuning;
    private long? lastCost;
    private long step, conflictsAtLastSolution;
    private int tinyGains;

    /// <summary>Whether the search has to restart, to be rid of the probe.</summary>
    public bool IsOverdue => step > 0 && !IsEasy;

    private bool IsEasy => kernel.Statistics.Conflicts - conflictsAtLastSolution <= tuning.ConflictsPerEasyGain;

    public bool TryChoose(out Atom decision)
    {
        long reach = store.Level == 0 ? Math.Min(step, (store.Max(cost) - store.Min(cost)) / 2) : 0;
        decision = cost.AtMost(store.Max(cost) - reach);
        return reach > 0;
    }

    public void OnSolution(long value)
    {
        long gain = (lastCost ?? value) - value;
        bool isTiny = gain < (value - store.Min(cost)) / GapPerTinyGain;
        tinyGains = IsEasy && (isTiny || step > 0) ? tinyGains + 1 : 0;
        step = tinyGains >= tuning.TinyGainsBeforeProbing ? 2 * Math.Min(gain, Limits.Value) : 0;
        lastCost = value;
        conflictsAtLastSolution = kernel.Statistics.Conflicts;
    }

    public void OnRestart() => step = 0;
}
