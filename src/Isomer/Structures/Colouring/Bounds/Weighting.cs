namespace Isomer.Structures.Colouring;

/// <summary>
/// Whole weights on the vertices, and the most that a colour class weighs. A colouring has to share out the total, so
/// it needs total / heaviest colours. The best such bound is the fractional chromatic number.
/// </summary>
internal sealed record Weighting(long[] Weights, long Total, long Heaviest)
{
    /// <summary>What the heaviest sets should weigh: the whole number for a dual value of 1.</summary>
    public const long Unit = 1 << 24;

    /// <summary>The bound before rounding up, which only guides.</summary>
    public double Value => (double)Total / Math.Max(1, Heaviest);

    /// <summary>So many colours cannot hold the total.</summary>
    public int TooFew => Total == 0 ? 0 : (int)((Total - 1) / Heaviest);

    public long Of(int[] vertices)
    {
        long weight = 0;
        foreach (int vertex in vertices) weight += Weights[vertex];
        return weight;
    }

    /// <summary>What each class of a colouring with so many colours weighs at least.</summary>
    public long LightestClass(int colours) => Total - ((colours - 1) * Heaviest);
}
