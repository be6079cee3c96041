using Isomer.Collections;
using Isomer.Search;

namespace Isomer.Structures.CostNetworks;

/// <summary>
/// Solves one connected network by tabu search and the exact searches that suit it, which take turns, and by dynamic
/// programming if that proves cheaper.
/// </summary>
internal sealed class ComponentSolver(
    CostNetwork network, SoftOptions options, Tuning tuning, SplitMix random, CancellationToken cancellation)
{
    // Tabu search goes first for a while, and then gets a part of each turn: a small one unless it has lately
    // succeeded.
    private readonly long firstWalk = tuning.FirstTabuWorkPerValue * network.Sizes.Sum();
    private readonly FadingShare walkShare = new(tuning.IdleNetworkTabuShare, patience: 1, growth: 2);
    private readonly List<IExactSearch> searches = [];

    // For each search, its work divided by the share that it was done under.
    private readonly List<double> clocks = [];
    private TabuSearch? walk;
    private int[]? hint;
    private Packing? packing;
    private BucketElimination? elimination;
    private bool isPlanned, isSolved;
    private long otherWork;

    public BestAssignment BestAssignment { get; } = new(network);

    /// <summary>No assignment that is still of interest costs less.</summary>
    public long Bound => isSolved ? BestAssignment.Top : Math.Min(Leader?.Bound ?? 0, BestAssignment.Top);

    /// <summary>The bound before any branching, once there is one.</summary>
    public long? RootBound { get => field ?? (IsFinished ? Bound : null); private set; }

    public IReadOnlyList<IExactSearch> Searches => searches;

    public long Work => (walk?.Work ?? 0) + searches.Sum(search => search.Work) + otherWork;

    public bool IsFinished => Bound >= BestAssignment.Top;

    private IExactSearch? Leader => searches.MaxBy(search => search.Bound);

    /// <summary>Takes an assignment that was found elsewhere.</summary>
    public void Offer(int[] values) => BestAssignment.Offer(values, network.CostOf(values));

    /// <summary>Takes one that is good in most places, and may be forbidden in a few.</summary>
    public void Hint(int[] values)
    {
        hint = values;
        Offer(values);
    }

    public void Run(long budget)
    {
        walk ??= new TabuSearch(network, BestAssignment, tuning, random);
        if (walk.Work < firstWalk)
        {
            walk.Run(Math.Min(budget, firstWalk - walk.Work));
            return;
        }
        if (searches.Count == 0)
        {
            packing = tuning.PackingSearch ? Packing.Of(network) : null;
            if (packing?.Weights.Length > RussianDollSearch.MostItems) packing = null;
            Add(packing is null ? BuildBestFirstSearch() : new RussianDollSearch(packing, BestAssignment, tuning));
            RootBound = Bound;
            return;
        }
        RunSearch(budget);
        if (IsFinished) return;
        walkShare.RecordGain(walk.WorkAtLastSuccess);
        // A packing has a better local search, in a worker of its own.
        if (packing is null) walk.Run((long)(budget * walkShare.At(walk.Work, tuning.BusyNetworkTabuShare)));
        AddWhatIsDue();
    }

    private void Add(IExactSearch search)
    {
        searches.Add(search);
        clocks.Add(clocks.DefaultIfEmpty().Min());
    }

    /// <summary>Runs the search that is furthest behind its share.</summary>
    private void RunSearch(long budget)
    {
        int next = clocks.IndexOf(clocks.Min());
        var search = searches[next];
        long before = search.Work;
        search.Run(budget);
        clocks[next] += (search.Work - before + 1) / (search == Leader ? tuning.LeadingSearchShare : 1);
    }

    private BestFirstSearch BuildBestFirstSearch()
    {
        var binary = PairEncoding.Of(network).Network;
        var consistency = new LocalConsistency(binary, options.Consistency, options.Order, tuning);
        otherWork += LocalConsistency.WorkToLoadFunction * binary.Functions.Length;
        return new BestFirstSearch(consistency, BestAssignment, cancellation);
    }

    private void AddWhatIsDue()
    {
        if (!isPlanned && Work >= tuning.WorkBeforeDecomposition) PlanDecomposition();
        // Waiting until the search has cost as much loses at most half of the time, whichever method is the better one.
        if (Work >= elimination?.Work)
        {
            Offer(elimination.Solve(network, cancellation));
            isSolved = true;
            otherWork += elimination.Work;
            return;
        }
        // Soft arc consistency says little of a packing, but its search eliminates variables and follows no order.
        bool isMissing = !searches.Exists(search => search is BestFirstSearch);
        if (isMissing && Work >= tuning.SearchPricePerFunction * network.Functions.Length && network.IsBinary())
            Add(BuildBestFirstSearch());
    }

    private void PlanDecomposition()
    {
        isPlanned = true;
        var order = EliminationOrder.Of(network);
        otherWork += order.Work;
        elimination = BucketElimination.Plan(network, order);
        if (packing is not null)
        {
            Add(new RussianDollSearch(packing.Reversed(), BestAssignment, tuning));
            return;
        }
        if (DecomposedSearch.Plan(network, order, BestAssignment.Values, tuning) is not { } clusters) return;
        var search = new DecomposedSearch(network, clusters, BestAssignment, new(options, tuning, cancellation));
        if (hint is not null) search.LowerTops(hint);
        Add(search);
    }
}
