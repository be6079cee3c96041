using Isomer.Engine;
using Isomer.Evaluation;
using Isomer.Lp;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>A resource: timetabling, edge finding, and precedence literals for jobs that cannot overlap.</summary>
internal sealed class CumulativeFamily : Family<Cumulative>
{
    protected override Constraint? Simplify(Cumulative cumulative, Workspace workspace)
    {
        var variables = workspace.Variables;
        if (cumulative.Jobs.Length > 0) variables.Restrict(cumulative.Capacity, 0, Bound.PlusInfinity);
        List<Job> jobs = [];
        foreach (var (start, duration, usage) in cumulative.Jobs)
        {
            variables.Restrict(duration, 0, Bound.PlusInfinity);
            variables.Restrict(usage, 0, Bound.PlusInfinity);
            var job = new Job(variables.Resolve(start), variables.Resolve(duration), variables.Resolve(usage));
            if (variables.Max(job.Duration) > 0 && variables.Max(job.Usage) > 0) jobs.Add(job);
        }
        return jobs.Count == 0 ? null : new Cumulative([.. jobs], variables.Resolve(cumulative.Capacity));
    }

    protected override void Evaluate(Cumulative cumulative, EvaluatorBuilder gates) =>
        gates.Penalise(new Overload(cumulative, gates));

    protected override void Relax(Cumulative cumulative, RelaxationBuilder lp) => EnergyRows.Add(cumulative, lp);

    protected override void Post(Cumulative cumulative, Poster poster)
    {
        var store = poster.Store;
        var encoding = poster.Encoding;
        var jobs = Array.ConvertAll(
            cumulative.Jobs,
            job => new JobViews(encoding.View(job.Start), encoding.View(job.Duration), encoding.View(job.Usage)));
        var capacity = encoding.View(cumulative.Capacity);
        poster.Kernel.Add(new Timetable(jobs, capacity, poster.Tuning.MostPointwiseSteps));
        if (!store.HasRootBounds(capacity)) return;

        // No two jobs that each use more than half of the capacity can overlap.
        long half = store.Max(capacity) / 2;
        var large = Array.FindAll(jobs, job => IsLarge(job) || IsOptionallyLarge(job));
        if (large.Length <= poster.Tuning.MostJobsWithPrecedences)
        {
            for (int i = 0; i < large.Length; i++)
                for (int j = 0; j < i; j++) poster.Precedences.PostDisjunction(large[j], large[i], half);
        }
        PostEdgeFinding(poster.Kernel, jobs, capacity);
        if (half == 0) return;
        var unit = View.Constant(1);
        PostEdgeFinding(poster.Kernel, [.. large.Where(IsLarge).Select(job => job with { Usage = unit })], unit);

        bool IsLarge(JobViews job) => store.Min(job.Usage) > half;

        bool IsOptionallyLarge(JobViews job) => store.Size(job.Usage.Var) == 2 && store.Max(job.Usage) > half;
    }

    private static void PostEdgeFinding(Kernel kernel, JobViews[] jobs, View capacity)
    {
        if (jobs.Length < 3 || jobs.Length > kernel.Tuning.MostJobsForEdgeFinding) return;
        kernel.Add(new EdgeFinder(jobs, capacity, isMirrored: false, NewThrottle()));
        kernel.Add(new EdgeFinder(jobs, capacity, isMirrored: true, NewThrottle()));

        Throttle NewThrottle() => Throttle.ForConstraint(kernel, kernel.Tuning.EdgeFindingReward);
    }
}
