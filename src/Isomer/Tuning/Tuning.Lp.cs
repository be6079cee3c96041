namespace Isomer;

// This part has the values of the linear relaxation and of the search that it leads.
internal sealed partial class Tuning
{
    /// <summary>The columns and nonzeros from which on a relaxation takes no further rows.</summary>
    public int LargestRelaxation { get; } = table.Count(1_000_000, 0, int.MaxValue / 4);

    /// <summary>The most values of a variable that get an indicator each.</summary>
    public int LargestLpEncoding { get; } = table.Count(500, 2, 100_000);

    /// <summary>
    /// If the model has more rows that are likely to bind, even those enter only when they are violated.
    /// </summary>
    public int MostEagerRows { get; } = table.Count(2000, 0, int.MaxValue);

    /// <summary>The violated rows that enter at once, or half as many as there are if that is more.</summary>
    public int RowsPerRound { get; } = table.Count(100, 1, 1_000_000);

    /// <summary>The solves after which a row that has not bound leaves the simplex method.</summary>
    public int SlackRowAge { get; } = table.Count(50, 1, 1_000_000);

    /// <summary>The same between rounds of cuts.</summary>
    public int SlackCutAgeAtRoot { get; } = table.Count(3, 0, 1_000_000);

    /// <summary>The solves after which a cut that has not been violated is forgotten.</summary>
    public int LongestCutWait { get; } = table.Count(500, 0, 1_000_000);

    /// <summary>
    /// The share of the columns that must be fixed for good before the program is built anew without them.
    /// </summary>
    public double DeadShareToCompact { get; } = table.Factor(0.25, 0, 1);

    /// <summary>
    /// How far beyond an integer ceiling a solve goes on, since room to spare makes for a shorter reason.
    /// </summary>
    public double CutoffMargin { get; } = table.Factor(0.5, 0, 1e9);

    /// <summary>The most work of one run of the propagator.</summary>
    public long WorkPerLpRun { get; } = table.Work(300_000);

    /// <summary>The most work on the bounds of unbounded integers, and again on a ray of an unbounded goal.</summary>
    public long WorkOnUnboundedVariables { get; } = table.Work(5_000_000);

    public int MostCutRounds { get; } = table.Count(50, 0, 10_000);

    /// <summary>The rounds in a row without a gain that end a series.</summary>
    public int StalledCutRounds { get; } = table.Count(3, 1, 1000);

    /// <summary>A gain is this share of what cuts have gained so far, or of the gap if that is less.</summary>
    public double LeastCutGain { get; } = table.Factor(0.02, 0, 1);

    public int CutsPerRound { get; } = table.Count(100, 1, 10_000);

    /// <summary>The most work of each kind of cut in a round.</summary>
    public long WorkPerSeparation { get; } = table.Work(1_000_000);

    /// <summary>The largest cosine between two cuts of a round.</summary>
    public double MostCutParallelism { get; } = table.Factor(0.8, 0, 1);

    /// <summary>The terms that a Gomory cut may have, besides a share of the columns.</summary>
    public int LongestGomoryCut { get; } = table.Count(100, 0, 1_000_000);

    /// <summary>That share.</summary>
    public double GomoryDensity { get; } = table.Factor(0.1, 0, 1);

    public bool UsesGomoryCuts { get; } = table.Switch(true);

    public bool UsesMirCuts { get; } = table.Switch(true);

    public bool UsesCoverCuts { get; } = table.Switch(true);

    /// <summary>Implied bounds and cliques.</summary>
    public bool UsesProbingCuts { get; } = table.Switch(true);

    /// <summary>The records in each direction after which a pseudo-cost replaces strong branching.</summary>
    public int ReliableRecords { get; } = table.Count(4, 0, 1000);

    /// <summary>The pivots of one trial of strong branching.</summary>
    public int StrongBranchingIterations { get; } = table.Count(30, 1, 10_000);

    /// <summary>The candidates in a row that are no better, after which strong branching ends.</summary>
    public int StrongBranchingLookahead { get; } = table.Count(6, 1, 1000);

    /// <summary>The share of all work that strong branching may take.</summary>
    public double StrongBranchingShare { get; } = table.Factor(0.4, 0, 1);

    /// <summary>The conflicts in the first complete run of branch and cut.</summary>
    public int FirstLpRun { get; } = table.Count(50, 1, 1_000_000);

    /// <summary>The factor by which each run is longer than the one before.</summary>
    public double LpRunGrowth { get; } = table.Factor(1.3, 1.01, 100);

    /// <summary>The conflicts that a dive may meet.</summary>
    public int ConflictsPerDive { get; } = table.Count(10, 1, 1_000_000);

    /// <summary>The conflicts in a run of RINS or RENS.</summary>
    public int ConflictsPerRins { get; } = table.Count(100, 1, 1_000_000);

    /// <summary>The work of dives, RINS and RENS for each unit of the complete runs, while they gain.</summary>
    public double LpHeuristicShare { get; } = table.Factor(1, 0, 100);

    /// <summary>The work without a gain that halves it.</summary>
    public long LpHeuristicPatience { get; } = table.Work(3_000_000);

    public bool UsesDives { get; } = table.Switch(true);

    public bool UsesRins { get; } = table.Switch(true);

    /// <summary>
    /// The share of a kernel's work that a relaxation beside a fixed search may take without success.
    /// </summary>
    public double LpWorkShare { get; } = table.Factor(0.02, 0.001, 100);

    /// <summary>The multiple of its work that a run there earns by failing.</summary>
    public double LpConflictReward { get; } = table.Factor(3, 0, 1000);

    /// <summary>What branch and cut is charged in advance for each operand and table cell of the model.</summary>
    public long LpPricePerSize { get; } = table.Work(100, min: 0, max: 1_000_000);

    /// <summary>The work after which branch and cut has half its first share, unless its bound is the best.</summary>
    public long LpTrialPatience { get; } = table.Work(300_000);

    /// <summary>The same if its bound is the best.</summary>
    public long LpLeadPatience { get; } = table.Work(3_000_000);

    /// <summary>The work without a smaller gap that halves the share that its bound has earned.</summary>
    public long LpPatience { get; } = table.Work(16_000_000);

    /// <summary>The share that it earns by closing all of the gap that the other workers leave.</summary>
    public double LpReward { get; } = table.Factor(10, 0, 1000);

    /// <summary>
    /// By this factor it has more share and patience on a model of sums and clauses alone, and starts sooner.
    /// </summary>
    public double LinearModelFactor { get; } = table.Factor(3, 1, 100);

    public double LeastLpShare { get; } = table.Factor(0.02, 0.001, 100);
}
