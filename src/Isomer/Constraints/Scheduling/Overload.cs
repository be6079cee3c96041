using Isomer.Collections;
using Isomer.Evaluation;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>The violation of a cumulative: the area of its profile above the capacity.</summary>
internal sealed class Overload : Measure
{
    private readonly int jobs;

    // Event 2j is the start of job j, and 2j + 1 its end. They stay sorted from one call to the next, but for a few.
    private readonly int[] events;
    private readonly long[] times;

    public Overload(Cumulative cumulative, EvaluatorBuilder gates) : base(gates.Read(OperandsOf(cumulative)))
    {
        jobs = cumulative.Jobs.Length;
        events = [.. Enumerable.Range(0, 2 * jobs)];
        times = new long[2 * jobs];
    }

    public override int Effort => 6 * jobs;

    public override long Violation()
    {
        double area = Sweep(out _);
        for (int job = 0; job < jobs; job++) area += Math.Max(0, -DurationOf(job)) + Math.Max(0, -UsageOf(job));
        return (long)Math.Min(area, Largest);
    }

    /// <summary>Mostly the start of a job that runs at the highest overload.</summary>
    public override int Blame(SplitMix random)
    {
        if (jobs == 0 || (!Operands[^1].IsConstant && random.Below(4) == 0)) return 3 * jobs;
        Sweep(out long peak);
        int job = random.Below(jobs);
        for (int left = jobs; left > 0 && (StartOf(job) > peak || StartOf(job) + DurationOf(job) <= peak); left--)
            job = (job + 1) % jobs;
        int position = (3 * job) + random.Below(3);
        return Operands[position].IsConstant ? 3 * job : position;
    }

    private static Affine[] OperandsOf(Cumulative cumulative) =>
        [.. cumulative.Jobs.SelectMany(job => new[] { job.Start, job.Duration, job.Usage }), cumulative.Capacity];

    private long StartOf(int job) => Values[3 * job];

    private long DurationOf(int job) => Values[(3 * job) + 1];

    private long UsageOf(int job) => Values[(3 * job) + 2];

    private double Sweep(out long peak)
    {
        SortEvents();
        long capacity = Values[^1];
        double area = jobs > 0 && capacity < 0 ? -capacity : 0;
        Int128 excess = -capacity, highest = 0;
        peak = 0;
        for (int i = 0; i + 1 < events.Length; i++)
        {
            long usage = UsageOf(events[i] >> 1);
            excess += (events[i] & 1) == 0 ? usage : -usage;
            if (excess <= 0 || times[i + 1] == times[i]) continue;
            area += (double)IntMath.Saturate(excess) * (times[i + 1] - times[i]);
            if (excess <= highest) continue;
            highest = excess;
            peak = times[i];
        }
        return area;
    }

    private void SortEvents()
    {
        for (int i = 0; i < events.Length; i++)
        {
            int moved = events[i];
            long time = StartOf(moved >> 1) + ((moved & 1) * Math.Max(0, DurationOf(moved >> 1)));
            int place = i;
            for (; place > 0 && times[place - 1] > time; place--)
            {
                times[place] = times[place - 1];
                events[place] = events[place - 1];
            }
            times[place] = time;
            events[place] = moved;
        }
    }
}
