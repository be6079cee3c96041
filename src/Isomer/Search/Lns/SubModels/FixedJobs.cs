using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// Most jobs of a resource in a sub-model are fixed, and only the profile that they add up to matters.
/// </summary>
internal static class FixedJobs
{
    /// <summary>The resource with one job for each level stretch of that profile, if those are fewer.</summary>
    public static Cumulative Merge(Cumulative resource)
    {
        List<Job> jobs = [.. resource.Jobs.Where(job => !IsFixed(job))];
        List<(long Time, long Change)> events = [];
        foreach (var (start, duration, usage) in resource.Jobs.Where(IsFixed))
        {
            if (!Limits.Fits(start.Offset) || !Limits.Fits(duration.Offset)) return resource;
            events.Add((start.Offset, usage.Offset));
            events.Add((start.Offset + duration.Offset, -usage.Offset));
        }
        events.Sort();

        Int128 height = 0, level = 0;
        long since = 0;
        for (int i = 0; i < events.Count; i++)
        {
            var (time, change) = events[i];
            height += change;
            if (height == level || (i + 1 < events.Count && events[i + 1].Time == time)) continue;
            if (!Limits.Fits(height) || !Limits.Fits((Int128)time - since)) return resource;
            var stretch = new Job(Affine.Constant(since), Affine.Constant(time - since), Affine.Constant((long)level));
            if (level > 0) jobs.Add(stretch);
            level = height;
            since = time;
        }

        // Without any job, the capacity could be negative.
        return jobs.Count > 0 && jobs.Count < resource.Jobs.Length ? resource with { Jobs = [.. jobs] } : resource;
    }

    private static bool IsFixed(Job job) => job.Start.IsConstant && job.Duration.IsConstant && job.Usage.IsConstant;
}
