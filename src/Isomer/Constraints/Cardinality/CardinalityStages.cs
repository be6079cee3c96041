using Isomer.Engine;

namespace Isomer.Constraints;

/// <summary>
/// What a global cardinality infers beyond its sums, in stages from the cheapest on. A stage runs only if those before
/// it found nothing, and has a throttle of its own, so it earns runs only by what nothing cheaper could have found.
/// </summary>
internal sealed class CardinalityStages(View[] operands, View[] counts) : Propagator
{
    private readonly List<(Func<bool> Filter, Throttle? Throttle)> stages = [];
    private readonly List<CapacityIntervals> sides = [];

    public override Priority Priority => Priority.Slow;

    public override bool ExplainsCheaply => false;

    /// <summary>Adds a stage that writes its reasons down at once. Without a throttle it always runs.</summary>
    public void Add(Func<bool> filter, Throttle? throttle = null) => stages.Add((filter, throttle));

    /// <summary>Adds a stage of Hall intervals for the lower bounds, and one for the upper.</summary>
    /// <param name="store">The store.</param>
    /// <param name="cover">The values of the counts.</param>
    /// <param name="throttleFor">Makes a throttle, given the cost of a run.</param>
    public void AddIntervals(Store store, ValueIndex cover, Func<long, Throttle?> throttleFor)
    {
        bool isClosed = cover.Covers(store, operands);
        var negatedCover = cover.Values.Zip(counts, (value, count) => (-value, count)).Reverse();
        sides.Add(new CapacityIntervals(store, operands, cover.Values.Zip(counts), isClosed));
        sides.Add(new CapacityIntervals(store, Array.ConvertAll(operands, x => -x), negatedCover, isClosed));
        foreach (var (side, intervals) in sides.Index())
        {
            Func<int, int, Cause> causeOf = (operand, last) => Lazily(store.Note(side, operand, last));
            Add(() => intervals.Filter(causeOf), throttleFor(intervals.Cost));
        }
    }

    public override void Subscribe(Subscriptions on)
    {
        foreach (var operand in operands) on.Domain(operand);
        foreach (var count in counts) on.Bounds(count);
    }

    public override bool Propagate(Store store)
    {
        int trailLength = store.TrailLength;
        foreach (var (filter, throttle) in stages)
        {
            bool isConsistent = throttle is null ? filter() : throttle.Skips() || throttle.Record(filter());
            // A change brings another run, after the cheaper propagators have heard of it.
            if (!isConsistent || store.TrailLength > trailLength) return isConsistent;
        }
        return true;
    }

    public override void Explain(int payload, Atom needed, Snapshot then, Reason reason)
    {
        var note = then.Note(payload);
        sides[(int)note[0]].Explain((int)note[1], (int)note[2], then, reason);
    }
}
