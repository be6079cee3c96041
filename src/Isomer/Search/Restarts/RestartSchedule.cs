using System.Numerics;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>The lengths of the runs between restarts.</summary>
internal static class RestartSchedule
{
    /// <summary>The length of a run, the first being number 1.</summary>
    public static long Length(RestartPlan plan, long run) => plan.Kind switch
    {
        RestartKind.Constant => plan.Scale,
        RestartKind.Linear => IntMath.SaturatingProduct(plan.Scale, run),
        RestartKind.Geometric => (long)Math.Min(plan.Scale * Math.Pow(plan.Base, run - 1), Limits.Value),
        RestartKind.Luby => IntMath.SaturatingProduct(plan.Scale, Luby(run)),
        _ => Limits.Value,
    };

    /// <summary>1, 1, 2, 1, 1, 2, 4, …</summary>
    private static long Luby(long run)
    {
        while (!BitOperations.IsPow2(run + 1)) run -= (1L << BitOperations.Log2((ulong)run)) - 1;
        return (run + 1) / 2;
    }
}
