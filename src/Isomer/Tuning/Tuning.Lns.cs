namespace Isomer;

// This part has the values of large neighbourhood search.
internal sealed partial class Tuning
{
    /// <summary>The conflicts after which the kernel leaves a neighbourhood.</summary>
    public int ConflictsPerNeighbourhood { get; } = table.Count(100, 1, 1_000_000);

    /// <summary>The work in neighbourhoods, for each unit of the complete search, until they have gained.</summary>
    public double FirstLnsShare { get; } = table.Factor(0.5, 0, 100);

    /// <summary>The same just after a gain.</summary>
    public double LnsShareAfterGain { get; } = table.Factor(3, 0, 100);

    /// <summary>The same long after the last gain.</summary>
    public double LeastLnsShare { get; } = table.Factor(0.06, 0, 100);

    /// <summary>The work without a gain that halves the share.</summary>
    public long LnsPatience { get; } = table.Work(2_000_000);

    /// <summary>A factor on the share if the model asks for neighbourhoods.</summary>
    public double PrescribedLnsWeight { get; } = table.Factor(10, 0.1, 1000);

    /// <summary>
    /// The conflicts without getting deeper after which a greedy dive is given up. At 0 there are none.
    /// </summary>
    public int ConflictsPerGreedyDive { get; } = table.Count(50, 0, 1_000_000);

    /// <summary>The work after which a dive is given up at its next conflict.</summary>
    public long WorkOnGreedyDive { get; } = table.Work(60_000_000);

    /// <summary>The kernel's share while it dives.</summary>
    public double DivingShare { get; } = table.Factor(2, 0.01, 100);

    /// <summary>The widest domain of which a lookahead tries each value, and not each half.</summary>
    public int MostValuesLookedAt { get; } = table.Count(32, 1, 10_000);

    /// <summary>The work of a neighbourhood that gains nothing, beside about 1 for the one that gains most.</summary>
    public double ArmExploration { get; } = table.Factor(0.1, 0.001, 100);

    /// <summary>The share of the search on sub-models until it has gained. At 0 there is none.</summary>
    public double FirstSubModelShare { get; } = table.Factor(0.15, 0, 100);

    /// <summary>The work up to a gain that adds 1 to that share.</summary>
    public long WorkPerSubModelShare { get; } = table.Work(25_000_000);

    /// <summary>The most that it grows to.</summary>
    public double MostSubModelShare { get; } = table.Factor(8, 0.001, 100);

    /// <summary>What is left of it long after the last gain.</summary>
    public double LeastSubModelShare { get; } = table.Factor(0.05, 0.001, 100);

    /// <summary>The work on sub-models without a gain that halves their share.</summary>
    public long SubModelPatience { get; } = table.Work(2_000_000);

    /// <summary>What each constraint of the model adds to that, as a try takes longer in a larger one.</summary>
    public long SubModelWaitPerConstraint { get; } = table.Work(500, min: 0, max: 1_000_000);

    /// <summary>The part of the work up to the last gain that adds to it.</summary>
    public double SubModelPatienceGrowth { get; } = table.Factor(0.5, 0, 100);

    /// <summary>The conflicts without a solution after which a sub-model is left.</summary>
    public int ConflictsPerSubModel { get; } = table.Count(100, 1, 1_000_000);

    /// <summary>The work after which a sub-model is left in any case, unless it was dear to set up.</summary>
    public long WorkOnSubModel { get; } = table.Work(1_000_000);

    /// <summary>
    /// How often a decision is freed without a gain before the search perturbs a solution of the pool.
    /// </summary>
    public double SweepsBeforeEscape { get; } = table.Factor(20, 0.1, 1e9);

    /// <summary>Whether some sub-models are searched by branch and cut.</summary>
    public bool SubModelsUseLp { get; } = table.Switch(true);

    /// <summary>The share of the tabu search on a shop while it gains. At 0 there is none.</summary>
    public double ShopShare { get; } = table.Factor(10, 0, 1000);

    /// <summary>Its work without a gain, for each pair of operations, that halves that share.</summary>
    public long ShopWaitPerPair { get; } = table.Work(1000, min: 0, max: 1_000_000);

    /// <summary>The steps for which a pair of operations may not be swapped back, at least and half at most.</summary>
    public int ShopTenure { get; } = table.Count(5, 1, 1000);

    /// <summary>The steps without a gain that end one tabu search.</summary>
    public int ShopStepsWithoutGain { get; } = table.Count(10_000, 1, 100_000_000);

    /// <summary>The schedules between which new searches start.</summary>
    public int ShopEliteSize { get; } = table.Count(8, 2, 1000);
}
