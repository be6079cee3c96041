namespace Isomer.Search;

/// <summary>
/// For each column and direction, the mean rise of the bound for each unit that a branch has moved its value.
/// </summary>
internal sealed class PseudoCosts(int columns)
{
    private const double LeastGain = 1e-6;

    private readonly (double Total, int Count)[] records = new (double, int)[2 * columns];
    private (double Total, int Count) all = (1, 1);

    /// <summary>The product rule, which prefers a branching that gains on both sides.</summary>
    public static double Score(double down, double up) => Math.Max(down, LeastGain) * Math.Max(up, LeastGain);

    /// <summary>The fewer records of its two directions.</summary>
    public int Reliability(int column) => Math.Min(records[2 * column].Count, records[(2 * column) + 1].Count);

    /// <summary>The expected rise for a value with this fractional part.</summary>
    public double Gain(int column, double fraction, bool isUp)
    {
        var own = records[Index(column, isUp)];
        var (total, count) = own.Count > 0 ? own : all;
        return total / count * (isUp ? 1 - fraction : fraction);
    }

    public void Record(int column, double fraction, bool isUp, double gain)
    {
        // A move by next to nothing, as under a large big-M, would make a record that drowns all others.
        double perUnit = Math.Max(0, gain) / Math.Max(0.01, isUp ? 1 - fraction : fraction);
        if (!double.IsFinite(perUnit)) return;
        ref var own = ref records[Index(column, isUp)];
        own = (own.Total + perUnit, own.Count + 1);
        all = (all.Total + perUnit, all.Count + 1);
    }

    private static int Index(int column, bool isUp) => (2 * column) + (isUp ? 1 : 0);
}
