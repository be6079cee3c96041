namespace Isomer;

// This part has the values of the methods for not-equal and binary networks.
internal sealed partial class Tuning
{
    /// <summary>The edges that the not-equal network of any model may have.</summary>
    public int EdgesOfAnyNetwork { get; } = table.Count(20_000, 0, 10_000_000);

    /// <summary>What each operand of a disequality or an all_different adds to them.</summary>
    public int EdgesPerOperand { get; } = table.Count(64, 1, 10_000);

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

    /// <summary>The nodes of each search of dominance pruning.</summary>
    public int DominanceNodes { get; } = table.Count(100, 1, 1_000_000);

    /// <summary>The smallest clique of not-equal constraints that becomes an all_different.</summary>
    public int SmallestMergedClique { get; } = table.Count(4, 2, 1000);

    /// <summary>The edges at one vertex that may lie in no such clique before its others are skipped.</summary>
    public int CliqueCoverMisses { get; } = table.Count(3, 1, 1000);

    /// <summary>The work of the clique search's first look at each vertex.</summary>
    public long FirstCliqueWork { get; } = table.Work(20_000);

    /// <summary>The work of a look after which a vertex gets no longer one.</summary>
    public long LastCliqueWork { get; } = table.Work(5_000_000);

    /// <summary>The moves after which the tabu search on partial colourings adapts its tenure.</summary>
    public int PartialTabuWindow { get; } = table.Count(2000, 1, 1_000_000);

    /// <summary>The evaluations for each cell of its tables that compiling a model for MAC may take.</summary>
    public long MacEffortPerTableCell { get; } = table.Work(20, 0, 10_000);
}
