namespace Isomer.Engine;

/// <summary>
/// Lets a dear propagator, which others make redundant, skip most of its runs while they find nothing. It never skips at the root.
/// </summary>
internal struct Backoff(int runsEarnedByASuccess)
{
    private const int FirstCredit = 20, MostCredit = 200, RunsSkippedWithoutCredit = 30;

    private int credit = FirstCredit, skipped, trailAtStart;

    public bool Skips(Store store)
    {
        if (credit <= 0 && store.Level > 0 && ++skipped <= RunsSkippedWithoutCredit) return true;
        (skipped, trailAtStart) = (0, store.TrailLength);
        return false;
    }

    /// <summary>Takes the result of a run, and returns it.</summary>
    public bool Record(Store store, bool isConsistent)
    {
        int earned = !isConsistent ? 4 * runsEarnedByASuccess : store.TrailLength > trailAtStart ? runsEarnedByASuccess : 0;
        credit = Math.Clamp(credit + earned - 1, 0, MostCredit);
        return isConsistent;
    }
}
