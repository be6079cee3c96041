using System.Runtime.ExceptionServices;
using Isomer.Search;

namespace Isomer.Solving;

/// <summary>Lets workers take turns on one thread, each in proportion to its share. Turns go by work done, so runs repeat.</summary>
internal sealed class Portfolio(IEnumerable<IWorker> workers, Incumbent incumbent)
{
    // Turns start short, so that an easy problem does not wait for the wrong worker, and grow to spare the caches.
    private const long ShortestTurn = 20_000, LongestTurn = 2_000_000, TurnsPerDoubling = 8;

    private readonly List<Seat> seats = [.. workers.Select(worker => new Seat(worker))];

    /// <summary>Runs a portfolio on each of several threads, the first on this one, until one of them ends the search.</summary>
    public static SearchOutcome RunAll(Func<IWorker[]>[] threads, Incumbent incumbent, Action? onProgress, CancellationTokenSource stop)
    {
        var outcomes = new SearchOutcome[threads.Length];
        Exception? failure = null;
        Thread[] others =
            [.. Enumerable.Range(1, threads.Length - 1).Select(number => new Thread(() => RunOne(number)) { IsBackground = true })];
        foreach (var thread in others) thread.Start();
        RunOne(0);
        foreach (var thread in others) thread.Join();
        if (failure is not null) ExceptionDispatchInfo.Throw(failure);
        return outcomes.Contains(SearchOutcome.Exhausted) ? SearchOutcome.Exhausted : outcomes.Max();

        void RunOne(int number)
        {
            try
            {
                outcomes[number] = new Portfolio(threads[number](), incumbent).Run(number == 0 ? onProgress : null, stop.Token);
            }
            catch (Exception error)
            {
                if (error is not OperationCanceledException) failure ??= error;
            }
            stop.Cancel();
        }
    }

    public SearchOutcome Run(Action? onProgress, CancellationToken cancellation)
    {
        for (long spent = 0; seats.Count > 0 && !cancellation.IsCancellationRequested;)
        {
            onProgress?.Invoke();
            if (NextSeat() is not { } seat)
            {
                cancellation.WaitHandle.WaitOne(1);
                continue;
            }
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
    private Seat? NextSeat()
    {
        Seat? next = null;
        foreach (var seat in seats)
        {
            if (seat.Worker.Share is not (var share and > 0)) continue;
            if (!seat.HasJoined) (seat.HasJoined, seat.Clock) = (true, seat.Clock + (seat.Worker.Work / share));
            if (next is null || seat.Clock < next.Clock) next = seat;
        }
        foreach (var seat in seats) seat.Clock = Math.Max(seat.Clock, next?.Clock ?? 0);
        return next;
    }

    private sealed class Seat(IWorker worker)
    {
        public IWorker Worker => worker;

        /// <summary>Work done, divided by the share that it was done under.</summary>
        public double Clock { get; set; }

        /// <summary>Whether the work that the worker came with has been charged.</summary>
        public bool HasJoined { get; set; }
    }
}
