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

    /// <summary>A factor on that share for the memetic search. At 0 it is off, as are the next three.</summary>
    public double MemeticWeight { get; } = table.Factor(2, 0, 100);

    /// <summary>That for the tabu search on partial colourings.</summary>
    public double PartialTabuWeight { get; } = table.Factor(0.5, 0, 100);

    /// <summary>That for the search for Mycielski subgraphs.</summary>
    public double MycielskiWeight { get; } = table.Factor(1, 0, 100);

    /// <summary>That for the fractional chromatic number and the search for a cover by stable sets.</summary>
    public double FractionalWeight { get; } = table.Factor(1, 0, 100);

    /// <summary>The work that the other colouring workers each do before those last two are built.</summary>
    public long ColouringHeadStart { get; } = table.Work(100_000, 0);

    /// <summary>What each edge adds to it.</summary>
    public long HeadStartPerEdge { get; } = table.Work(20, 0, 10_000);

    /// <summary>The work without a larger clique that halves the share of the search for one.</summary>
    public long CliquePatience { get; } = table.Work(4_000_000);

    /// <summary>The work without a better colouring that halves the share of PartialCol.</summary>
    public long TabuPatience { get; } = table.Work(30_000_000);

    /// <summary>The same for the memetic search.</summary>
    public long MemeticPatience { get; } = table.Work(500_000_000);

    /// <summary>The work without an answer that halves an exact search's share while the gap is wide.</summary>
    public long ExactPatience { get; } = table.Work(10_000_000);

    /// <summary>The work without a higher bound that halves the share of column generation.</summary>
    public long FractionalPatience { get; } = table.Work(20_000_000);

    /// <summary>What is left of those shares in the end.</summary>
    public double LeastColouringShare { get; } = table.Factor(0.1, 0.001, 1);

    /// <summary>The work without a higher bound after which the search for Mycielski subgraphs ends.</summary>
    public long MycielskiPatience { get; } = table.Work(3_000_000);

    /// <summary>The share of the kernel's work that dominance pruning may take without success.</summary>
    public double DominanceWorkShare { get; } = table.Factor(0.02, 0.001, 10);

    /// <summary>That share if the network is a minor part of the model.</summary>
    public double MinorDominanceWorkShare { get; } = table.Factor(0.002, 0.0001, 10);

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

    /// <summary>The steps for each vertex of the first tabu searches within the memetic search.</summary>
    public int TabuStepsPerVertex { get; } = table.Count(5, 1, 1_000_000);

    /// <summary>How much longer the very first of them is.</summary>
    public double FirstTabuFactor { get; } = table.Factor(20, 1, 10_000);

    /// <summary>The generations after which the memetic search brings back an earlier colouring.</summary>
    public int GenerationsPerCycle { get; } = table.Count(10, 1, 1_000_000);

    /// <summary>The factor on the length of its tabu searches after each such cycle.</summary>
    public double TabuDecayPerCycle { get; } = table.Factor(0.995, 0.5, 1);

    /// <summary>The likeness of its two parents at which it starts again.</summary>
    public double ConvergedLikeness { get; } = table.Factor(0.99, 0.1, 1);

    /// <summary>The factor on the length of its tabu searches when it does.</summary>
    public double TabuGrowthPerRestart { get; } = table.Factor(1.3, 1, 10);

    /// <summary>The steps for each vertex of the tabu search by which column generation finds stable sets.</summary>
    public int PricingStepsPerVertex { get; } = table.Count(32, 1, 10_000);

    /// <summary>The most sets that it adds at a time.</summary>
    public int StableSetsPerRound { get; } = table.Count(200, 1, 10_000);

    /// <summary>The sharpness for each colour at which it ends. The bound then lacks about the inverse.</summary>
    public double SharpnessPerColour { get; } = table.Factor(100, 1, 1000);

    /// <summary>The sweeps of iterative scaling between two looks at all stable sets.</summary>
    public int ScalingSweeps { get; } = table.Count(8, 1, 1000);

    /// <summary>The most stable sets among which a cover is sought.</summary>
    public int MostStableSets { get; } = table.Count(300_000, 0, 1_000_000);

    /// <summary>How often a node of that search improves its weights, each time at twice the sharpness.</summary>
    public int ReweighingStages { get; } = table.Count(5, 0, 10);

    /// <summary>The work below a node after which it does so again, as a multiple of what that took.</summary>
    public double CoverWorkPerReweighing { get; } = table.Factor(1.5, 0, 1e6);

    /// <summary>The evaluations for each cell of its tables that compiling a model for MAC may take.</summary>
    public long MacEffortPerTableCell { get; } = table.Work(20, 0, 10_000);
}
