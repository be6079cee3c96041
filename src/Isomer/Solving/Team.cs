using System.Collections.Concurrent;
using Isomer.Lp;
using Isomer.Search;

namespace Isomer.Solving;

/// <summary>Seats the workers of a plan on threads, builds the kernels, and keeps their counts.</summary>
internal sealed class Team
{
    private readonly SearchContext context;
    private readonly ConcurrentQueue<TreeSearch> kernels = [];
    private readonly ConcurrentQueue<WorkerAccount> accounts = [];
    private readonly ConcurrentQueue<LpStatistics> relaxations = [];
    private readonly Lazy<Shop?> shop;
    private readonly Lazy<KernelLinks> links;
    private readonly CubePool cubes = new();
    private readonly ConcurrentDictionary<string, Copies> copies = [];

    public Team(Plan plan)
    {
        Plan = plan;
        context = plan.Context;
        shop = new(() => ShopRecogniser.Recognise(context.Model));
        links = new(Link);
    }

    public Plan Plan { get; }

    /// <summary>The kernels built so far. Another thread may ask for them.</summary>
    public TreeSearch[] Kernels => [.. kernels];

    /// <summary>Those of the workers seated so far. Another thread may ask for them.</summary>
    public WorkerAccount[] Accounts => [.. accounts];

    /// <summary>Those of the relaxations built so far. Another thread may ask for them.</summary>
    public LpStatistics[] Relaxations => [.. relaxations.Where(statistics => statistics.Columns > 0)];

    /// <summary>How many parts of a divided tree have been searched.</summary>
    public int ClosedCubes => cubes.ClosedCubes;

    /// <summary>Whether one thread follows the search annotations, which the plan takes as advice.</summary>
    public bool HasAnnotatedThread { get; init => field = value && Plan.Kernel is not null; }

    /// <summary>Called on the first thread as the search starts, and after each turn.</summary>
    public Action? OnProgress { get; init; }

    public Action<string>? Warn { get; init; }

    public Shop? Shop => shop.Value;

    /// <summary>
    /// Only kernels can list each solution once, end a fixed search or follow restart functions; and a search that was
    /// asked for by name runs alone.
    /// </summary>
    public bool HasOnlyKernels =>
        context.IsEnumerating || Plan.Kernel is null || (context.IsSearchFixed && context.Model.Objective is null)
        || context.Model.Search.Functions.Length > 0;

    /// <summary>What keeps the search to one thread, if anything does.</summary>
    private string? Obstacle
    {
        get
        {
            if (Plan.Kernel is null) return "the search that was asked for";
            if (context.Model.Search.Functions.Length > 0) return "a search with restart functions";
            return context.IsEnumerating && context.Model.HasFloats ? "listing solutions with floats" : null;
        }
    }

    public SearchOutcome Run(int wantedThreads, ThreadGroup group)
    {
        if (wantedThreads > 1 && Obstacle is { } obstacle)
        {
            context.Log?.Invoke($"{obstacle} runs on one thread");
            wantedThreads = 1;
        }
        return group.Run(wantedThreads, threads =>
        {
            if (threads < wantedThreads) Warn?.Invoke($"only {threads} of {wantedThreads} threads could be started");
            context.Log?.Invoke(Describe(threads));
            return thread => new Portfolio(context, Seat(thread, threads)).Run(thread == 0 ? OnProgress : null);
        });
    }

    /// <summary>Builds the seats of one of so many threads.</summary>
    public List<Seat> Seat(int thread, int threads)
    {
        int free = HasAnnotatedThread ? Math.Max(1, threads - 1) : threads;
        List<WorkerOffer> offers = [];
        if (HasAnnotatedThread && thread == threads - 1)
            offers.Add(new("annotated search", () => BuildAnnotatedKernel(free)) { Start = Start.AtOnce });
        if (thread < free) offers.AddRange(new WorkerTable(this, new ThreadJob(thread, free)).Offers());
        var seats = offers.ConvertAll(offer => new Seat(context, offer));
        foreach (var seat in seats) accounts.Enqueue(seat.Account);
        return seats;
    }

    /// <summary>The copy for a thread of a heuristic that all threads have.</summary>
    public WorkerOffer CopyOf(WorkerOffer offer, int copy, int threads)
    {
        if (threads == 1) return offer;
        var all = copies.GetOrAdd(offer.Name, _ => new Copies(threads));
        string name = copy == 0 ? offer.Name : $"{offer.Name} {copy + 1}";
        return offer with { Name = name, Build = _ => all.Add(copy, offer.Build(copy)) };
    }

    /// <summary>Whether a thread's kernel is there only to refute cubes.</summary>
    public bool DividesTree(ThreadJob job) =>
        job.DividesTree(context.Tuning) && !context.IsEnumerating && !context.Model.HasFloats;

    public TreeSearch BuildKernel(ThreadJob job)
    {
        var own = job.IsFirst ? context : context with { IgnoresAnnotations = true };
        var profile = DividesTree(job) ? SearchProfile.ForCubes(job.Thread) : SearchProfile.For(job.Thread);
        var kernel = BuildKernel(own, profile, job.Threads > 1 || HasAnnotatedThread ? links.Value : null);
        if (job.IsFirst) context.Log?.Invoke($"posted {kernel.PropagatorCount} propagators");
        return kernel;
    }

    public IWorker BuildBranchAndCut()
    {
        // Lex constraints from the start would spoil its first dives.
        var late = Plan.Kernel!.Late?.After(context.Tuning.WorkOnUnbrokenRelaxation);
        var loaded = new KernelPlan(context.Model) { Late = late };
        var search = Enlist(new TreeSearch(context, loaded, new SearchProfile { Lp = LpRole.Leads }));
        if (search.LpStatistics is { } size)
            context.Log?.Invoke($"linear relaxation: {size.Rows} rows, {size.Columns} columns");
        return new BranchAndCutWorker(context, search);
    }

    public IWorker BuildSimplex()
    {
        var worker = new SimplexWorker(context);
        relaxations.Enqueue(worker.Statistics);
        context.Log?.Invoke($"linear program: {worker.Statistics.Rows} rows, {worker.Statistics.Columns} columns");
        return worker;
    }

    private KernelLinks Link()
    {
        // A listing starts the pool once it has its first solutions.
        if (!context.IsEnumerating) cubes.Start();
        return new KernelLinks(new ClauseExchange())
        {
            Cubes = context.Model.HasFloats ? null : cubes,
            Listing = context.IsEnumerating ? new SharedListing(context, cubes) : null,
        };
    }

    private TreeSearch BuildAnnotatedKernel(int number)
    {
        var own = context with { IgnoresAnnotations = false };
        return BuildKernel(own, new SearchProfile { Number = number }, links.Value with { Cubes = null });
    }

    private TreeSearch BuildKernel(SearchContext own, SearchProfile profile, KernelLinks? ties) =>
        Enlist(new TreeSearch(own, Plan.Kernel, profile with { Lp = LpRoleOf(own, profile.Number) }, ties));

    private string Describe(int threads) => (context.IsSearchFixed || HasAnnotatedThread, threads) switch
    {
        (true, 1) => "search: fixed, by the model's annotation",
        (true, _) => $"search: fixed, by the model's annotation, on one of {threads} threads, and free on the rest",
        (false, 1) => "search: free",
        _ => $"search: free, on {threads} threads",
    };

    /// <summary>
    /// A free search on integers leaves the relaxation to branch and cut, unless it has to search alone.
    /// </summary>
    private LpRole LpRoleOf(SearchContext own, int number)
    {
        if (own.Lp == LpMode.Off) return LpRole.None;
        if (own.Lp == LpMode.On && number == 0) return LpRole.Always;
        bool needsOwn = (own.IsFirstSolutionGuided || HasOnlyKernels) && KernelRelaxation.Suits(own);
        return needsOwn || own.Model.Floats.Length > 0 ? LpRole.Throttled : LpRole.None;
    }

    private TreeSearch Enlist(TreeSearch kernel)
    {
        kernels.Enqueue(kernel);
        if (kernel.LpStatistics is { } statistics) relaxations.Enqueue(statistics);
        return kernel;
    }
}
