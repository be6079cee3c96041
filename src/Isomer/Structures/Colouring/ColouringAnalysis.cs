using Isomer.Collections;
using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Modeling;
using Isomer.Search;

namespace Isomer.Structures.Colouring;

/// <summary>Finds a model's not-equal network and puts it to use, in the kernel and in workers of its own.</summary>
internal sealed class ColouringAnalysis
{
    private readonly SearchContext context;
    private readonly BinaryOptions options;
    private readonly NotEqualNetwork network;
    private readonly ColourCount? count;
    private readonly ColouringGap gap;
    private readonly ColouringCounters counters = new();

    private ColouringAnalysis(SearchContext context, BinaryOptions options, NotEqualNetwork network, ColourCount? count)
    {
        (this.context, this.options, this.network, this.count) = (context, options, network, count);
        gap = new ColouringGap(context, network, count);
        Misfit = FindMisfit();
        string objective = count is null ? ""
            : count.CountsDistinctValues ? "; the objective counts its values"
            : "; the objective is its highest value";
        context.Log?.Invoke($"not-equal network: {network.Graph.Order} variables, {network.Graph.EdgeCount} edges, "
            + $"{network.Palette.Length} values{objective}");
    }

    /// <summary>Why the network is not the whole model, or null if it is.</summary>
    public string? Misfit { get; }

    /// <summary>Why colourings, although the network is the whole model, do not stand for all its solutions; or null.</summary>
    public string? Obstacle =>
        network.HasCutLists && context.IsEnumerating ? "its domains are too large to list all solutions"
        : count is not null && !InterchangeableValues.FollowsTheColours(context.Model, network, count)
            ? "its objective is tied to more than the colours"
        : null;

    private int[] GreedyClique => field ??= network.Graph.GrowClique([]);

    public static ColouringAnalysis? Of(SearchContext context, BinaryOptions options)
    {
        // Listing solutions without the kernel has to vary the shown variables that no constraint mentions, too.
        int[] loners = options.Algorithm == Algorithm.Dominance && context.IsEnumerating
            ? [.. context.Model.Shown.Except(Constrained(context.Model))]
            : [];
        if (NotEqualNetwork.Recover(context.Model, _ => true, loners) is not { } network) return null;
        var count = ColourCount.Recognise(context.Model);
        if (count is null || network.Variables.All(count.Counted.Contains)) return new(context, options, network, count);
        return NotEqualNetwork.Recover(context.Model, count.Counted.Contains) is { } counted
            ? new(context, options, counted, count)
            : new(context, options, network, null);
    }

    /// <summary>The paper's search in place of the kernel.</summary>
    public Contribution PlainSearch()
    {
        var offer = new WorkerOffer(WorkerKind.ExactColouring, () => new PlainDominanceWorker(context, gap, options, counters))
        {
            // It was asked for in place of the annotated search, so there is no solution to wait for.
            NeverWaits = true,
        };
        return new Contribution { Workers = [offer], ReplacesKernel = true, Statistics = Statistics };
    }

    /// <summary>Cliques, value precedence and dominance pruning.</summary>
    public Contribution ForKernel() => new()
    {
        Restatement = CliqueCover.Restate(context.Model, network),
        Discarding = context.IsEnumerating || context.IsFirstSolutionGuided ? null : ValuePrecedence(),
        Implied = network.HasCutLists ? null : _ => PostDominancePruning,
        Statistics = Statistics,
    };

    /// <summary>Adds the searches on the graph, if it is enough of the model for them to matter.</summary>
    public Contribution WithWorkers(Contribution contribution)
    {
        bool isMinorPart = Misfit is not null && count is null && network.Others.Length > network.Graph.EdgeCount / 10;
        if (context.IsEnumerating || isMinorPart) return contribution;
        gap.ReportClique(GreedyClique);
        gap.WithholdsColourings = context.IsFirstSolutionGuided && !gap.IsMinimising;
        bool coversModel = Misfit is null && !gap.WithholdsColourings;

        var tuning = context.Tuning;
        List<WorkerOffer> workers =
        [
            new(WorkerKind.ExactColouring, () => new ExactWorker(gap, fromBelow: false, options, counters)),
            new(WorkerKind.CliqueSearch, () => new CliqueWorker(gap, tuning)),
        ];
        if (gap.IsMinimising)
            workers.Add(new(WorkerKind.ColouringFromBelow, () => new ExactWorker(gap, fromBelow: true, options, counters)));
        if (coversModel)
        {
            var random = new SplitMix(context.Seed);
            workers.Add(new(WorkerKind.ConflictTabu, () => new TabuWorker(gap, tuning, graph => new ConflictTabu(graph, random))));
            workers.Add(new(WorkerKind.PartialTabu, () => new TabuWorker(gap, tuning, graph => new PartialTabu(graph, random))));
        }

        double weight = Misfit is not null ? tuning.MixedNetworkWeight : coversModel ? tuning.PureNetworkWeight : 1;
        return contribution with
        {
            Workers = [.. workers.Select(offer => offer with { Weight = weight, NeverWaits = gap.WithholdsColourings })],
            CoversModel = coversModel,
        };
    }

    private static IEnumerable<int> Constrained(Model model)
    {
        List<int> scope = [];
        return model.Constraints.SelectMany(constraint =>
        {
            constraint.CollectVariables(scope);
            return scope;
        });
    }

    private IEnumerable<(string Name, object? Value)> Statistics() =>
    [
        ("networkVertices", network.Graph.Order),
        ("networkEdges", network.Graph.EdgeCount),
        ("networkClique", gap.Clique.Length),
        ("colouringNodes", counters.Nodes),
        ("dominatedValues", counters.DominatedValues),
    ];

    private void PostDominancePruning(Kernel kernel, Encoding encoding) =>
        kernel.Add(new DominancePruning(kernel, network, Array.ConvertAll(network.Variables, encoding.View), counters));

    private DiscardingRule? ValuePrecedence()
    {
        long[][] classes = InterchangeableValues.Find(context.Model, network, count);
        if (classes.Length == 0) return null;
        var graph = network.Graph;
        var byDegree = Enumerable.Range(0, graph.Order).OrderByDescending(vertex => graph.Neighbours[vertex].Length);
        int[] order = [.. GreedyClique.Union(byDegree).Select(vertex => network.Variables[vertex])];
        context.Log?.Invoke($"classes of interchangeable values: {string.Join(", ", classes.Select(values => IntSet.Of(values)))}");
        return new DiscardingRule
        {
            InEveryKernel = extended =>
            {
                InterchangeableValues.Break(context.Model, extended, classes, order);
                return null;
            },
        };
    }

    private string? FindMisfit()
    {
        var model = context.Model;
        if (model.Objective is { Cost.IsConstant: false } && count is null) return "its objective does not count colours";
        HashSet<int> differences =
            [.. network.Others.Select(other => NotEqualNetwork.NonZeroDifference(other, model)?.Difference).OfType<int>()];
        int others = network.Others.Count(constraint => count?.Definition.Contains(constraint) != true && !OnlyKeepsApart(constraint));
        return others == 0 ? null : $"{others} of its constraints are not of the form x != y";

        bool OnlyKeepsApart(Constraint constraint) => NotEqualNetwork.NonZeroDifference(constraint, model) is var (d, x, y)
            ? AllowsAllButZero(d, LeastDifference(x, y), -LeastDifference(y, x))
            : constraint is Maximum { Operands: [var plus, var minus], Result: var size } && plus == -minus
            && differences.Contains(plus.Variable)
                && size == Affine.Of(size.Variable) && AllowsAllButZero(size.Variable, 0, Bound.Max(model.Max(plus), model.Max(minus)));

        Bound LeastDifference(int x, int y) =>
            model.Domains[y].Max.IsAbsent ? Bound.MinusInfinity : model.Domains[x].Min.Shift(-model.Domains[y].Max.Value);

        bool AllowsAllButZero(int variable, Bound min, Bound max) =>
            !network.HasCutLists && !network.Variables.Contains(variable)
                && IntSet.Range(min, max).Without(0).IsSubsetOf(model.Domains[variable]);
    }
}
