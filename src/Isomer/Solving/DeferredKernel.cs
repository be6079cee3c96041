using Isomer.Search;

namespace Isomer.Solving;

/// <summary>A kernel that is built only at its first turn, as workers with a larger share may well finish before that.</summary>
internal sealed class DeferredKernel(SearchSetup setup, Func<SearchSetup, TreeSearch> build) : IWorker
{
    private const long WorkToPostAConstraint = 100;

    private TreeSearch? kernel;

    public double Share => setup.KernelShare;

    public long Work => (WorkToPostAConstraint * setup.Model.Constraints.Length) + (kernel?.Work ?? 0);

    public SearchOutcome Run(long budget) => (kernel ??= build(setup)).Run(budget);
}
