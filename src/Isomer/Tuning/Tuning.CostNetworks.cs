namespace Isomer;

// This part has the values of the methods for cost function networks.
internal sealed partial class Tuning
{
    /// <summary>The share of the kernel's work that a network's bound may take without success.</summary>
    public double SoftBoundWorkShare { get; } = table.Factor(0.02, 0.001, 10);

    /// <summary>The multiple of its work that the bound earns by pruning or failing.</summary>
    public double SoftBoundReward { get; } = table.Factor(11, 0, 1000);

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

    /// <summary>The revisions for each variable after which one propagation of costs gives up.</summary>
    public int SoftRevisionsPerVariable { get; } = table.Count(400, 1, 100_000);

    /// <summary>Virtual arc consistency moves fractions of a cost, down to one part in this many.</summary>
    public int VacScale { get; } = table.Count(1 << 10, 1, 1 << 16);

    /// <summary>The small gains after which it halves its threshold.</summary>
    public int VacSmallGains { get; } = table.Count(20, 1, 1000);

    /// <summary>The passes over the network that it may make.</summary>
    public int VacPasses { get; } = table.Count(3000, 0, 1_000_000);

    /// <summary>The steps that it may take on any network.</summary>
    public long VacSteps { get; } = table.Work(40_000_000);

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

    /// <summary>
    /// The work for which the network's search all but runs alone, mostly before the kernel is built.
    /// </summary>
    public long NetworkHeadStart { get; } = table.Work(3_000_000);

    /// <summary>What each cell with a shared cost adds to that, once there is a solution.</summary>
    public long NetworkHeadStartPerCell { get; } = table.Work(100, 0, 1_000_000);

    /// <summary>Its share during the head start, relative to the kernel's.</summary>
    public double FirstNetworkShare { get; } = table.Factor(10_000, 0.001, 1_000_000);

    /// <summary>Its later share, if costs lie on pairs and there is a solution.</summary>
    public double LeadingNetworkShare { get; } = table.Factor(20, 0.001, 1000);

    /// <summary>What is left of its share otherwise, when it has stalled.</summary>
    public double StalledNetworkShare { get; } = table.Factor(0.15, 0.001, 1);
}
