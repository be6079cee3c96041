using Isomer.Search;

namespace Isomer.Solving;

/// <summary>The workers of a thread: when each applies, when it starts and what it is charged.</summary>
internal sealed class WorkerTable(Team team, ThreadJob job)
{
    private readonly Plan plan = team.Plan;
    private readonly SearchContext context = team.Plan.Context;
    private readonly Tuning tuning = team.Plan.Context.Tuning;

    private bool MayUseLp => context.Lp != LpMode.Off && !team.HasOnlyKernels;

    /// <summary>A model that the kernel proves within a moment should not pay for building the heuristics.</summary>
    private long WaitForProof
    {
        get
        {
            if (job.LeadsHeuristics) return 0;
            double factor = job.Threads > 1 ? tuning.WaitOfFirstThread : 1;
            return (long)(factor * tuning.HeadStartsBeforeHeuristics * tuning.KernelHeadStart);
        }
    }

    private long WorkToPostItems => tuning.WorkToPostAnItem * context.Volume;

    private long WorkToPost => tuning.WorkToPostAConstraint * context.Model.Constraints.Length;

    private long HeuristicPrice => tuning.KernelHeadStart + WorkToPost + WorkToPostItems;

    private double JobWeight => job.IsSpecialist ? tuning.SpecialistWeight : 1;

    /// <summary>Of two workers that are equally due, the earlier goes first.</summary>
    public IEnumerable<WorkerOffer> Offers()
    {
        WorkerOffer?[] offers =
        [
            .. OfAnalyses(),
            job.IsFirst ? Simplex() : null,
            Copied(Shop()),
            Kernel(),
            job.HasRelaxation ? BranchAndCut() : null,
            Copied(SubModels()),
            job.HasCores ? Cores() : null,
            Copied(LocalSearch()),
        ];
        return offers.OfType<WorkerOffer>();
    }

    /// <summary>Deals out the workers that may move, beginning at the second thread.</summary>
    private IEnumerable<WorkerOffer> OfAnalyses()
    {
        int dealt = 0;
        foreach (var offer in plan.Workers)
        {
            if (offer.Placement != Placement.FirstThread) dealt++;
            int home = offer.Placement == Placement.FirstThread ? 0 : dealt % job.Threads;
            int copy = (job.Thread - home + job.Threads) % job.Threads;
            if (offer.Placement == Placement.AnyThreadAndCopies) yield return team.CopyOf(offer, copy, job.Threads);
            else if (copy == 0) yield return offer;
        }
    }

    private WorkerOffer? Copied(WorkerOffer? heuristic) => heuristic is null
        ? null
        : team.CopyOf(heuristic with { Weight = job.LeadsHeuristics ? JobWeight : 1 }, job.Thread, job.Threads);

    private WorkerOffer? Kernel()
    {
        if (plan.Kernel is null) return null;
        bool isDeferred = plan.DefersKernel || Simplex() is not null;
        long price = Math.Max(isDeferred ? WorkToPost : 0, WaitForLocalSearch());
        string name = team.DividesTree(job) ? "divided search" : "kernel";
        if (!job.IsFirst) name += $" {job.Thread + 1}";
        return new(name, () => team.BuildKernel(job)) { Start = Start.AtOnce, Price = price };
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
        return new("branch and cut", team.BuildBranchAndCut)
        {
            Weight = JobWeight,
            Price = BranchAndCutWorker.PriceOf(context) / (job.Threads * job.Threads),
        };
    }

    private WorkerOffer? Cores()
    {
        if (team.HasOnlyKernels || context.IsSearchFixed) return null;
        if (context.Model.Floats.Length > 0 || !CoreSearch.Suits(context)) return null;
        return new("cores", () => new CoreSearch(context, plan.Kernel!.Late))
        {
            Start = Start.AfterFirstSolution,
            Weight = JobWeight * tuning.CoreShare,
            Price = HeuristicPrice,
        };
    }

    private WorkerOffer? Shop()
    {
        if (team.HasOnlyKernels || tuning.ShopShare == 0 || team.Shop is not { } shop) return null;
        long wait = job.Threads > 1 ? WaitForProof / 10 : 0;
        return new("shop", copy => new ShopWorker(context.ForCopy(copy), shop))
        {
            Price = wait + (tuning.KernelHeadStart / 10) + Dispatcher.PriceOf(shop),
        };
    }

    private WorkerOffer? SubModels()
    {
        if (team.HasOnlyKernels || tuning.FirstSubModelShare == 0 || !SubModelWorker.Suits(context.Model)) return null;
        return new("sub-models", copy => new SubModelWorker(context.ForCopy(copy)))
        {
            Start = Start.AfterFirstSolution,
            Price = HeuristicPrice + WaitForProof,
        };
    }

    private WorkerOffer? LocalSearch()
    {
        if (team.HasOnlyKernels || !LocalSearchWorker.Suits(context)) return null;
        long headStart = Math.Max(1, tuning.KernelHeadStart - WorkToPostItems);
        if (!LocalSearchWorker.MayHaveLongPermutation(context)) headStart += WaitForProof;
        return new("local search", copy => new LocalSearchWorker(context.ForCopy(copy)))
        {
            Price = headStart + WorkToPost,
        };
    }
}
