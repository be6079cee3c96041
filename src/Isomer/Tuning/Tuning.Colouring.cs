namespace Isomer;

// This part has the values of the methods for not-equal and binary networks.
internal sealed partial class Tuning
{
    /// <summary>The share of each colouring worker if the network is the whole model.</summary>
    public double PureNetworkWeight { get; } = table.Factor(1 / 0.3, 0.001, 100);

    /// <summary>Their share beside other constraints.</summary>
    public double MixedNetworkWeight { get; } = table.Factor(0.125, 0.001, 100);

    /// <summary>The work without a larger clique that halves the share of the search for one.</summary>
    public long CliquePatience { get; } = table.Work(4_000_000);

    /// <summary>The work without a better colouring that halves the share of a tabu search.</summary>
    public long TabuPatience { get; } = table.Work(60_000_000);

    /// <summary>What is left of those shares in the end.</summary>
    public double LeastColouringShare { get; } = table.Factor(0.1, 0.001, 1);

    /// <summary>The share of the kernel's work that dominance pruning may take without success.</summary>
    public double DominanceWorkShare { get; } = table.Factor(0.02, 0.001, 10);

    /// <summary>The searches that dominance pruning earns by removing values.</summary>
    public double DominanceReward { get; } = table.Factor(6, 0, 1000);
}
