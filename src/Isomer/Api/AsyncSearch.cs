using System.Runtime.CompilerServices;
using System.Threading.Channels;

namespace Isomer;

/// <summary>
/// One search on a thread of its own, which starts when it is first enumerated or awaited.
/// </summary>
/// <remarks>
/// <para>
/// <c>await foreach</c> gives the solutions as they are found. The search waits while it is 16 solutions ahead of the
/// loop, and ends when the loop is left. Cancellation and limits end the sequence without an exception, after all
/// solutions that were found. A failure of the search is thrown after them too.
/// </para>
/// <para>
/// <c>await</c> gives the result, after such a loop or in place of one. Within the loop it would wait for ever.
/// </para>
/// </remarks>
public sealed class AsyncSearch : IAsyncEnumerable<Assignment>
{
    internal const int MostAhead = 16;

    private readonly ProblemSnapshot problem;
    private readonly CancellationToken cancellation;
    private readonly Lock gate = new();
    private Task<SolveResult>? search;

    internal AsyncSearch(ProblemSnapshot problem, CancellationToken cancellation)
    {
        this.problem = problem;
        this.cancellation = cancellation;
    }

    /// <summary>Gives the solutions, once.</summary>
    /// <param name="cancellationToken">Stops the search, as the token that it was made with does.</param>
    /// <exception cref="InvalidOperationException">On the first move, if the search has started already.</exception>
    public async IAsyncEnumerator<Assignment> GetAsyncEnumerator(CancellationToken cancellationToken = default)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation, cancellationToken);
        using var room = new SemaphoreSlim(MostAhead);
        var found = Channel.CreateUnbounded<Assignment>();
        Task running = StartOnce(() => Produce(found.Writer, room, stop.Token));
        try
        {
            await foreach (var solution in found.Reader.ReadAllAsync(CancellationToken.None).ConfigureAwait(false))
            {
                room.Release();
                yield return solution;
            }
            await running.ConfigureAwait(false);
        }
        finally
        {
            stop.Cancel();
            await running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>
    /// The result, once the search has ended. If it has not started, it does, and hands out no solutions.
    /// </summary>
    public Task<SolveResult> AsTask()
    {
        lock (gate) return search ??= OnOwnThread(() => new SolveCall(problem, onSolution: null).Run(cancellation));
    }

    /// <summary>Lets <c>await</c> stand for awaiting <see cref="AsTask"/>.</summary>
    public TaskAwaiter<SolveResult> GetAwaiter() => AsTask().GetAwaiter();

    private static Task<SolveResult> OnOwnThread(Func<SolveResult> solve)
    {
        const TaskCreationOptions Options =
            TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously;
        return Task.Factory.StartNew(solve, CancellationToken.None, Options, TaskScheduler.Default);
    }

    private Task<SolveResult> StartOnce(Func<SolveResult> solve)
    {
        lock (gate)
        {
            if (search is null) return search = OnOwnThread(solve);
            throw new InvalidOperationException("this search has started already; call SolveAsync again for another");
        }
    }

    private SolveResult Produce(ChannelWriter<Assignment> found, SemaphoreSlim room, CancellationToken stop)
    {
        try
        {
            return new SolveCall(problem, Hand).Run(stop);
        }
        finally
        {
            found.Complete();
        }

        void Hand(Assignment solution, CancellationToken isEnding)
        {
            try
            {
                room.Wait(isEnding);
            }
            catch (OperationCanceledException)
            {
                // A search that has to end waits for nobody, and loses no solution.
            }
            found.TryWrite(solution);
        }
    }
}
