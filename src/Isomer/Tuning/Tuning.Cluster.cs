namespace Isomer;

// This part has the values of the tasks of a cluster.
internal sealed partial class Tuning
{
    /// <summary>The search of the whole model before the first split, unless it is still finding solutions.</summary>
    public long RootWork { get; } = table.Work(100_000_000);

    /// <summary>A cube is split after this much work for each split above it, and once as much again.</summary>
    public long CubeWork { get; } = table.Work(1_500_000_000);

    /// <summary>Into how many cubes the whole model is split, unless the user says.</summary>
    public int FirstCubes { get; } = table.Count(16, 2, 100_000);

    /// <summary>Into how many a cube is split that has turned out to be hard.</summary>
    public int CubesPerSplit { get; } = table.Count(6, 2, 1000);

    /// <summary>The search that tells a split which variables take part in conflicts.</summary>
    public long SplitProbingWork { get; } = table.Work(10_000_000, min: 0);

    /// <summary>How many of those variables a split tries out at each node.</summary>
    public int SplitCandidates { get; } = table.Count(8, 1, 1000);

    /// <summary>What is left of a variable's weight each time that a cube halves it.</summary>
    public double SplitFading { get; } = table.Factor(0.25, 0.01, 1);

    /// <summary>The work after which a split stops trying out. At twice as much it makes no more cubes.</summary>
    public long SplitLookaheadWork { get; } = table.Work(500_000_000);

    /// <summary>Whether a split leaves out cubes that a symmetry maps to others.</summary>
    public bool SplitsBySymmetry { get; } = table.Switch(true);

    /// <summary>Orbital branching makes lopsided cubes, which a smaller group does not make up for.</summary>
    public int FewestSplitSymmetries { get; } = table.Count(1000, 2, 1_000_000_000);

    /// <summary>One of so many tasks searches the whole model.</summary>
    public int TasksPerWholeSearch { get; } = table.Count(6, 2, 100_000);

    public int MostWholeSearches { get; } = table.Count(4, 0, 1000);

    /// <summary>What fewer tasks spend on the whole model, as a share of their work on cubes.</summary>
    public double WholeSearchShare { get; } = table.Factor(0.1, 0, 1);

    /// <summary>The length of such a search, unless it is still finding solutions.</summary>
    public long WholeSearchWork { get; } = table.Work(500_000_000);
}
