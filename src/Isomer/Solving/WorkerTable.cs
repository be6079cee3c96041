using Isomer.Modeling;
using Isomer.Search;

namespace Isomer.Solving;

internal enum Start
{
    AtOnce,

    /// <summary>
    /// At once, unless the first solution has to be the one that a fixed search or a warm start leads to.
    /// </summary>
    AfterGuidedSolution,

    /// <summary>At once, unless the first solution has to be the one that a fixed search leads to.</summary>
    AfterFixedSolution,

    AfterFirstSolution,
}

internal enum Placement
{
    /// <summary>The thread of the analyses, whose workers share data.</summary>
    First,

    EachOther,

    /// <summary>The second thread, if there is one.</summary>
    Second,

    /// <summary>The third thread, or the last if there are fewer.</summary>
    Third,
}

/// <summary>A row of the table of workers.</summary>
/// <param name="Name">What the log calls it.</param>
/// <param name="Offer">The worker for a thread, or null if it does not apply.</param>
/// <param name="Start">When it gets turns.</param>
/// <param name="Thread">Where it runs.</param>
/// <param name="Share">Its claim to turns, beside the kernel's 1.</param>
internal sealed record WorkerRow(
    string Name, Func<Team, int, WorkerOffer?> Offer, Start Start, Placement Thread, double Share);

/// <summary>Every worker that there is. Of two that are equally due, the earlier goes first.</summary>
internal static class WorkerTable
{
    private const Start Guided = Start.AfterGuidedSolution;

    public static WorkerRow[] Rows(Tuning tuning) =>
    [
        new("colouring", Offered(WorkerKind.ExactColouring), Guided, Placement.First, 1),
        new("cliques", Offered(WorkerKind.CliqueSearch), Guided, Placement.First, 1),
        new("colouring from below", Offered(WorkerKind.ColouringFromBelow), Guided, Placement.First, 1),
        new("TabuCol", Offered(WorkerKind.ConflictTabu), Guided, Placement.First, 1),
        new("PartialCol", Offered(WorkerKind.PartialTabu), Guided, Placement.First, 1),
        new("binary network", Offered(WorkerKind.BinarySearch), Start.AtOnce, Placement.First, tuning.MacShare),
        new("cost network", Offered(WorkerKind.NetworkSearch), Guided, Placement.First, 1),
        new("symmetry breaking", Offered(WorkerKind.SymmetryBreaking), Start.AtOnce, Placement.First, 1),
        new("lex order", Offered(WorkerKind.LexOrderSearch), Start.AtOnce, Placement.First, 1),
        new("orbit descent", Offered(WorkerKind.OrbitDescent), Start.AtOnce, Placement.First, 1),
        new("orbit search", Offered(WorkerKind.OrbitSearch), Guided, Placement.First, 1),
        new("symmetry", Offered(WorkerKind.SymmetryDetection), Start.AtOnce, Placement.First, tuning.SymmetryShare),
        new("canonical listing", Offered(WorkerKind.CanonicalListing), Start.AtOnce, Placement.First, 1),
        new("simplex", Simplex, Guided, Placement.First, tuning.SimplexShare),
        new("shop", Shop, Guided, Placement.Second, 1),
        new("kernel", Kernel, Start.AtOnce, Placement.First, 1),
        new("kernel", Kernel, Start.AfterFixedSolution, Placement.EachOther, 1),
        new("branch and cut", BranchAndCut, Guided, Placement.Second, 1),
        new("sub-models", SubModels, Start.AfterFirstSolution, Placement.First, 1),
        new("sub-models", SubModels, Start.AfterFirstSolution, Placement.EachOther, 1),
        new("cores", Cores, Start.AfterFirstSolution, Placement.Third, tuning.CoreShare),
        new("local search", LocalSearch, Guided, Placement.Third, 1),
    ];

    private static Func<Team, int, WorkerOffer?> Offered(WorkerKind kind) =>
        (team, _) => Array.Find(team.Plan.Workers, offer => offer.Kind == kind);

    private static WorkerOffer? Kernel(Team team, int thread)
    {
        if (team.Plan.Kernel is null) return null;
        bool isDeferred = thread == 0 && (team.Plan.DefersKernel || Simplex(team, thread) is not null);
        long price = isDeferred ? WorkToPost(team.Plan.Context) : 0;
        if (thread == 0) price = Math.Max(price, WaitForLocalSearch(team));
        return new(() => team.BuildKernel(thread)) { Price = price };
    }

    /// <summary>The price of a kernel that takes so long to build that local search should have a first turn.</summary>
    private static long WaitForLocalSearch(Team team)
    {
        var context = team.Plan.Context;
        if (context.IsFirstSolutionGuided || LocalSearch(team, 0) is not { } offer) return 0;
        long price = WorkToPostItems(context);
        return price > offer.Price ? price : 0;
    }

    private static WorkerOffer? Simplex(Team team, int thread) =>
        MayUseLp(team.Plan) && SimplexWorker.Suits(team.Plan.Context.Model) ? new(team.BuildSimplex) : null;

    private static WorkerOffer? BranchAndCut(Team team, int thread)
    {
        var context = team.Plan.Context;
        bool hasIntegers = context.Model.Floats.Length < context.Model.Domains.Length - 1;
        bool applies = MayUseLp(team.Plan) && hasIntegers && KernelRelaxation.Suits(context);
        return applies ? new(team.BuildBranchAndCut) { Price = BranchAndCutWorker.PriceOf(context) } : null;
    }

    private static bool MayUseLp(Plan plan) => plan.Context.Lp != LpMode.Off && !plan.IsSolitary;

    private static WorkerOffer? Cores(Team team, int thread)
    {
        var context = team.Plan.Context;
        bool applies = !team.Plan.IsSolitary && (!context.IsSearchFixed || thread > 0)
            && context.Model.Floats.Length == 0
            && CoreSearch.Suits(context);
        return applies ? Heuristic(context, () => new CoreSearch(context)) : null;
    }

    private static WorkerOffer? Shop(Team team, int thread)
    {
        var context = team.Plan.Context;
        if (team.Plan.IsSolitary || context.Tuning.ShopShare == 0) return null;
        if (ShopRecogniser.Recognise(context.Model) is not { } shop) return null;
        long price = (context.Tuning.KernelHeadStart / 10) + Dispatcher.PriceOf(shop);
        return new(() => new ShopWorker(context, shop)) { Price = price };
    }

    private static WorkerOffer? SubModels(Team team, int thread)
    {
        var context = team.Plan.Context;
        bool applies = !team.Plan.IsSolitary && context.Tuning.FirstSubModelShare > 0
            && SubModelWorker.Suits(context.Model);
        if (!applies) return null;
        var offer = Heuristic(context, () => new SubModelWorker(context, thread));
        return offer with { Price = offer.Price + WaitForProof(context) };
    }

    private static WorkerOffer? LocalSearch(Team team, int thread)
    {
        var context = team.Plan.Context;
        if (team.Plan.IsSolitary || !LocalSearchWorker.Suits(context)) return null;
        long headStart = Math.Max(1, context.Tuning.KernelHeadStart - WorkToPostItems(context));
        if (!LocalSearchWorker.MayHaveLongPermutation(context)) headStart += WaitForProof(context);
        return new(() => new LocalSearchWorker(context)) { Price = headStart + WorkToPost(context) };
    }

    /// <summary>A model that the kernel proves within a moment should not pay for building the heuristics.</summary>
    private static long WaitForProof(SearchContext context) =>
        context.Tuning.HeadStartsBeforeHeuristics * context.Tuning.KernelHeadStart;

    private static WorkerOffer Heuristic(SearchContext context, Func<IWorker> build) =>
        new(build) { Price = context.Tuning.KernelHeadStart + WorkToPost(context) + WorkToPostItems(context) };

    private static long WorkToPostItems(SearchContext context) =>
        context.Tuning.WorkToPostAnItem * ModelVolume.Of(context.Model);

    private static long WorkToPost(SearchContext context) =>
        context.Tuning.WorkToPostAConstraint * context.Model.Constraints.Length;
}
