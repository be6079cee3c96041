namespace Isomer.Structures.Symmetry;

/// <summary>A worker's claim to turns, which fades while it finds nothing and returns when it does.</summary>
internal sealed class Payoff(double fullShare, double patience = 1_000_000)
{
    private const double LeastShare = 0.01;

    private long fruitless;

    /// <summary>How many times the worker has bettered the incumbent.</summary>
    public int Improvements { get; private set; }

    public double Share => Math.Max(LeastShare, fullShare / Math.Pow(1 + (fruitless / patience), 2));

    public void Record(long work, bool improved)
    {
        fruitless = improved ? 0 : fruitless + work;
        if (improved) Improvements++;
    }
}
