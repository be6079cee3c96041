namespace Isomer.Search;

/// <summary>A heuristic's share of the work, which fades while it gains nothing and returns when it does.</summary>
/// <param name="floor">The least share.</param>
/// <param name="patience">The work without a gain that halves the share.</param>
/// <param name="growth">
/// The part of the work up to the last gain that adds to the patience: later gains come slower.
/// </param>
internal sealed class FadingShare(double floor, double patience, double growth = 0)
{
    private long workAtGain;

    /// <summary>Takes the work that the heuristic had done in all when it gained.</summary>
    public void RecordGain(long work) => workAtGain = work;

    /// <summary>What is left of a full share after so much work in all.</summary>
    public double At(long work, double full = 1)
    {
        double waited = (work - workAtGain) / (patience + (growth * workAtGain));
        return Math.Max(floor, full / (1 + (waited * waited)));
    }
}
