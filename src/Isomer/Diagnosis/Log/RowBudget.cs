namespace Isomer.Diagnosis;

/// <summary>
/// A token bucket for the log's rows of one kind, so that a flood of solutions or bounds costs no time. The latest
/// milestone that finds it empty waits for the next token.
/// </summary>
/// <param name="burst">The rows that may come at once.</param>
/// <param name="perSecond">The rows that may come in the long run.</param>
internal sealed class RowBudget(int burst, double perSecond)
{
    private double owed;
    private TimeSpan settled;
    private Milestone? waiting;
    private long lastShown;

    public void Offer(Milestone milestone) => waiting = milestone;

    /// <summary>The milestone that is due a row, with how many before it had none.</summary>
    public (Milestone Milestone, long Skipped)? Take(TimeSpan now, bool isLastCall = false)
    {
        if (waiting is not { } milestone) return null;
        owed = Math.Max(0, owed - ((now - settled).TotalSeconds * perSecond));
        settled = now;
        if (owed + 1 > burst && !isLastCall) return null;
        owed++;
        waiting = null;
        long skipped = milestone.Number - lastShown - 1;
        lastShown = milestone.Number;
        return (milestone, skipped);
    }
}
