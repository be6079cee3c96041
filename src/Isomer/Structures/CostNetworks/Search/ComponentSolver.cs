using Isomer.Collections;
using Isomer.Search;

namespace Isomer.Structures.CostNetworks;

/// <summary>
/// Solves one connected network by local search, branch and bound, and dynamic programming if that proves cheaper.
/// </summary>
internal sealed class ComponentSolver(
    CostNetwork network, SoftOptions options, Tuning tuning, SplitMix random, CancellationToken cancellation)
{
    // Tabu search goes first for a while, and then gets a part of each turn: a small one unless it has lately
    // succeeded.
    private readonly long firstWalk = tuning.FirstTabuWorkPerValue * network.Sizes.Sum();
    private readonly FadingShare walkShare = new(tuning.IdleNetworkTabuShare, patience: 1, growth: 2);
    private TabuSearch? walk;
    private BestFirstSearch? search;
    private TreeDecomposition? decomposition;
    private bool isPlanned, isSolved;
    private long otherWork;

    public BestAssignment BestAssignment { get; } = new(network);

    /// <summary>No assignment that is still of interest costs less.</summary>
    public long Bound => isSolved ? BestAssignment.Top : Math.Min(search?.Bound ?? 0, BestAssignment.Top);

    /// <summary>The bound before any branching, once there is one.</summary>
    public long? RootBound { get => field ?? (IsFinished ? Bound : null); private set; }

    public long Nodes => search?.Nodes ?? 0;

    public long Work => (walk?.Work ?? 0) + (search?.Work ?? 0) + otherWork;

    public bool IsFinished => Bound >= BestAssignment.Top;

    public void Run(long budget)
    {
        walk ??= new TabuSearch(network, BestAssignment, tuning, random);
        if (walk.Work < firstWalk)
        {
            walk.Run(Math.Min(budget, firstWalk - walk.Work));
            return;
        }
        if (search is null)
        {
            var binary = PairEncoding.Of(network).Network;
            var consistency = new LocalConsistency(binary, options.Consistency, options.Order, tuning);
            search = new BestFirstSearch(consistency, BestAssignment, cancellation);
            RootBound = search.Bound;
            return;
        }
        search.Run(budget);
        if (IsFinished) return;
        walkShare.RecordGain(walk.WorkAtLastSuccess);
        walk.Run((long)(budget * walkShare.At(walk.Work, tuning.BusyNetworkTabuShare)));
        TryDynamicProgramming();
    }

    private void TryDynamicProgramming()
    {
        if (!isPlanned && Work >= tuning.WorkBeforeDecomposition)
        {
            isPlanned = true;
            decomposition = TreeDecomposition.Find(network);
        }
        // Waiting until the search has cost as much loses at most half of the time, whichever method is the better one.
        if (decomposition is null || Work < decomposition.Work) return;
        int[] best = decomposition.Solve(network, cancellation);
        BestAssignment.Offer(best, network.CostOf(best));
        isSolved = true;
        otherWork = decomposition.Work;
    }
}
