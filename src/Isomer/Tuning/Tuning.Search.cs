namespace Isomer;

// This part has the values of the complete search.
internal sealed partial class Tuning
{
    /// <summary>The conflicts in the shortest run between restarts.</summary>
    public int RestartUnit { get; } = table.Count(100, 1, 1_000_000);

    /// <summary>By how much the runs of a turn that learns clearly less than another are cut.</summary>
    public int LaggingRunsPerRun { get; } = table.Count(6, 1, 1000);

    /// <summary>The conflicts below which they are not cut.</summary>
    public int ShortestLaggingRun { get; } = table.Count(30, 1, 10_000);

    /// <summary>The conflicts after which root probing begins.</summary>
    public int ConflictsBeforeProbing { get; } = table.Count(1000, 0, int.MaxValue);

    /// <summary>The kernel's work that pays for one unit of root probing.</summary>
    public int WorkPerUnitOfProbing { get; } = table.Count(20, 1, 10_000);

    /// <summary>The work without a smaller gap that halves the share of core-guided search.</summary>
    public long CorePatience { get; } = table.Work(10_000_000);

    /// <summary>The factor on its share that core-guided search adds by closing the whole gap.</summary>
    public double CoreReward { get; } = table.Factor(8, 0, 1000);

    /// <summary>The least factor on the share of core-guided search.</summary>
    public double LeastCoreShare { get; } = table.Factor(0.12, 0.001, 1);
}
