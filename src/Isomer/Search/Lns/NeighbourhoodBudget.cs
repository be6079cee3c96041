namespace Isomer.Search;

/// <summary>
/// Divides a kernel's work between neighbourhoods and the complete search. Neighbourhoods get most of it while they find better
/// solutions, and little once they have long failed to, since then a proof is what remains.
/// </summary>
internal sealed class NeighbourhoodBudget(double weight)
{
    private const double FirstRatio = 0.5, RatioAfterAGain = 3, LeastRatio = 0.06, ShortestPatience = 2e6;

    private double ratio = FirstRatio, credit;
    private long? lastSeen;
    private long spent, spentAtLastGain;

    public void OnImprovement(long work, bool inNeighbourhood)
    {
        lastSeen ??= work;
        if (inNeighbourhood) (ratio, spentAtLastGain) = (RatioAfterAGain, spent);
    }

    /// <summary>Accounts for the run that has just ended, and tells whether the next is to be in a neighbourhood.</summary>
    public bool IsNeighbourhoodDue(long work, bool wasNeighbourhood)
    {
        long used = work - (lastSeen ?? work);
        lastSeen = work;
        double patience = ShortestPatience + (spentAtLastGain / 4.0), waited = (spent - spentAtLastGain) / patience;
        if (wasNeighbourhood) (spent, credit) = (spent + used, credit - used);
        else credit += used * weight * Math.Max(LeastRatio, ratio / (1 + (waited * waited)));
        return credit > 0;
    }
}
