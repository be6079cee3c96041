using Isomer.Collections;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>
/// Overload checking and edge finding, on the energy in windows of time: the jobs inside one must fit, and another job
/// that would overfill it by starting early has to start late. A mirrored instance runs time backwards. It waits
/// while the bounds are so wide that energies could overflow.
/// </summary>
internal sealed class EdgeFinder(JobViews[] jobs, View capacity, bool isMirrored, Throttle throttle) : Propagator
{
    private const int Overload = -1;

    private readonly (long Bound, int Index)[] byStart = [.. jobs.Select((_, job) => (0L, job))];
    private readonly (long Bound, int Index)[] byEnd = [.. jobs.Select((_, job) => (0L, job))];
    private readonly (long End, long Length, long Usage)[] sizes = new (long, long, long)[jobs.Length];

    private bool alwaysFits;

    public override Priority Priority => Priority.Slow;

    public override bool ExplainsCheaply => false;

    public override void Subscribe(Subscriptions on) => JobViews.Subscribe(on, jobs, capacity);

    public override bool Propagate(Store store)
    {
        if (!alwaysFits && !EnergiesFit(store)) return true;
        alwaysFits |= store.Level == 0;
        return throttle.Skips() || throttle.Record(Filter(store));
    }

    public override void Explain(int payload, Atom needed, Snapshot then, Reason reason)
    {
        var note = then.Note(payload);
        int pushed = (int)note[0];
        long from = note[1];
        long to = note[2];
        long room = then.Max(capacity);
        long missingEnergy = (room * (to - from)) + 1;
        reason.Add(capacity.AtMost(room));
        if (pushed != Overload)
        {
            // Starting anywhere from the window's start up to the needed bound, it would overlap by at least this much.
            long length = then.Min(jobs[pushed].Duration);
            long usage = then.Min(jobs[pushed].Usage);
            missingEnergy -= usage * Math.Min(length, to - StartOf(pushed, length).BoundFor(needed) + 1);
            Cite(reason, pushed, length, usage, from);
        }
        for (int job = 0; missingEnergy > 0; job++)
        {
            long length = then.Min(jobs[job].Duration);
            long usage = then.Min(jobs[job].Usage);
            if (job == pushed || length * usage == 0) continue;
            var start = StartOf(job, length);
            if (then.Min(start) < from || then.Max(start) + length > to) continue;
            Cite(reason, job, length, usage, from);
            reason.Add(start.AtMost(to - length));
            missingEnergy -= length * usage;
        }
    }

    private bool EnergiesFit(Store store)
    {
        double horizon = 0;
        double height = store.Max(capacity);
        foreach (var (start, duration, usage) in jobs)
        {
            horizon = Math.Max(horizon, Math.Max(-(double)store.Min(start), store.Max(start)) + store.Max(duration));
            height += store.Max(usage);
        }
        store.Work += jobs.Length / 2;
        return 4 * horizon * height <= Limits.Value;
    }

    /// <summary>The start of a job's first so many units of time, as this instance sees time.</summary>
    private View StartOf(int job, long length) => isMirrored ? -jobs[job].Start + -length : jobs[job].Start;

    private void Cite(Reason reason, int job, long length, long usage, long from)
    {
        reason.Add(StartOf(job, length).AtLeast(from));
        reason.Add(jobs[job].Duration.AtLeast(length));
        reason.Add(jobs[job].Usage.AtLeast(usage));
    }

    // It stops at its first inference, so that a reason finds the bounds just as they are here.
    private bool Filter(Store store)
    {
        ReadBounds(store);
        long room = store.Max(capacity);
        for (int last = 0; last < byEnd.Length; last++)
        {
            long to = byEnd[last].Bound;
            if (last + 1 < byEnd.Length && byEnd[last + 1].Bound == to) continue;
            long energy = 0;
            // Of the jobs that may end later, the one that puts most energy into the window by starting early.
            int intruder = -1;
            long intrusion = 0;
            for (int i = byStart.Length - 1; i >= 0; i--)
            {
                var (from, job) = byStart[i];
                if (from >= to) continue;
                var (end, length, usage) = sizes[job];
                if (end <= to)
                {
                    energy += length * usage;
                }
                else
                {
                    long overlap = usage * Math.Min(length, to - from);
                    if (overlap > intrusion)
                    {
                        intruder = job;
                        intrusion = overlap;
                    }
                }

                long spare = (room * (to - from)) - energy;
                if (spare < 0) return store.Fail(Lazily(store.Note(Overload, from, to)));
                if (intrusion > spare) return Push(store, intruder, from, to, spare);
            }
            store.Work += byStart.Length / 3;
        }
        return true;
    }

    private bool Push(Store store, int job, long from, long to, long spareEnergy)
    {
        var (_, length, usage) = sizes[job];
        return store.SetMin(StartOf(job, length), to - (spareEnergy / usage), Lazily(store.Note(job, from, to)));
    }

    private void ReadBounds(Store store)
    {
        foreach (ref var entry in byStart.AsSpan())
        {
            long length = store.Min(jobs[entry.Index].Duration);
            var start = StartOf(entry.Index, length);
            entry.Bound = store.Min(start);
            sizes[entry.Index] = (store.Max(start) + length, length, store.Min(jobs[entry.Index].Usage));
        }
        foreach (ref var entry in byEnd.AsSpan()) entry.Bound = sizes[entry.Index].End;
        byStart.AsSpan().Resort();
        byEnd.AsSpan().Resort();
        store.Work += 2 * jobs.Length;
    }
}
