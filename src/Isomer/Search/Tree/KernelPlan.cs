using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>What a kernel loads.</summary>
/// <param name="Model">The run's model, perhaps restated and extended. Its variables keep their numbers.</param>
/// <param name="Extensions">They run once the model is loaded.</param>
internal sealed record KernelPlan(Model Model, params KernelExtension[] Extensions)
{
    /// <summary>Discarding constraints that only this kernel gets.</summary>
    public LateConstraints? OwnConstraints { get; init; }

    /// <summary>What the kernel of a thread loads. Only the first gets the analyses' propagators.</summary>
    public KernelPlan ForThread(int number) => number == 0 ? this : new KernelPlan(Model);
}
