using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>What a kernel loads.</summary>
/// <param name="Model">The run's model, perhaps restated and extended. Its variables keep their numbers.</param>
/// <param name="Extensions">They run once the model is loaded, for each kernel and on its thread.</param>
internal sealed record KernelPlan(Model Model, params KernelExtension[] Extensions)
{
    // Renaming values and permuting variables each undo a little of the other.
    private const int MostGuidingRounds = 8;

    /// <summary>
    /// Discarding constraints on the variables of the run's model. All kernels discard by one order, so each may use
    /// what the others have learnt from them.
    /// </summary>
    public LateConstraints? Late { get; init; }

    /// <summary>The value precedence that the model has been extended by, if any.</summary>
    public ValuePrecedence? Precedence { get; init; }

    /// <summary>Whether a kernel ends its turn at each solution, for another worker to improve on it.</summary>
    public bool PausesAtSolutions { get; init; }

    /// <summary>
    /// The values that a kernel is to lean toward, for a solution that was found elsewhere and that it may discard.
    /// </summary>
    public long[] Guide(long[] solution)
    {
        for (int round = 0; round < MostGuidingRounds; round++)
        {
            long[] renamed = Precedence?.Rename(solution) ?? solution;
            solution = Late?.LeaderOf(renamed) ?? renamed;
            if (solution == renamed || Precedence is null) break;
        }
        return solution;
    }
}
