namespace Isomer;

// This part has the values of the constraints on graphs.
internal sealed partial class Tuning
{
    /// <summary>The runs that a search for dominators earns by pruning.</summary>
    public double DominatorReward { get; } = table.Factor(4, 0, 1000);

    /// <summary>The runs that the bound on a subgraph's weight earns by pruning.</summary>
    public double GraphWeightReward { get; } = table.Factor(4, 0, 1000);

    /// <summary>The sums over one graph that get such a bound.</summary>
    public int MostWeightBounds { get; } = table.Count(6, 0, 1000);
}
