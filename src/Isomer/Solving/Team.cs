using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using Isomer.Lp;
using Isomer.Search;

namespace Isomer.Solving;

/// <summary>Seats the workers of a plan by the table of workers, and runs a portfolio of them on each thread.</summary>
internal sealed class Team(Plan plan)
{
    private readonly ConcurrentQueue<TreeSearch> kernels = [];
    private readonly ConcurrentQueue<WorkerAccount> accounts = [];
    private readonly ConcurrentQueue<LpStatistics> relaxations = [];
    private ClauseExchange? exchange;

    public Plan Plan => plan;

    /// <summary>The kernels built so far. Another thread may ask for them.</summary>
    public TreeSearch[] Kernels => [.. kernels];

    /// <summary>Those of the workers seated so far. Another thread may ask for them.</summary>
    public WorkerAccount[] Accounts => [.. accounts];

    /// <summary>Those of the relaxations built so far. Another thread may ask for them.</summary>
    public LpStatistics[] Relaxations => [.. relaxations.Where(statistics => statistics.Columns > 0)];

    /// <summary>Called on the first thread as the search starts, and after each turn.</summary>
    public Action? OnProgress { get; init; }

    public Action<string>? Warn { get; init; }

    /// <summary>
    /// Starts a thread. Like <see cref="Thread.Start()"/>, it throws if the system has none to spare.
    /// </summary>
    public Action<Thread> StartThread { get; init; } = thread => thread.Start();

    private WorkerTable Table => new(this);

    /// <summary>Searches on this thread and others, until one of them ends the search and cancels the rest.</summary>
    public SearchOutcome Run(int wantedThreads, CancellationTokenSource stop)
    {
        if (Table.IsSolitary) wantedThreads = 1;
        var outcomes = new SearchOutcome[wantedThreads];
        Exception? failure = null;
        // The seats depend on how many threads there are, which is known only when all have started.
        using var counted = new ManualResetEventSlim();
        List<Thread> others = [];
        while (others.Count + 1 < wantedThreads && TryStart(others.Count + 1) is { } thread) others.Add(thread);
        int threads = others.Count + 1;
        if (threads < wantedThreads) Warn?.Invoke($"only {threads} of {wantedThreads} threads could be started");
        plan.Context.Log?.Invoke(Describe(threads));
        if (threads > 1) exchange = new ClauseExchange();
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
            try
            {
                counted.Wait(CancellationToken.None);
                var portfolio = new Portfolio(plan.Context, Seat(number, others.Count + 1));
                outcomes[number] = portfolio.Run(number == 0 ? OnProgress : null);
            }
            catch (Exception error)
            {
                if (error is not OperationCanceledException) failure ??= error;
            }
            stop.Cancel();
        }
    }

    /// <summary>Builds the seats of one of so many threads.</summary>
    public List<Seat> Seat(int thread, int threads)
    {
        List<Seat> seats = [];
        foreach (var offer in Table.OffersFor(thread, threads))
        {
            var seat = new Seat(plan.Context, offer);
            accounts.Enqueue(seat.Account);
            seats.Add(seat);
        }
        return seats;
    }

    public TreeSearch BuildKernel(int thread)
    {
        var loaded = plan.Kernel!.ForThread(thread);
        var profile = SearchProfile.For(thread) with { Lp = LpRoleOf(thread) };
        var kernel = Enlist(new TreeSearch(plan.Context, loaded, profile, exchange));
        if (thread == 0) plan.Context.Log?.Invoke($"posted {kernel.PropagatorCount} propagators");
        return kernel;
    }

    public IWorker BuildBranchAndCut()
    {
        var context = plan.Context;
        var search = Enlist(new TreeSearch(context, profile: new SearchProfile { Lp = LpRole.Leads }));
        if (search.LpStatistics is { } size)
            context.Log?.Invoke($"linear relaxation: {size.Rows} rows, {size.Columns} columns");
        return new BranchAndCutWorker(context, search);
    }

    public IWorker BuildSimplex()
    {
        var worker = new SimplexWorker(plan.Context);
        relaxations.Enqueue(worker.Statistics);
        plan.Context.Log?.Invoke($"linear program: {worker.Statistics.Rows} rows, {worker.Statistics.Columns} columns");
        return worker;
    }

    private string Describe(int threads) => (plan.Context.IsSearchFixed, threads) switch
    {
        (true, 1) => "search: fixed, by the model's annotation",
        (true, _) => $"search: fixed, by the model's annotation, on the first of {threads} threads; the rest are free",
        (false, 1) => "search: free",
        _ => $"search: free, on {threads} threads",
    };

    /// <summary>
    /// A free search on integers leaves the relaxation to branch and cut, unless it has to search alone.
    /// </summary>
    private LpRole LpRoleOf(int thread)
    {
        var context = plan.Context;
        if (context.Lp == LpMode.Off) return LpRole.None;
        if (context.Lp == LpMode.On && thread == 0) return LpRole.Always;
        bool needsOwn = thread == 0 && (context.IsFirstSolutionGuided || Table.IsSolitary)
            && KernelRelaxation.Suits(context);
        return needsOwn || context.Model.Floats.Length > 0 ? LpRole.Throttled : LpRole.None;
    }

    private TreeSearch Enlist(TreeSearch kernel)
    {
        kernels.Enqueue(kernel);
        if (kernel.LpStatistics is { } statistics) relaxations.Enqueue(statistics);
        return kernel;
    }
}
