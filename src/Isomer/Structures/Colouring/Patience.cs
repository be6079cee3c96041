namespace Isomer.Structures.Colouring;

/// <summary>The share of a heuristic, which fades the longer it goes without a gain.</summary>
internal static class Patience
{
    private const double LeastShare = 0.1;

    public static double Share(long workSinceGain, double halvedAfter = 2e6) =>
        Math.Max(LeastShare, 1 / (1 + (workSinceGain / halvedAfter)));
}
