namespace Isomer;

// This part has the values of the methods for not-equal and binary networks.
internal sealed partial class Tuning
{
    /// <summary>The share of the kernel's work that dominance pruning may take without success.</summary>
    public double DominanceWorkShare { get; } = table.Factor(0.02, 0.001, 10);

    /// <summary>The searches that dominance pruning earns by removing values.</summary>
    public double DominanceReward { get; } = table.Factor(6, 0, 1000);
}
