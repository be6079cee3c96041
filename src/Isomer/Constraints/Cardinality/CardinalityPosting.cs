using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>
/// Posts the <see cref="CardinalityStages"/> of each global cardinality. They wait until all else is posted, since
/// they divide one share of the kernel's work among them, and use the literals that others have made.
/// </summary>
internal sealed class CardinalityPosting(Kernel kernel, Encoding encoding, Model model)
{
    private readonly Store store = kernel.Store;
    private readonly Tuning tuning = kernel.Tuning;
    private readonly List<Cardinality> cardinalities = [];

    public void Add(Cardinality cardinality)
    {
        // The sum of a single value, or of two that are all there is, is domain consistent by itself.
        var cover = new ValueIndex(cardinality.Values);
        bool isBinary = cover.Values.Length == 2 && cover.Covers(store, encoding.Views(cardinality.Operands));
        if (cover.Values.Length >= 2 && !isBinary) cardinalities.Add(cardinality);
    }

    public void Finish()
    {
        if (cardinalities.Count == 0) return;
        int[] uses = model.CountUses();
        if (model.Objective is { } objective) uses[objective.Cost.Variable]++;
        foreach (var cardinality in cardinalities) Post(cardinality, uses);
    }

    private void Post(Cardinality cardinality, int[] uses)
    {
        bool isRequested = cardinality.PrefersDomainPropagation;
        if (!isRequested && tuning.CardinalityWorkShare == 0) return;
        var operands = encoding.Views(cardinality.Operands);
        var cover = new ValueIndex(cardinality.Values);
        Affine[] counts =
        [
            .. cardinality.Values.Zip(cardinality.Counts)
                .DistinctBy(pair => pair.First).OrderBy(pair => pair.First).Select(pair => pair.Second),
        ];
        var views = encoding.Views(counts);
        var graph = new ValueGraph(store, cover.Values, Array.ConvertAll(operands, ChoicesOf));
        var flow = new ValueFlow(store, graph, views.Select(count => new LoadLimits(count, count)));
        var stages = new CardinalityStages(operands, views);

        if (graph.Size >= (long)tuning.FewestChoicesForIntervals * operands.Length)
            stages.AddIntervals(store, cover, NewThrottle);
        stages.Add(flow.FilterOperands, isRequested ? null : NewThrottle(graph.Size));
        // The bounds of a count that nothing else reads would earn runs, and gain nothing.
        int[] read = [.. Enumerable.Range(0, counts.Length).Where(IsRead)];
        long budget = tuning.CountFilteringEffort * graph.Size;
        if (read.Length > 0 && budget > 0) stages.Add(() => flow.FilterCounts(read, budget), NewThrottle(graph.Size));
        kernel.Add(stages);

        bool IsRead(int value) => !counts[value].IsConstant && uses[counts[value].Variable] > 1;

        (long, Lit)[] ChoicesOf(View x)
        {
            bool isByValue = isRequested || (store.Size(x.Var) <= tuning.LargestEagerDomain && store.IsEncoded(x.Var));
            return cover.ChoicesOf(kernel, x, mostOutside: isByValue ? tuning.LargestEagerDomain : 0);
        }
    }

    private Throttle NewThrottle(long costOfRun)
    {
        var policy = new ThrottlePolicy(tuning.CardinalityReward, 4 * tuning.CardinalityReward)
        {
            WorkShare = tuning.CardinalityWorkShare / cardinalities.Count,
            Reserve = 1 + (tuning.ThrottleFirstRuns * costOfRun),
            SkipsAtRoot = true,
        };
        return new Throttle(store, tuning, policy);
    }
}
