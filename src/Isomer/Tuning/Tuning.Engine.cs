namespace Isomer;

// This part has the values of the kernel.
internal sealed partial class Tuning
{
    /// <summary>Learnt clauses up to this LBD form the core tier, which is seldom reduced.</summary>
    public int CoreLbd { get; } = table.Count(4, 1, 1000);

    /// <summary>The clauses of the core tier at which it is reduced.</summary>
    public int LargestCoreLimit { get; } = table.Count(40_000, 4, 100_000_000);

    /// <summary>So many learnt binary clauses are kept for good. Later ones join the core tier.</summary>
    public int MostPermanentBinaries { get; } = table.Count(20_000, 0, 100_000_000);

    /// <summary>The memory for a kernel's learnt clauses, beyond which the limits of the tiers fall.</summary>
    public int LearntBytes { get; } = table.Count(12_000_000, 1000, 2_000_000_000);

    /// <summary>A large model gets this much for each of its literals instead.</summary>
    public int LearntBytesPerLiteral { get; } = table.Count(100, 0, 100_000);

    /// <summary>The other learnt clauses, the local tier, at which it is first reduced.</summary>
    public int FirstClauseLimit { get; } = table.Count(2000, 4, 10_000_000);

    /// <summary>By how much each reduction raises that limit.</summary>
    public int ClauseLimitGrowth { get; } = table.Count(300, 1, 1_000_000);

    public int LargestClauseLimit { get; } = table.Count(40_000, 1000, 100_000_000);

    public double ClauseActivityDecay { get; } = table.Factor(0.999, 0.5, 1);

    public double LiteralActivityDecay { get; } = table.Factor(0.95, 0.5, 1);

    /// <summary>How many reasons deep the minimisation of a learnt clause looks.</summary>
    public int MinimisationDepth { get; } = table.Count(30, 0, 200);

    /// <summary>How many atoms of a learnt clause one literal must imply to replace them.</summary>
    public int FewestFoldedAtoms { get; } = table.Count(3, 2, 1_000_000);

    /// <summary>The propagator runs without a fixpoint after which positive-cycle detection begins.</summary>
    /// <remarks>At 1 it would run at a fixpoint too, and could use up every short turn before its decision.</remarks>
    public int RunsBeforeCycleCheck { get; } = table.Count(64, 2, 65_536);

    /// <summary>From how many of the latest changes it walks back.</summary>
    public int CycleSearchStarts { get; } = table.Count(4, 2, 100);

    /// <summary>The most literals in a clause that kernels share.</summary>
    public int LongestSharedClause { get; } = table.Count(8, 0, 1000);

    public int HighestSharedLbd { get; } = table.Count(4, 0, 1000);

    /// <summary>The runs that a throttled propagator gets before it has to succeed.</summary>
    public int ThrottleFirstRuns { get; } = table.Count(20, 0, 1_000_000);

    /// <summary>The most runs that a throttled propagator can save up.</summary>
    public int ThrottleSavedRuns { get; } = table.Count(200, 1, 1_000_000);

    /// <summary>The share of its runs that a constraint's throttled propagator makes while it finds nothing.</summary>
    public double ThrottledRunShare { get; } = table.Factor(1 / 30.0, 0.001, 1);
}
