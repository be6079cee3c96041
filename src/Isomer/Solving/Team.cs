using System.Collections.Concurrent;
using Isomer.Search;

namespace Isomer.Solving;

/// <summary>
/// Chooses the workers of each thread. The first has the analyses' workers, which share data, and the kernel with their
/// propagators. Each other thread has a kernel with a profile of its own.
/// </summary>
internal sealed class Team(SearchSetup setup)
{
    private const double FirstCoreShare = 0.2, FirstJumpShare = 0.15;
    private const long KernelHeadStart = 1_000_000;

    private readonly ConcurrentQueue<TreeSearch> kernels = [];

    /// <summary>The kernels built so far. Another thread may ask for them.</summary>
    public TreeSearch[] Kernels => [.. kernels];

    /// <summary>For each thread, what builds its workers there.</summary>
    public Func<IWorker[]>[] Assemble(int threads)
    {
        // Only one search can list each solution once, give the first solution of a fixed search, or be the one asked for.
        bool isAlone = setup.IsEnumerating || setup.KernelShare == 0 || (setup.IsSearchFixed && setup.Model.Objective is null);
        if (isAlone) threads = 1;
        var exchange = threads > 1 ? new ClauseExchange() : null;
        int specialistThread = Math.Min(threads - 1, 2);
        return [.. Enumerable.Range(0, threads).Select(thread => (Func<IWorker[]>)(() =>
        [
            .. thread == 0 ? setup.Workers : [],
            .. setup.KernelShare == 0 ? [] : new[] { KernelFor(thread, exchange) },
            .. thread == specialistThread && !isAlone ? Specialists(hasOwnThread: thread > 0) : [],
        ]))];
    }

    private IWorker KernelFor(int thread, ClauseExchange? exchange)
    {
        if (thread == 0) return setup.KernelShare < 1 ? new DeferredWorker(setup.Model, () => setup.KernelShare, Build) : Build();
        return setup.IsSearchFixed ? new AfterFirstSolution(Build(), setup.Incumbent) : Build();

        TreeSearch Build()
        {
            var kernel = new TreeSearch(setup, SearchProfile.For(thread), exchange);
            kernels.Enqueue(kernel);
            if (thread == 0) setup.Log?.Invoke($"posted {kernel.PropagatorCount} propagators");
            return kernel;
        }
    }

    private IEnumerable<IWorker> Specialists(bool hasOwnThread)
    {
        double scale = hasOwnThread ? 1 : Math.Min(1, setup.KernelShare);
        if ((!setup.IsSearchFixed || hasOwnThread) && CoreSearch.Suits(setup.Model))
            yield return new AfterFirstSolution(Defer(() => scale * FirstCoreShare, () => new CoreSearch(setup)), setup.Incumbent);
        if (!setup.IsFirstSolutionGuided && FeasibilityJump.Suits(setup.Model))
            yield return Defer(() => setup.Incumbent.Solution is null ? scale * FirstJumpShare : 0, () => new FeasibilityJump(setup));
    }

    private DeferredWorker Defer(Func<double> share, Func<IWorker> build) => new(setup.Model, share, build) { Handicap = KernelHeadStart };
}
