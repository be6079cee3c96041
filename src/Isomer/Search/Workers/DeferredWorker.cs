using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>A worker that is built only at its first turn, as the others may well finish before that.</summary>
/// <param name="model">The model, whose size says what building costs.</param>
/// <param name="firstShare">Its share until then.</param>
/// <param name="build">Builds it.</param>
internal sealed class DeferredWorker(Model model, Func<double> firstShare, Func<IWorker> build) : IWorker
{
    private const long WorkToPostAConstraint = 100;

    private IWorker? worker;

    /// <summary>Work that it is charged with from the start, which delays its first turn further.</summary>
    public long Handicap { get; init; }

    public double Share => worker?.Share ?? firstShare();

    public long Work => Handicap + (WorkToPostAConstraint * model.Constraints.Length) + (worker?.Work ?? 0);

    public SearchOutcome Run(long budget) => (worker ??= build()).Run(budget);
}
