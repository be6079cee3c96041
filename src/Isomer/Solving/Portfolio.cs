using Isomer.Search;

namespace Isomer.Solving;

/// <summary>Lets workers take turns on one thread, each in proportion to its share. Turns go by work done, so runs repeat.</summary>
internal sealed class Portfolio(IEnumerable<IWorker> workers, Incumbent incumbent)
{
    // Turns start short, so that an easy problem does not wait for the wrong worker, and grow to spare the caches.
    private const long ShortestTurn = 20_000, LongestTurn = 2_000_000, TurnsPerDoubling = 8;

    private readonly List<Seat> seats = [.. workers.Select(worker => new Seat(worker))];

    public SearchOutcome Run(Action? onProgress, CancellationToken cancellation)
    {
        for (long spent = 0; seats.Count > 0 && !cancellation.IsCancellationRequested;)
        {
            onProgress?.Invoke();
            var seat = NextSeat();
            long before = seat.Worker.Work, budget = Math.Clamp(spent / TurnsPerDoubling, ShortestTurn, LongestTurn);
            double share = seat.Worker.Share;
            var outcome = seat.Worker.Run(budget);
            long used = Math.Max(1, seat.Worker.Work - before);
            spent += used;
            if (share > 0) seat.Clock += used / share;

            // Having found what was asked for is no claim about the rest, however little that is.
            if (!incumbent.WantsMore) return SearchOutcome.Unfinished;
            if (outcome == SearchOutcome.Exhausted || incumbent.IsOptimal) return SearchOutcome.Exhausted;
            if (outcome == SearchOutcome.ExhaustedWithinRange) return outcome;
            if (outcome == SearchOutcome.Retired) seats.Remove(seat);
        }
        return SearchOutcome.Unfinished;
    }

    /// <summary>The worker furthest behind its share. One that waits keeps pace, so that it has nothing to catch up on.</summary>
    private Seat NextSeat()
    {
        Seat? next = null;
        foreach (var seat in seats)
            if (seat.Worker.Share > 0 && (next is null || seat.Clock < next.Clock)) next = seat;
        next ??= seats[^1];
        foreach (var seat in seats) seat.Clock = Math.Max(seat.Clock, next.Clock);
        return next;
    }

    private sealed class Seat(IWorker worker)
    {
        public IWorker Worker { get; } = worker;

        /// <summary>Work done, divided by the share that it was done under.</summary>
        public double Clock { get; set; } = worker.Share > 0 ? worker.Work / worker.Share : 0;
    }
}
