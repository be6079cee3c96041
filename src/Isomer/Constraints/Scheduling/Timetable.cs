using Isomer.Collections;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>
/// Timetabling: enforces a cumulative resource by the profile of compulsory parts: the times at which a job runs
/// wherever it starts. A reason names jobs that cover one stretch of time, with their bounds widened to just cover it
/// (Schutt et al. 2011).
/// </summary>
internal sealed class Timetable(JobViews[] jobs, View capacity, int mostPointwiseSteps) : Propagator
{
    private readonly (long From, long To, long Usage)[] parts = new (long, long, long)[jobs.Length];
    private readonly (long Time, long Change)[] events = new (long, long)[2 * jobs.Length];
    private Vec<Segment> profile = new();

    private enum Inference
    {
        Capacity,
        EarliestStart,
        LatestStart,
        Usage,
        Duration,
    }

    public override Priority Priority => Priority.Slow;

    public override bool ExplainsCheaply => false;

    public override void Subscribe(Subscriptions on) => JobViews.Subscribe(on, jobs, capacity);

    public override bool Propagate(Store store)
    {
        if (!BuildProfile(store, out long peak)) return false;
        long room = store.Max(capacity);
        for (int job = 0; job < jobs.Length; job++)
        {
            var (start, duration, usage) = jobs[job];
            if (peak + store.Max(usage) <= room) continue;
            bool neverFits = store.Min(usage) > room;
            if (neverFits && !store.Infer(duration.AtMost(0), usage.AtLeast(room + 1), capacity.AtMost(room)))
                return false;
            bool canMove = store.Min(duration) > 0 && !store.IsFixed(start);
            if (canMove && !(Delay(store, job, room) && Advance(store, job, room))) return false;
            if (!store.IsFixed(usage) && !LimitUsage(store, job, room)) return false;
            if (!store.IsFixed(duration) && !LimitDuration(store, job, room)) return false;
        }
        return true;
    }

    public override void Explain(int payload, Atom needed, Snapshot then, Reason reason)
    {
        var note = then.Note(payload);
        var inference = (Inference)note[0];
        int job = (int)note[1];
        long time = note[2];
        if (inference == Inference.Capacity)
        {
            CiteLoad(then, reason, except: -1, time, time, capacity.BoundFor(needed));
            return;
        }

        var (start, duration, usage) = jobs[job];
        long length = then.Min(duration);
        long height = then.Min(usage);
        // The stretch of time at which the job does not fit.
        long first = time;
        long last = time;
        switch (inference)
        {
            case Inference.EarliestStart:
                last = Math.Max(note[3], start.BoundFor(needed) - 1);
                first = Math.Min(time, last);
                reason.Add(start.AtLeast(first - length + 1));
                break;
            case Inference.LatestStart:
                first = Math.Min(note[3], length - (-start).BoundFor(needed));
                last = Math.Max(time, first);
                reason.Add(start.AtMost(last));
                break;
            case Inference.Usage:
                height = 1 - (-usage).BoundFor(needed);
                reason.Add(start.AtLeast(time - length + 1));
                reason.Add(start.AtMost(time));
                break;
            case Inference.Duration:
                reason.Add(start.AtLeast(time + (-duration).BoundFor(needed)));
                reason.Add(start.AtMost(time));
                break;
        }
        if (inference != Inference.Duration) reason.Add(duration.AtLeast(length));
        if (inference != Inference.Usage) reason.Add(usage.AtLeast(height));
        long load = CiteLoad(then, reason, job, first, last, then.Max(capacity) - height + 1);
        reason.Add(capacity.AtMost(load + height - 1));
    }

    /// <summary>
    /// Cites jobs that run from one time to another, both included, until their load is enough; returns that load.
    /// </summary>
    private long CiteLoad(Snapshot then, Reason reason, int except, long first, long last, long enough)
    {
        long load = 0;
        for (int job = 0; load < enough; job++)
        {
            var (start, duration, usage) = jobs[job];
            if (job == except || then.Max(start) > first) continue;
            long length = then.Min(duration);
            long height = then.Min(usage);
            if (height == 0 || then.Min(start) + length <= last) continue;
            reason.Add(start.AtMost(first));
            reason.Add(start.AtLeast(last - length + 1));
            reason.Add(duration.AtLeast(length));
            reason.Add(usage.AtLeast(height));
            load += height;
        }
        return load;
    }

    private bool BuildProfile(Store store, out long peak)
    {
        int count = 0;
        for (int job = 0; job < jobs.Length; job++)
        {
            var (start, duration, usage) = jobs[job];
            long from = store.Max(start);
            long to = store.Min(start) + store.Min(duration);
            long height = store.Min(usage);
            parts[job] = (from, to, height);
            if (from >= to || height == 0) continue;
            events[count] = (from, height);
            events[count + 1] = (to, -height);
            count += 2;
        }
        events.AsSpan(0, count).SortByKey();
        store.Work += (2 * jobs.Length) + (4 * count);

        profile.Clear();
        peak = 0;
        Int128 load = 0;
        for (int i = 0; i + 1 < count; i++)
        {
            load += events[i].Change;
            if (events[i].Time == events[i + 1].Time || load == 0) continue;
            var segment = new Segment(events[i].Time, events[i + 1].Time, IntMath.Saturate(load));
            profile.Add(segment);
            peak = Math.Max(peak, segment.Load);
            if (peak <= store.Min(capacity)) continue;
            long middle = segment.From + ((segment.To - segment.From - 1) >>> 1);
            if (!store.SetMin(capacity, peak, Explained(store, Inference.Capacity, 0, middle))) return false;
        }
        return true;
    }

    private long LoadOfOthers(int job, Segment segment)
    {
        var (from, to, usage) = parts[job];
        return from <= segment.From && segment.To <= to ? segment.Load - usage : segment.Load;
    }

    /// <summary>The index of the first segment that ends after a time.</summary>
    private int SegmentAfter(long time)
    {
        int low = 0;
        int high = profile.Count;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            if (profile[middle].To <= time) low = middle + 1;
            else high = middle;
        }
        return low;
    }

    private bool Delay(Store store, int job, long room)
    {
        var (start, duration, usage) = jobs[job];
        long length = store.Min(duration);
        long allowed = room - store.Min(usage);
        for (int i = SegmentAfter(store.Min(start)); i < profile.Count; i++)
        {
            var segment = profile[i];
            if (segment.From >= store.Min(start) + length) break;
            while (LoadOfOthers(job, segment) > allowed && store.Min(start) < segment.To)
            {
                // A reason for one point in time is the most general, but a short job would need very many.
                long blocked = Math.Min(segment.To, store.Min(start) + length) - 1;
                long past = (segment.To - blocked) / length < mostPointwiseSteps ? blocked + 1 : segment.To;
                var cause = Explained(store, Inference.EarliestStart, job, blocked, segment.From);
                if (!store.SetMin(start, past, cause)) return false;
            }
        }
        return true;
    }

    private bool Advance(Store store, int job, long room)
    {
        var (start, duration, usage) = jobs[job];
        long length = store.Min(duration);
        long allowed = room - store.Min(usage);
        int latest = Math.Min(SegmentAfter(store.Max(start) + length - 1), profile.Count - 1);
        for (int i = latest; i >= 0 && profile[i].To > store.Max(start); i--)
        {
            var segment = profile[i];
            while (LoadOfOthers(job, segment) > allowed && store.Max(start) + length > segment.From)
            {
                long blocked = Math.Max(segment.From, store.Max(start));
                long before = (blocked - segment.From) / length < mostPointwiseSteps ? blocked : segment.From;
                var cause = Explained(store, Inference.LatestStart, job, blocked, segment.To - 1);
                if (!store.SetMax(start, before - length, cause)) return false;
            }
        }
        return true;
    }

    private bool LimitUsage(Store store, int job, long room)
    {
        var (start, duration, usage) = jobs[job];
        if (store.Min(duration) == 0) return true;
        if (!store.Infer(usage.AtMost(room), duration.AtLeast(1), capacity.AtMost(room))) return false;
        long from = store.Max(start);
        long to = store.Min(start) + store.Min(duration);
        if (from >= to) return true;
        for (int i = SegmentAfter(from); i < profile.Count && profile[i].From < to; i++)
        {
            long left = room - LoadOfOthers(job, profile[i]);
            if (left >= store.Max(usage)) continue;
            var cause = Explained(store, Inference.Usage, job, Math.Max(from, profile[i].From));
            if (!store.SetMax(usage, left, cause)) return false;
        }
        return true;
    }

    /// <summary>A job that has certainly started must end before the first time at which it does not fit.</summary>
    private bool LimitDuration(Store store, int job, long room)
    {
        var (start, duration, usage) = jobs[job];
        long latestEnd = store.Min(start) + store.Max(duration);
        long allowed = room - store.Min(usage);
        for (int i = SegmentAfter(store.Max(start)); i < profile.Count && profile[i].From < latestEnd; i++)
        {
            if (LoadOfOthers(job, profile[i]) <= allowed) continue;
            long blocked = Math.Max(profile[i].From, store.Max(start));
            if (blocked >= latestEnd) return true;
            var cause = Explained(store, Inference.Duration, job, blocked);
            return store.SetMax(duration, blocked - store.Min(start), cause);
        }
        return true;
    }

    /// <summary>
    /// A start that is pushed also notes the far end of the segment, within which a weaker push must stay.
    /// </summary>
    private Cause Explained(Store store, Inference inference, int job, long time, long segmentEnd = 0) =>
        Lazily(store.Note((long)inference, job, time, segmentEnd));

    /// <summary>The load from one time up to, but not including, another.</summary>
    private readonly record struct Segment(long From, long To, long Load);
}
