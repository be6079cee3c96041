using Isomer.Search;

namespace Isomer.Solving;

/// <summary>
/// Lets workers take turns on one thread, each in proportion to its share. Turns go by work done, so runs repeat.
/// </summary>
internal sealed class Portfolio(SearchContext context, List<Seat> seats)
{
    private const long TurnsPerDoubling = 8;

    /// <summary>The work of all turns so far.</summary>
    public long Work { get; private set; }

    public SearchOutcome Run(Action? onProgress)
    {
        while (seats.Count > 0 && !context.Cancellation.IsCancellationRequested)
        {
            onProgress?.Invoke();
            long before = Work;
            if (TakeTurn() is { } outcome) return outcome;
            if (Work == before) context.Cancellation.WaitHandle.WaitOne(1);
        }
        return SearchOutcome.Unfinished;
    }

    /// <summary>Runs the worker that is due, unless all wait. Returns an outcome if the search is over.</summary>
    public SearchOutcome? TakeTurn()
    {
        if (NextSeat() is not { } seat) return null;
        long before = seat.Work;
        double share = seat.Share;
        var outcome = seat.Run(TurnLength(Work));
        long used = Math.Max(1, seat.Work - before);
        Work += used;
        if (share > 0) seat.Clock += used / share;

        // Having found what was asked for is no claim about the rest, however little that is.
        var incumbent = context.Incumbent;
        if (!incumbent.WantsMore) return SearchOutcome.Unfinished;
        if (outcome == SearchOutcome.Exhausted || incumbent.IsOptimal)
        {
            incumbent.Close();
            return SearchOutcome.Exhausted;
        }
        if (outcome == SearchOutcome.Retired) seats.Remove(seat);
        return outcome == SearchOutcome.ExhaustedWithinRange ? outcome : null;
    }

    private long TurnLength(long spent) =>
        Math.Min(Math.Max(spent / TurnsPerDoubling, context.Tuning.ShortestTurn), context.Tuning.LongestTurn);

    /// <summary>
    /// The worker furthest behind its share. One that waits keeps pace, so it has nothing to catch up on.
    /// </summary>
    private Seat? NextSeat()
    {
        Seat? next = null;
        foreach (var seat in seats)
        {
            double share = seat.Share;
            if (share <= 0) continue;
            if (!seat.HasJoined) seat.Clock += seat.Work / share;
            seat.HasJoined = true;
            if (next is null || seat.Clock < next.Clock) next = seat;
        }
        foreach (var seat in seats) seat.Clock = Math.Max(seat.Clock, next?.Clock ?? 0);
        return next;
    }
}
