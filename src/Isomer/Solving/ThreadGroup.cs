using System.Runtime.ExceptionServices;
using Isomer.Search;

namespace Isomer.Solving;

/// <summary>Runs a search on this thread and on others, until one of them ends it and cancels the rest.</summary>
internal sealed class ThreadGroup(CancellationTokenSource stop)
{
    /// <summary>
    /// Starts a thread. Like <see cref="Thread.Start()"/>, it throws if the system has none to spare.
    /// </summary>
    public Action<Thread> StartThread { get; init; } = thread => thread.Start();

    /// <summary>Runs as many of the wanted threads as can be started, and returns what they have proved.</summary>
    /// <param name="wanted">How many threads, with this one.</param>
    /// <param name="prepare">Takes their number, and returns the search of each by its place.</param>
    public SearchOutcome Run(int wanted, Func<int, Func<int, SearchOutcome>> prepare)
    {
        var outcomes = new SearchOutcome[wanted];
        Func<int, SearchOutcome>? search = null;
        Exception? failure = null;
        // The jobs depend on how many threads there are, which is known only when all have started.
        using var counted = new ManualResetEventSlim();
        List<Thread> others = [];
        while (others.Count + 1 < wanted && TryStart(others.Count + 1) is { } thread) others.Add(thread);
        Guard(() => search = prepare(others.Count + 1));
        counted.Set();

        RunThread(0);
        foreach (var thread in others) thread.Join();
        if (failure is not null) ExceptionDispatchInfo.Throw(failure);
        return outcomes.Contains(SearchOutcome.Exhausted) ? SearchOutcome.Exhausted : outcomes.Max();

        Thread? TryStart(int number)
        {
            try
            {
                var thread = new Thread(() => RunThread(number)) { IsBackground = true };
                StartThread(thread);
                return thread;
            }
            catch (Exception error) when (error is OutOfMemoryException or ThreadStartException)
            {
                return null;
            }
        }

        void RunThread(int number)
        {
            counted.Wait(CancellationToken.None);
            if (search is not null) Guard(() => outcomes[number] = search(number));
            stop.Cancel();
        }

        void Guard(Action action)
        {
            try
            {
                action();
            }
            catch (Exception error)
            {
                if (error is not OperationCanceledException) failure ??= error;
            }
        }
    }
}
