namespace Isomer;

// This part has the values of listing solutions.
internal sealed partial class Tuning
{
    /// <summary>The solutions after which a listing decides anew whether to learn. The first get clauses.</summary>
    public int SolutionsPerEpoch { get; } = table.Count(32, 1, 1_000_000);

    /// <summary>The solutions that keep their order, by clauses, if a fixed search is on hidden variables.</summary>
    public int SolutionsInHiddenOrder { get; } = table.Count(10_000, 0, 100_000_000);

    /// <summary>The multiple of an epoch's work with learning after which one without takes it up again.</summary>
    public double LossWithoutLearning { get; } = table.Factor(3, 0, 1_000_000);
}
