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

    private ColouringAnalysis(
        SearchContext context, BinaryOptions options, NotEqualNetwork network, ColourCount? count)
    {
        this.context = context;
        this.options = options;
        this.network = network;
        this.count = count;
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

    /// <summary>
    /// Why colourings, although the network is the whole model, do not stand for all its solutions; or null.
    /// </summary>
    public string? Obstacle =>
        network.HasCutLists && context.IsEnumerating ? "its domains are too large to list all solutions"
        : count is not null && !InterchangeableValues.FollowsTheColours(context.Model, network, count)
            ? "its objective is tied to more than the colours"
        : null;

    /// <summary>The network's variables, those of a clique, and its classes of interchangeable values.</summary>
    public (int[] Variables, int[] Clique, long[][] Classes) Interchangeability => (
        network.Variables,
        Array.ConvertAll(GreedyClique, vertex => network.Variables[vertex]),
        InterchangeableValues.Find(context.Model, network, count));

    private int[] GreedyClique => field ??= network.Graph.GrowClique([]);

    public static ColouringAnalysis? Of(SearchContext context, BinaryOptions options)
    {
        // Listing solutions without the kernel has to vary the shown variables that no constraint mentions, too.
        int[] loners = options.Algorithm == Algorithm.Dominance && context.IsEnumerating
            ? [.. context.Model.Shown.Where(variable => context.Index.OccurrencesOf(variable).IsEmpty)]
            : [];
        var budget = options.Algorithm == Algorithm.Dominance ? null : context.Tuning;
        if (NotEqualNetwork.Recover(context.Model, _ => true, loners, budget) is not { } network) return null;
        var count = ColourCount.Recognise(context.Model);
        if (count is null || network.Variables.All(count.Counted.Contains))
            return new(context, options, network, count);
        return NotEqualNetwork.Recover(context.Model, count.Counted.Contains) is { } counted
            ? new(context, options, counted, count)
            : new(context, options, network, null);
    }

    /// <summary>The paper's search in place of the kernel.</summary>
    public Contribution PlainSearch()
    {
        IWorker Create() => new PlainDominanceWorker(context, gap, options, counters);
        var offer = new WorkerOffer("colouring", Create)
        {
            // It was asked for in place of the annotated search, so there is no solution to wait for.
            Start = Start.AtOnce,
        };
        return new Contribution { Workers = [offer], ReplacesKernel = true, Statistics = Statistics };
    }

    /// <summary>Cliques, value precedence and dominance pruning.</summary>
    public Contribution ForKernel() => new()
    {
        Restatement = CliqueCover.Restate(context.Model, network, context.Tuning),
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
            new("colouring", () => Exact(fromBelow: false)),
            new("cliques", () => new CliqueWorker(gap, tuning)),
        ];
        if (gap.IsMinimising) workers.Add(new("colouring from below", () => Exact(fromBelow: true)));
        if (coversModel)
        {
            var random = new SplitMix(context.Seed);
            workers.Add(new("TabuCol", () => Tabu(graph => new ConflictTabu(graph, random))));
            workers.Add(new("PartialCol", () => Tabu(graph => new PartialTabu(graph, tuning, random))));
        }

        double weight = Misfit is not null ? tuning.MixedNetworkWeight : coversModel ? tuning.PureNetworkWeight : 1;
        var start = gap.WithholdsColourings ? Start.AtOnce : Start.AfterGuidedSolution;
        var weighted = workers.Select(offer => offer with { Weight = weight, Start = start });
        return contribution with { Workers = [.. weighted], CoversModel = coversModel };

        ExactWorker Exact(bool fromBelow) => new(gap, fromBelow, options, counters);

        TabuWorker Tabu(Func<ListColouring, LocalSearch> create) => new(gap, tuning, create);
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
        int[] order = [.. GreedyClique.Union(network.Graph.ByDegree).Select(vertex => network.Variables[vertex])];
        var sets = classes.Select(values => IntSet.Of(values));
        context.Log?.Invoke($"classes of interchangeable values: {string.Join(", ", sets)}");
        return new DiscardingRule
        {
            Precedence = new(order, classes),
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
        if (model.Objective is { Cost.IsConstant: false } && count is null)
            return "its objective does not count colours";
        var equations = network.Others.Select(other => NotEqualNetwork.NonZeroDifference(other, model));
        HashSet<int> differences = [.. equations.Select(equation => equation?.Difference).OfType<int>()];
        int others = network.Others.Count(other => count?.Definition.Contains(other) != true && !OnlyKeepsApart(other));
        return others == 0 ? null : $"{others} of its constraints are not of the form x != y";

        // Flattening writes |x - y| > 0 as a difference and its absolute value, neither of which can be zero.
        bool OnlyKeepsApart(Constraint constraint)
        {
            if (NotEqualNetwork.NonZeroDifference(constraint, model) is var (difference, x, y))
                return AllowsAllButZero(difference, LeastDifference(x, y), -LeastDifference(y, x));
            if (constraint is not Maximum { Operands: [var plus, var minus], Result: var size }) return false;
            if (plus != -minus || !differences.Contains(plus.Variable) || size != Affine.Of(size.Variable))
                return false;
            return AllowsAllButZero(size.Variable, 0, Bound.Max(model.Max(plus), model.Max(minus)));
        }

        Bound LeastDifference(int x, int y)
        {
            var most = model.Domains[y].Max;
            return most.IsAbsent ? Bound.MinusInfinity : model.Domains[x].Min.Shift(-most.Value);
        }

        bool AllowsAllButZero(int variable, Bound min, Bound max) =>
            !network.HasCutLists
            && Array.BinarySearch(network.Variables, variable) < 0
            && IntSet.Range(min, max).Without(0).IsSubsetOf(model.Domains[variable]);
    }
}
