using Isomer.Search;

namespace Isomer.Solving;

/// <summary>The workers that need no analysis: when each applies, when it starts and what it is charged.</summary>
internal sealed class WorkerTable(Team team)
{
    private readonly Plan plan = team.Plan;
    private readonly SearchContext context = team.Plan.Context;
    private readonly Tuning tuning = team.Plan.Context.Tuning;

    /// <summary>
    /// Only kernels can list each solution once, end a fixed search or follow restart functions; and a search that was
    /// asked for by name runs alone.
    /// </summary>
    public bool IsSolitary =>
        context.IsEnumerating || plan.Kernel is null || (context.IsSearchFixed && context.Model.Objective is null)
        || context.Model.Search.Functions.Length > 0;

    private bool MayUseLp => context.Lp != LpMode.Off && !IsSolitary;

    /// <summary>A model that the kernel proves within a moment should not pay for building the heuristics.</summary>
    private long WaitForProof => tuning.HeadStartsBeforeHeuristics * tuning.KernelHeadStart;

    private long WorkToPostItems => tuning.WorkToPostAnItem * context.Volume;

    private long WorkToPost => tuning.WorkToPostAConstraint * context.Model.Constraints.Length;

    private long HeuristicPrice => tuning.KernelHeadStart + WorkToPost + WorkToPostItems;

    /// <summary>The workers of one of so many threads. Of two that are equally due, the earlier goes first.</summary>
    public IEnumerable<WorkerOffer> OffersFor(int thread, int threads)
    {
        bool isSecond = thread == Math.Min(threads - 1, 1);
        bool isThird = thread == Math.Min(threads - 1, 2);
        WorkerOffer?[] offers =
        [
            .. thread == 0 ? plan.Workers : [],
            thread == 0 ? Simplex() : null,
            isSecond ? Shop() : null,
            Kernel(thread),
            isSecond ? BranchAndCut() : null,
            SubModels(thread),
            isThird ? Cores(thread) : null,
            isThird ? LocalSearch() : null,
        ];
        return offers.OfType<WorkerOffer>();
    }

    private static string NameOn(int thread, string name) => thread == 0 ? name : $"{name} {thread + 1}";

    private WorkerOffer? Kernel(int thread)
    {
        if (plan.Kernel is null) return null;
        bool isDeferred = thread == 0 && (plan.DefersKernel || Simplex() is not null);
        long price = isDeferred ? WorkToPost : 0;
        if (thread == 0) price = Math.Max(price, WaitForLocalSearch());
        var start = thread > 0 && context.IsSearchFixed ? Start.AfterFirstSolution : Start.AtOnce;
        return new(NameOn(thread, "kernel"), () => team.BuildKernel(thread)) { Start = start, Price = price };
    }

    /// <summary>The price of a kernel that takes so long to build that local search should have a first turn.</summary>
    private long WaitForLocalSearch()
    {
        if (context.IsFirstSolutionGuided || LocalSearch() is not { } offer) return 0;
        return WorkToPostItems > offer.Price ? WorkToPostItems : 0;
    }

    private WorkerOffer? Simplex()
    {
        if (!MayUseLp || !SimplexWorker.Suits(context.Model)) return null;
        return new("simplex", team.BuildSimplex) { Weight = tuning.SimplexShare };
    }

    private WorkerOffer? BranchAndCut()
    {
        bool hasIntegers = context.Model.Floats.Length < context.Model.Domains.Length - 1;
        if (!MayUseLp || !hasIntegers || !KernelRelaxation.Suits(context)) return null;
        return new("branch and cut", team.BuildBranchAndCut) { Price = BranchAndCutWorker.PriceOf(context) };
    }

    private WorkerOffer? Cores(int thread)
    {
        if (IsSolitary || (context.IsSearchFixed && thread == 0)) return null;
        if (context.Model.Floats.Length > 0 || !CoreSearch.Suits(context)) return null;
        return new("cores", () => new CoreSearch(context))
        {
            Start = Start.AfterFirstSolution,
            Weight = tuning.CoreShare,
            Price = HeuristicPrice,
        };
    }

    private WorkerOffer? Shop()
    {
        if (IsSolitary || tuning.ShopShare == 0) return null;
        if (ShopRecogniser.Recognise(context.Model) is not { } shop) return null;
        long price = (tuning.KernelHeadStart / 10) + Dispatcher.PriceOf(shop);
        return new("shop", () => new ShopWorker(context, shop)) { Price = price };
    }

    private WorkerOffer? SubModels(int thread)
    {
        if (IsSolitary || tuning.FirstSubModelShare == 0 || !SubModelWorker.Suits(context.Model)) return null;
        return new(NameOn(thread, "sub-models"), () => new SubModelWorker(context, thread))
        {
            Start = Start.AfterFirstSolution,
            Price = HeuristicPrice + WaitForProof,
        };
    }

    private WorkerOffer? LocalSearch()
    {
        if (IsSolitary || !LocalSearchWorker.Suits(context)) return null;
        long headStart = Math.Max(1, tuning.KernelHeadStart - WorkToPostItems);
        if (!LocalSearchWorker.MayHaveLongPermutation(context)) headStart += WaitForProof;
        return new("local search", () => new LocalSearchWorker(context)) { Price = headStart + WorkToPost };
    }
}
