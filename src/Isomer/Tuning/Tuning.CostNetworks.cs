namespace Isomer;

// This part has the values of the methods for cost function networks.
internal sealed partial class Tuning
{
    /// <summary>The share of the kernel's work that a network's bound may take without success.</summary>
    public double SoftBoundWorkShare { get; } = table.Factor(0.02, 0.001, 10);

    /// <summary>The multiple of its work that the bound earns by pruning, which the kernel often does too.</summary>
    public double SoftBoundReward { get; } = table.Factor(0.5, 0, 1000);

    /// <summary>The multiple that it earns by failing.</summary>
    public double SoftBoundConflictReward { get; } = table.Factor(30, 0, 1000);

    /// <summary>The work that the bound starts with and can save up.</summary>
    public long SoftBoundReserve { get; } = table.Work(2_000_000);

    /// <summary>The evaluations that recovery may spend on the hard constraints of any model.</summary>
    public long RecoveryEffort { get; } = table.Work(1 << 19, 1, 1 << 26);

    /// <summary>What each constraint of the model adds to that effort.</summary>
    public long RecoveryEffortPerConstraint { get; } = table.Work(16, 0, 1000);

    /// <summary>What each cell of the model's tables adds to it.</summary>
    public long RecoveryEffortPerTableCell { get; } = table.Work(8, 0, 1000);

    /// <summary>The cells that the network of any model may have.</summary>
    public long CellsOfAnyNetwork { get; } = table.Work(1 << 20, 0, 1 << 23);

    /// <summary>What each constraint of the model adds to them.</summary>
    public long NetworkCellsPerConstraint { get; } = table.Work(2000, 0, 1 << 23);

    /// <summary>The evaluations for each unit of a model's size beyond which a kernel is tried first.</summary>
    public long RecoveryEffortWithoutTrial { get; } = table.Work(1000, 0, 1 << 26);

    /// <summary>The work of that kernel for each evaluation.</summary>
    public double TrialWorkPerRecoveryEffort { get; } = table.Factor(0.5, 0, 100);

    /// <summary>The multiple of the effort for hard constraints if the network can be the whole model.</summary>
    public int WholeRecoveryFactor { get; } = table.Count(4, 1, 100);

    /// <summary>The objective's terms that may stay outside a network for each one inside.</summary>
    public int TermsLeftPerTermTaken { get; } = table.Count(10, 0, 100);

    /// <summary>
    /// The least part of the objective's range that lies in overlapping tables of several variables, if a network that
    /// is not the whole model is to be used unasked.
    /// </summary>
    public double LeastCoupledShare { get; } = table.Factor(0.1, 0, 1);

    /// <summary>The revisions for each variable after which one propagation of costs gives up.</summary>
    public int SoftRevisionsPerVariable { get; } = table.Count(400, 1, 100_000);

    /// <summary>Virtual arc consistency moves fractions of a cost, down to one part in this many.</summary>
    public int VacScale { get; } = table.Count(1 << 10, 1, 1 << 16);

    /// <summary>The small gains after which it halves its threshold.</summary>
    public int VacSmallGains { get; } = table.Count(20, 1, 1000);

    /// <summary>The passes over the network that it may make.</summary>
    public int VacPasses { get; } = table.Count(5000, 0, 1_000_000);

    /// <summary>The steps that it may take on any network.</summary>
    public long VacSteps { get; } = table.Work(60_000_000);

    /// <summary>The steps for finding the centres of a network, from which directional orders can start.</summary>
    public long CentreSteps { get; } = table.Work(20_000_000);

    /// <summary>The most steps for eliminating one variable before the search.</summary>
    public long RootEliminationSteps { get; } = table.Work(1 << 20, 1, 1 << 24);

    /// <summary>The same at a node of the search.</summary>
    public long NodeEliminationSteps { get; } = table.Work(1 << 13, 1, 1 << 24);

    /// <summary>The most cells of the function that such an elimination adds.</summary>
    public long NodeEliminationCells { get; } = table.Work(1 << 14, 1, 1 << 18);

    /// <summary>The largest domain from which branch and bound takes one value, as opposed to half of them.</summary>
    public int SoftValuesUnsplit { get; } = table.Count(10, 1, 1 << 12);

    /// <summary>The most backtracks of one dive of the best-first search.</summary>
    public int DiveBacktracks { get; } = table.Count(1 << 15, 1, 1 << 30);

    /// <summary>The work of tabu search before any branching, for each value of the network.</summary>
    public long FirstTabuWorkPerValue { get; } = table.Work(100, 0, 1_000_000);

    /// <summary>Its share beside branch and bound after a success.</summary>
    public double BusyNetworkTabuShare { get; } = table.Factor(0.5, 0.001, 10);

    /// <summary>What is left of that share in the end.</summary>
    public double IdleNetworkTabuShare { get; } = table.Factor(1 / 16.0, 0.001, 1);

    /// <summary>The most variables among which it looks for a move.</summary>
    public int NetworkTabuScan { get; } = table.Count(256, 1, 1 << 20);

    /// <summary>The moves without gain, for each variable, after which it restarts.</summary>
    public int NetworkTabuStall { get; } = table.Count(20, 1, 10_000);

    /// <summary>The work on a component before a tree decomposition of it is planned.</summary>
    public long WorkBeforeDecomposition { get; } = table.Work(300_000);

    /// <summary>The most tuples of a separator on which branch and bound caches its results.</summary>
    public long SeparatorTuples { get; } = table.Work(1 << 22, 1, 1 << 30);

    /// <summary>The fewest variables that such a separator cuts off.</summary>
    public int LeastCutOff { get; } = table.Count(6, 1, 1000);

    /// <summary>The share of the variables in one cluster beyond which the search is not decomposed.</summary>
    public double LargestClusterShare { get; } = table.Factor(0.7, 0, 1);

    /// <summary>The share of the exact search with the best bound, relative to each other one's.</summary>
    public double LeadingSearchShare { get; } = table.Factor(5, 1, 1000);

    /// <summary>The work on a network for each of its functions before a further exact search is built.</summary>
    public long SearchPricePerFunction { get; } = table.Work(500, 0, 1_000_000);

    /// <summary>Whether a network that is a packing gets Russian doll search.</summary>
    public bool PackingSearch { get; } = table.Switch(true);

    /// <summary>Whether that covers the remaining items by cliques of exclusions.</summary>
    public bool PackingCliques { get; } = table.Switch(true);

    /// <summary>Whether it caches their bound.</summary>
    public bool PackingCache { get; } = table.Switch(true);

    /// <summary>The first temperature of annealing on a packing, relative to the weight of an item.</summary>
    public double HottestPacking { get; } = table.Factor(0.3, 0.2, 10);

    /// <summary>The last one.</summary>
    public double ColdestPacking { get; } = table.Factor(0.08, 0.01, 0.2);

    /// <summary>The most trials for each item at one temperature.</summary>
    public int PackingSweeps { get; } = table.Count(3000, 1, 1_000_000);

    /// <summary>The share of a network's heuristic worker after a gain, relative to that of its exact search.</summary>
    public double NetworkHeuristicShare { get; } = table.Factor(3, 0, 1000);

    /// <summary>What is left of that share in the end.</summary>
    public double IdleNetworkHeuristicShare { get; } = table.Factor(0.02, 0.001, 1000);

    /// <summary>The work without a gain that halves the share, for each cell times each variable.</summary>
    public double NetworkHeuristicPatience { get; } = table.Factor(0.2, 0.001, 1000);

    /// <summary>The work of the network's search before it starts.</summary>
    public long WorkBeforeNetworkHeuristic { get; } = table.Work(2_000_000, 0);

    /// <summary>How many times as long variable neighbourhood search waits on a network of one region.</summary>
    public int SmallNetworkWait { get; } = table.Count(200, 1, 10_000);

    /// <summary>The fewest variables that variable neighbourhood search frees.</summary>
    public int SmallestVnsNeighbourhood { get; } = table.Count(4, 1, 1000);

    /// <summary>The work that it allows for a neighbourhood at first.</summary>
    public long VnsSearchWork { get; } = table.Work(100_000);

    /// <summary>The searches that overrun it without a gain, after which a descent ends.</summary>
    public int VnsOverruns { get; } = table.Count(3, 1, 1000);

    /// <summary>As how many freed neighbours it counts that a variable is in the neighbourhood's cluster.</summary>
    public int VnsClusterAffinity { get; } = table.Count(1, 0, 1000);

    /// <summary>The mean number of variables that it shakes for a new descent.</summary>
    public int VnsRegion { get; } = table.Count(40, 1, 10_000);

    /// <summary>Of so many descents, one starts from the best assignment unshaken.</summary>
    public int VnsDescentsPerRound { get; } = table.Count(8, 1, 1000);

    /// <summary>The part of its work that goes to message passing.</summary>
    public double MessagePassingShare { get; } = table.Factor(0.1, 0, 0.9);

    /// <summary>The sweeps of that before the first descent.</summary>
    public int FirstMessageSweeps { get; } = table.Count(100, 0, 10_000);

    /// <summary>The sweeps after which it draws another order of the variables.</summary>
    public int MessageSweepsPerOrder { get; } = table.Count(100, 1, 100_000);

    /// <summary>
    /// The work for which the network's search all but runs alone, mostly before the kernel is built.
    /// </summary>
    public long NetworkHeadStart { get; } = table.Work(3_000_000);

    /// <summary>Its share during the head start, relative to the kernel's.</summary>
    public double FirstNetworkShare { get; } = table.Factor(10_000, 0.001, 1_000_000);

    /// <summary>Its later share, if costs lie on pairs and there is a solution.</summary>
    public double LeadingNetworkShare { get; } = table.Factor(20, 0.001, 1000);

    /// <summary>Its later share on a packing.</summary>
    public double PackingShare { get; } = table.Factor(3, 0.001, 1000);

    /// <summary>What is left of its share otherwise, when it has stalled.</summary>
    public double StalledNetworkShare { get; } = table.Factor(0.15, 0.001, 1);
}
