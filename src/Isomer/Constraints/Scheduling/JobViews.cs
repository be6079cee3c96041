using Isomer.Engine;

namespace Isomer.Constraints;

/// <summary>A job of a cumulative resource. Its duration and usage are not negative.</summary>
internal readonly record struct JobViews(View Start, View Duration, View Usage)
{
    /// <summary>Subscribes to all that can make a resource tighter.</summary>
    public static void Subscribe(Subscriptions on, JobViews[] jobs, View capacity)
    {
        on.Max(capacity);
        foreach (var (start, duration, usage) in jobs)
        {
            on.Bounds(start);
            on.Min(duration);
            on.Min(usage);
        }
    }
}
