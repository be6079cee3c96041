namespace Isomer.Search;

/// <summary>
/// Divides a kernel's work between neighbourhoods and the complete search. Neighbourhoods get most of it while they
/// find better solutions, and little once they have long failed to, since then a proof is what remains.
/// </summary>
internal sealed class NeighbourhoodBudget(Tuning tuning, double weight)
{
    private readonly FadingShare share = new(tuning.LeastLnsShare, tuning.LnsPatience, growth: 0.25);
    private double fullShare = tuning.FirstLnsShare;
    private double credit;
    private long? lastSeen;
    private long spent;

    public void OnImprovement(long work, bool inNeighbourhood)
    {
        lastSeen ??= work;
        if (!inNeighbourhood) return;
        fullShare = tuning.LnsShareAfterGain;
        share.RecordGain(spent);
    }

    /// <summary>Leaves out of account the run that has just ended.</summary>
    public void Skip(long work) => lastSeen = work;

    /// <summary>
    /// Accounts for the run that has just ended, and tells whether the next is to be in a neighbourhood.
    /// </summary>
    public bool IsNeighbourhoodDue(long work, bool wasNeighbourhood)
    {
        long used = work - (lastSeen ?? work);
        lastSeen = work;
        if (wasNeighbourhood)
        {
            spent += used;
            credit -= used;
        }
        else
        {
            credit += used * weight * share.At(spent, fullShare);
        }
        return credit > 0;
    }
}
