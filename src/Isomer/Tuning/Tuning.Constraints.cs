namespace Isomer;

// This part has the values of presolve, posting and the propagators.
internal sealed partial class Tuning
{
    /// <summary>The runs that edge finding earns by pruning.</summary>
    public double EdgeFindingReward { get; } = table.Factor(4, 0, 1000);

    /// <summary>The runs that the search for Hall intervals earns by pruning.</summary>
    public double HallIntervalReward { get; } = table.Factor(4, 0, 1000);

    /// <summary>The operands from which an all_different's Hall intervals get a share of work, not of runs.</summary>
    public int LongAllDifferent { get; } = table.Count(1000, 0, 1_000_000);

    /// <summary>That share of the kernel's other work, while they find nothing.</summary>
    public double HallIntervalWorkShare { get; } = table.Factor(0.5, 0.001, 100);

    /// <summary>The share of the work for a stage of all cardinalities that finds nothing. At 0 none runs.</summary>
    public double CardinalityWorkShare { get; } = table.Factor(0.01, 0, 100);

    /// <summary>The multiple of its work that such a stage earns by pruning.</summary>
    public double CardinalityReward { get; } = table.Factor(2, 0, 1000);

    /// <summary>The values for each operand from which Hall intervals go before the flow.</summary>
    public int FewestChoicesForIntervals { get; } = table.Count(12, 0, 1_000_000);

    /// <summary>The work of one run on the bounds of the counts, as a multiple of the size of the flow.</summary>
    public int CountFilteringEffort { get; } = table.Count(10, 0, 1_000_000);

    /// <summary>The runs that the bound of a soft cardinality earns by pruning. At 0 it is not posted.</summary>
    public double ViolationBoundReward { get; } = table.Factor(4, 0, 1000);

    /// <summary>The operands up to which a soft all_different always is a Boolean for each pair.</summary>
    public int MostOperandsInPairs { get; } = table.Count(40, 0, 10_000);

    /// <summary>The runs that the reachability check of a circuit earns by pruning.</summary>
    public double ReachabilityReward { get; } = table.Factor(5, 0, 1000);

    /// <summary>The rounds after which presolve stops although domains still shrink.</summary>
    public int PresolveRounds { get; } = table.Count(8, 1, 1000);

    /// <summary>The same while it still finds bounds for variables that had none.</summary>
    public int PresolveBoundingRounds { get; } = table.Count(200, 200, 10_000);

    /// <summary>The intervals of a domain beyond which presolve gathers its changes until the end of a round.</summary>
    public int MostIntervalsUpdatedAtOnce { get; } = table.Count(64, 0, 100_000);

    /// <summary>The pairs of operands up to which a division becomes a table.</summary>
    public int MostTabulatedDivisions { get; } = table.Count(256, 0, 100_000);

    /// <summary>The pairs of operands up to which a power becomes a table.</summary>
    public int MostTabulatedPowers { get; } = table.Count(10_000, 0, 100_000);

    /// <summary>The domain size below which presolve counts the values of distinct variables.</summary>
    public int LargestPigeonholeDomain { get; } = table.Count(64, 0, 10_000);

    /// <summary>The domain size up to which a variable that needs literals gets all at once.</summary>
    public int LargestEagerDomain { get; } = table.Count(100, 0, 100_000);

    /// <summary>An operand of an all_different also does with up to this many values for each operand.</summary>
    public int EagerValuesPerOperand { get; } = table.Count(4, 0, 1000);

    /// <summary>Distinct variables get literals up to this domain size, or to twice their number.</summary>
    public int LargestEncodedDistinctDomain { get; } = table.Count(1000, 0, 100_000);

    /// <summary>The domain size up to which membership of a set is posted value by value.</summary>
    public int LargestMembershipByValue { get; } = table.Count(256, 0, 100_000);

    /// <summary>The values of all entries up to which an element passes single values on.</summary>
    public int MostChannelledValues { get; } = table.Count(2500, 0, 1_000_000);

    /// <summary>The jobs of a resource up to which each disjunctive pair gets a precedence literal.</summary>
    public int MostJobsWithPrecedences { get; } = table.Count(120, 0, 1000);

    /// <summary>The jobs of a resource up to which edge finding, which is quadratic, is posted.</summary>
    public int MostJobsForEdgeFinding { get; } = table.Count(300, 0, 10_000);

    /// <summary>The steps up to which timetabling moves a job by reasons for single points in time.</summary>
    public int MostPointwiseSteps { get; } = table.Count(4, 0, 1000);

    /// <summary>The domain size up to which two equal variables are channelled value by value.</summary>
    public int LargestEqualityInClauses { get; } = table.Count(32, 0, 10_000);

    /// <summary>The smaller domain size up to which a disequality is a clause for each value.</summary>
    public int LargestDisequalityInClauses { get; } = table.Count(12, 0, 10_000);

    /// <summary>The larger domain size up to which a disequality gives its variables literals.</summary>
    public int LargestEncodedDisequality { get; } = table.Count(1000, 0, 100_000);

    /// <summary>The pairs up to which an equation marked for domain propagation becomes a table.</summary>
    public int MostTabulatedSums { get; } = table.Count(20_000, 0, 1_000_000);

    /// <summary>The cells up to which a table always becomes clauses.</summary>
    public int CellsOfSmallTable { get; } = table.Count(400, 0, 1_000_000);

    /// <summary>The cells of all larger tables that may become clauses.</summary>
    public int TableCellsInClauses { get; } = table.Count(150_000, 0, 100_000_000);

    /// <summary>How many times the cell of a lookup counts in those two.</summary>
    public int LookupCellWeight { get; } = table.Count(3, 1, 100);

    /// <summary>The rows up to which a larger table, or all lookups through one index, may become clauses.</summary>
    public int MostRowsInClauses { get; } = table.Count(2000, 0, 100_000_000);

    /// <summary>The rows for each literal from which a table with cells of its own always becomes clauses.</summary>
    public int RowsPerLiteralInClauses { get; } = table.Count(4, 1, 1_000_000);

    /// <summary>The rows for each value from which an operand of a table's propagator gets literals.</summary>
    public int RowsPerValue { get; } = table.Count(8, 1, 1000);

    /// <summary>The domain size up to which it may get them.</summary>
    public int LargestEncodedColumn { get; } = table.Count(10_000, 0, 1_000_000);

    /// <summary>The cells up to which presolve copies a shared table for each set of domains.</summary>
    public int MostCellsCopiedOften { get; } = table.Count(2000, 0, 100_000_000);

    /// <summary>The copies of a larger one after which it keeps a few impossible rows instead.</summary>
    public int CopiesOfLargeTable { get; } = table.Count(6, 0, 1000);

    /// <summary>The share of the kernel's work for all scans of whole matrices, while they find nothing.</summary>
    public double MatrixScanShare { get; } = table.Factor(0.2, 0.001, 1000);

    /// <summary>The multiple of its work that such a scan earns by removing a value.</summary>
    public double MatrixScanReward { get; } = table.Factor(4, 0, 1000);

    /// <summary>The work that all those scans start with and can save up.</summary>
    public long MatrixScanReserve { get; } = table.Work(2_000_000);

    /// <summary>The members of sets as Booleans that weigh as much as one comparison of two listed elements.</summary>
    public int MembersPerComparison { get; } = table.Count(30, 0, 1_000_000);

    /// <summary>The size from which a clique of binary clauses becomes an at-most-one.</summary>
    public int SmallestAtMostOne { get; } = table.Count(8, 2, 1000);

    /// <summary>The terms up to which a sum explains for the sake of clause minimisation.</summary>
    public int LongestCheapSum { get; } = table.Count(20, 0, 100_000);

    /// <summary>The same for the positions of a lexicographic order.</summary>
    public int LongestCheapLex { get; } = table.Count(16, 0, 100_000);
}
