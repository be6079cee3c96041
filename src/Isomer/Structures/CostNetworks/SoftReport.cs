using Isomer.Modeling;
using Isomer.Search;

namespace Isomer.Structures.CostNetworks;

/// <summary>What the log and the statistics say of a recovered network.</summary>
internal sealed class SoftReport(SearchContext context, RecoveredNetwork recovered, CostNetwork merged)
{
    private ObjectiveValue? rootBound;

    public bool HasRootBound => rootBound is not null;

    /// <summary>The nodes of the network's own search.</summary>
    public long? Nodes { get; set; }

    public BoundPropagator? Propagator { get; set; }

    public void Announce()
    {
        string extent = recovered.IsWholeModel
            ? "the whole model"
            : $"part of the model; {recovered.Rest.Length} terms of the objective stay outside";
        context.Log?.Invoke(
            $"cost function network: {merged.Sizes.Length} variables of up to {merged.Sizes.Max()} values, "
            + $"{CountOfArity(1)} unary, {CountOfArity(2)} binary and {CountOfArity(3)} ternary functions; {extent}");
    }

    public IEnumerable<(string Name, object? Value)> Statistics() =>
    [
        ("softVariables", merged.Sizes.Length),
        ("softFunctions", merged.Functions.Length),
        ("softRootBound", rootBound),
        ("softNodes", Nodes),
        ("softFailures", Propagator?.Failures),
        ("softPrunings", Propagator?.Prunings),
        ("softSkippedRuns", Propagator?.SkippedRuns),
    ];

    /// <summary>Takes a bound on the network's cost, unless there already is one.</summary>
    public void SetRootBound(long networkCost)
    {
        if (HasRootBound) return;
        rootBound = context.Model.Objective!.ValueOfCost(recovered.CostOf(networkCost, context.Model));
        context.Log?.Invoke($"the network bounds the objective by {rootBound} at the root");
    }

    private int CountOfArity(int arity) => merged.Functions.Count(function => function.Scope.Length == arity);
}
