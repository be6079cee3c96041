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
}
