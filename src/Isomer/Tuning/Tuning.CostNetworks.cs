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
}
