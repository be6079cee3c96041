using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Isomer.Modeling;
using Isomer.Search;

namespace Isomer.Structures.CostNetworks;

/// <summary>What the log and the statistics say of a recovered network. Any thread may use it.</summary>
internal sealed class SoftReport(SearchContext context, RecoveredNetwork recovered, CostNetwork merged)
{
    private readonly ConcurrentQueue<BoundPropagator> propagators = [];
    private readonly ConcurrentQueue<IHeuristic> heuristics = [];
    private volatile SearchCounts? counts;
    private StrongBox<ObjectiveValue>? rootBound;

    /// <summary>Whether a statistic shows that dolls or clusters were searched.</summary>
    public static bool TellsOfSubproblems((string Name, object? Value) statistic) =>
        statistic is ("softDollNodes" or "softClusterNodes", > 0L);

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
        ("softRootBound", rootBound?.Value),
        ("softNodes", counts?.Nodes),
        ("softDollNodes", counts?.DollNodes),
        ("softClusterNodes", counts?.ClusterNodes),
        ("softMoves", Sum(heuristics, search => search.Moves)),
        ("softBounds", propagators.IsEmpty ? null : propagators.Count),
        ("softFailures", Sum(propagators, propagator => propagator.Failures)),
        ("softPrunings", Sum(propagators, propagator => propagator.Prunings)),
        ("softSkippedRuns", Sum(propagators, propagator => propagator.SkippedRuns)),
    ];

    public void Add(BoundPropagator propagator) => propagators.Enqueue(propagator);

    public void Add(IHeuristic search) => heuristics.Enqueue(search);

    /// <summary>Takes the counts of a solver, on its own thread.</summary>
    public void Record(NetworkSolver solver)
    {
        counts = new SearchCounts(Nodes<IExactSearch>() ?? 0, Nodes<RussianDollSearch>(), Nodes<DecomposedSearch>());
        if (rootBound is null && solver.RootBound is { } bound) SetRootBound(bound);

        long? Nodes<T>() where T : IExactSearch => Sum(solver.Searches.OfType<T>(), search => search.Nodes);
    }

    /// <summary>Takes a bound on the network's cost, unless there already is one.</summary>
    public void SetRootBound(long networkCost)
    {
        var bound = context.Model.Objective!.ValueOfCost(recovered.CostOf(networkCost, context.Model));
        if (Interlocked.CompareExchange(ref rootBound, new(bound), null) is null)
            context.Log?.Invoke($"the network bounds the objective by {bound} at the root");
    }

    private static long? Sum<T>(IEnumerable<T> items, Func<T, long> count) => items.Any() ? items.Sum(count) : null;

    private int CountOfArity(int arity) => merged.Functions.Count(function => function.Scope.Length == arity);

    private sealed record SearchCounts(long Nodes, long? DollNodes, long? ClusterNodes);
}
