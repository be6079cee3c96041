namespace Isomer;

// This part has the workers' shares, beside the kernel's 1, and the lengths of their turns.
internal sealed partial class Tuning
{
    /// <summary>The first turns are short, so that an easy problem does not wait for the wrong worker.</summary>
    public long ShortestTurn { get; } = table.Work(20_000, max: 2_000_000);

    /// <summary>Later turns grow up to this, to spare the caches.</summary>
    public long LongestTurn { get; } = table.Work(2_000_000);

    /// <summary>What a worker that builds a kernel is charged in advance for each constraint.</summary>
    public long WorkToPostAConstraint { get; } = table.Work(100, min: 0, max: 1_000_000);

    /// <summary>
    /// What the general heuristics are charged on top, so that the kernel solves an easy model without them.
    /// </summary>
    public long KernelHeadStart { get; } = table.Work(1_000_000, min: 0);

    /// <summary>
    /// So many such head starts are added for sub-models, and for local search without a long permutation.
    /// </summary>
    public int HeadStartsBeforeHeuristics { get; } = table.Count(35, 0, 10_000);

    /// <summary>A factor on that wait on the first of several threads, where another thread does not wait.</summary>
    public double WaitOfFirstThread { get; } = table.Factor(3, 0, 1000);

    /// <summary>A factor on the share of the workers that a thread is there for, if it has no other job.</summary>
    public double SpecialistWeight { get; } = table.Factor(4, 0.01, 1000);

    /// <summary>From so many free threads on, some do nothing but divide the search tree.</summary>
    public int FewestThreadsToDivide { get; } = table.Count(7, 5, 1000);

    /// <summary>The conflicts in a cube after which it may be split for a kernel that waits.</summary>
    public int ConflictsBeforeSplit { get; } = table.Count(300, 0, 1_000_000);

    /// <summary>The simplex method all but runs alone on a linear program.</summary>
    public double SimplexShare { get; } = table.Factor(1000, 0.001, 1e6);

    public double CoreShare { get; } = table.Factor(0.25, 0.001, 100);

    /// <summary>The share of arc consistency on a model of binary tables.</summary>
    public double MacShare { get; } = table.Factor(5, 0.001, 100);

    /// <summary>The share of the detection of symmetry, and so the most that a model without any can lose.</summary>
    public double SymmetryShare { get; } = table.Factor(0.04, 0.001, 100);
}
