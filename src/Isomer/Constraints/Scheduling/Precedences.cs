using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>The literals that put one job before another. Resources that have jobs in common share them.</summary>
internal sealed class Precedences(Kernel kernel, LinearPosting linears)
{
    private readonly Store store = kernel.Store;
    private readonly Dictionary<(View, View, View, View), (Lit One, Lit Other)> orders = [];
    private readonly Dictionary<(View Start, View Duration), View> ends = [];

    /// <summary>Posts that one job precedes the other, unless one takes no time or uses at most some amount.</summary>
    public void PostDisjunction(JobViews a, JobViews b, long harmlessUsage)
    {
        if (AlwaysPrecedes(a, b) || AlwaysPrecedes(b, a)) return;
        Lit[] exemptions =
        [
            store.Literal(a.Duration.AtMost(0)),
            store.Literal(a.Usage.AtMost(harmlessUsage)),
            store.Literal(b.Duration.AtMost(0)),
            store.Literal(b.Usage.AtMost(harmlessUsage)),
        ];
        if (!orders.TryGetValue((a.Start, a.Duration, b.Start, b.Duration), out var order))
        {
            var aFirst = store.NewLiteral();
            var bFirst = Array.TrueForAll(exemptions, literal => literal == Lit.False) ? !aFirst : store.NewLiteral();
            linears.PostAtMost([.. EndOf(a), (b.Start, -1)], 0, aFirst);
            linears.PostAtMost([.. EndOf(b), (a.Start, -1)], 0, bFirst);
            order = (aFirst, bFirst);
            orders[(a.Start, a.Duration, b.Start, b.Duration)] = order;
            orders[(b.Start, b.Duration, a.Start, a.Duration)] = order;
        }
        kernel.AddClause([order.One, order.Other, .. exemptions]);
    }

    private bool AlwaysPrecedes(JobViews first, JobViews second) =>
        store.Max(first.Start) + store.Max(first.Duration) <= store.Min(second.Start);

    /// <summary>
    /// A job's end as a sum. Giving a variable length an end of its own makes each order a difference.
    /// </summary>
    private (View, long)[] EndOf(JobViews job)
    {
        var (start, duration, _) = job;
        long earliest = store.Min(start) + store.Min(duration);
        long latest = store.Max(start) + store.Max(duration);
        bool isBounded = store.HasRootBounds(start) && store.HasRootBounds(duration) && Limits.Fits(latest);
        if (store.IsFixed(duration) || !isBounded) return [(start, 1), (duration, 1)];
        if (!ends.TryGetValue((start, duration), out var end))
        {
            end = store.NewInteger(IntSet.Range(earliest, latest));
            ends[(start, duration)] = end;
            linears.PostZero([(start, 1), (duration, 1), (end, -1)]);
        }
        return [(end, 1)];
    }
}
