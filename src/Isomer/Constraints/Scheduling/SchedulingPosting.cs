using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Posts a cumulative resource: the timetable, edge finding, and an order literal for jobs that cannot overlap.</summary>
internal sealed class SchedulingPosting(Kernel kernel, Encoding encoding, LinearPosting linears)
{
    // Both the order literals and a run of edge finding grow with the square of the jobs.
    private const int MostOrderedJobs = 120, MostJobsForEdgeFinding = 300;

    private readonly Store store = kernel.Store;

    // Resources that have jobs in common share the literals of their two possible orders.
    private readonly Dictionary<(View, View, View, View), (Lit One, Lit Other)> orders = [];
    private readonly Dictionary<(View Start, View Duration), View> ends = [];

    public void Post(Cumulative cumulative)
    {
        var jobs = Array.ConvertAll(cumulative.Jobs,
            job => new JobViews(encoding.View(job.Start), encoding.View(job.Duration), encoding.View(job.Usage)));
        var capacity = encoding.View(cumulative.Capacity);
        kernel.Add(new Timetable(jobs, capacity));
        if (store.IsNarrowed) return;

        long half = store.Max(capacity) / 2;
        var large = Array.FindAll(jobs, job => store.Min(job.Usage) > half
            || (store.Size(job.Usage.Var) == 2 && store.Max(job.Usage) > half));
        if (large.Length <= MostOrderedJobs)
        {
            for (int i = 0; i < large.Length; i++)
                for (int j = 0; j < i; j++) Order(large[j], large[i], half);
        }
        PostEdgeFinding(jobs, capacity);
        var unary = Array.FindAll(large, job => store.Min(job.Usage) > half);
        if (half > 0) PostEdgeFinding(Array.ConvertAll(unary, job => job with { Usage = View.Constant(1) }), View.Constant(1));
    }

    private void Order(JobViews a, JobViews b, long half)
    {
        if (store.Max(a.Start) + store.Max(a.Duration) <= store.Min(b.Start)
            || store.Max(b.Start) + store.Max(b.Duration) <= store.Min(a.Start))
            return;
        Lit[] excuses =
            [.. new[] { a, b }.SelectMany(job => new[] { job.Duration.AtMost(0), job.Usage.AtMost(half) }).Select(store.Literal)];
        if (!orders.TryGetValue((a.Start, a.Duration, b.Start, b.Duration), out var order))
        {
            var aFirst = store.NewLiteral();
            var bFirst = Array.TrueForAll(excuses, excuse => excuse == Lit.False) ? !aFirst : store.NewLiteral();
            linears.PostAtMost([.. EndOf(a), (b.Start, -1)], 0, aFirst);
            linears.PostAtMost([.. EndOf(b), (a.Start, -1)], 0, bFirst);
            order = (aFirst, bFirst);
            orders[(a.Start, a.Duration, b.Start, b.Duration)] = orders[(b.Start, b.Duration, a.Start, a.Duration)] = order;
        }
        kernel.AddClause([order.One, order.Other, .. excuses]);
    }

    /// <summary>A job's end as a sum. Giving a variable length an end of its own makes each order a difference.</summary>
    private (View, long)[] EndOf(JobViews job)
    {
        var (start, duration, _) = job;
        var (earliest, latest) = (store.Min(start) + store.Min(duration), store.Max(start) + store.Max(duration));
        if (store.IsFixed(duration) || !Limits.Fits(latest)) return [(start, 1), (duration, 1)];
        if (!ends.TryGetValue((start, duration), out var end))
        {
            ends[(start, duration)] = end = store.NewInteger(IntSet.Range(earliest, latest));
            linears.PostAtMost([(start, 1), (duration, 1), (end, -1)], 0);
            linears.PostAtMost([(start, -1), (duration, -1), (end, 1)], 0);
        }
        return [(end, 1)];
    }

    private void PostEdgeFinding(JobViews[] jobs, View capacity)
    {
        if (jobs.Length is < 3 or > MostJobsForEdgeFinding) return;
        double horizon = jobs.Max(job => Math.Max(-(double)store.Min(job.Start), store.Max(job.Start)) + store.Max(job.Duration));
        if (4 * horizon * (store.Max(capacity) + jobs.Sum(job => (double)store.Max(job.Usage))) > Limits.Value) return;
        kernel.Add(new EdgeFinder(jobs, capacity, isMirrored: false, NewThrottle()));
        kernel.Add(new EdgeFinder(jobs, capacity, isMirrored: true, NewThrottle()));

        Throttle NewThrottle() => Throttle.ForConstraint(kernel, kernel.Tuning.EdgeFindingReward);
    }
}
