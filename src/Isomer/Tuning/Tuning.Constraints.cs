namespace Isomer;

// This part has the values of presolve, posting and the propagators.
internal sealed partial class Tuning
{
    /// <summary>The runs that edge finding earns by pruning.</summary>
    public double EdgeFindingReward { get; } = table.Factor(4, 0, 1000);

    /// <summary>The runs that the search for Hall intervals earns by pruning.</summary>
    public double HallIntervalReward { get; } = table.Factor(4, 0, 1000);

    /// <summary>The runs that the reachability check of a circuit earns by pruning.</summary>
    public double ReachabilityReward { get; } = table.Factor(5, 0, 1000);

    /// <summary>The rounds after which presolve stops although domains still shrink.</summary>
    public int PresolveRounds { get; } = table.Count(8, 1, 1000);

    /// <summary>The same while it still finds bounds for variables that had none.</summary>
    public int PresolveBoundingRounds { get; } = table.Count(200, 200, 10_000);

    /// <summary>The pairs of operands up to which a division becomes a table.</summary>
    public int MostTabulatedDivisions { get; } = table.Count(256, 0, 100_000);

    /// <summary>The pairs of operands up to which a power becomes a table.</summary>
    public int MostTabulatedPowers { get; } = table.Count(10_000, 0, 100_000);

    /// <summary>The domain size below which presolve counts the values of distinct variables.</summary>
    public int LargestPigeonholeDomain { get; } = table.Count(64, 0, 10_000);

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
}
