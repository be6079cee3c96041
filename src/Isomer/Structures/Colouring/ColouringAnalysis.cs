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
    private readonly ColouringCounters counters = new();

    private ColouringAnalysis(
        SearchContext context, BinaryOptions options, NotEqualNetwork network, ColourCount? count)
    {
        this.context = context;
        this.options = options;
        this.network = network;
        this.count = count;
        Misfit = FindMisfit();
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
    public (int[] Variables, int[] Clique, long[][] Classes) Interchangeability =>
        (network.Variables, Array.ConvertAll(GreedyClique, vertex => network.Variables[vertex]), Classes);

    private int[] GreedyClique => field ??= network.Graph.GrowClique([]);

    /// <summary>Whether the network is too little of the model for searches on the graph to matter.</summary>
    private bool IsMinorPart =>
        Misfit is not null && count is null && network.Others.Length > network.Graph.EdgeCount / 10;

    private long[][] Classes => field ??= InterchangeableValues.Find(context.Model, network, count);

    public static ColouringAnalysis? Of(SearchContext context, BinaryOptions options)
    {
        // Listing solutions without the kernel has to vary the shown variables that no constraint mentions, too.
        bool isRequested = options.Algorithm == Algorithm.Dominance;
        int[] loners = isRequested && context.IsEnumerating
            ? [.. context.Model.Shown.Where(variable => context.Index.OccurrencesOf(variable).IsEmpty)]
            : [];
        var network = NotEqualNetwork.Recover(context.Model, _ => true, loners, isRequested ? null : context.Tuning);
        if (WithCount(context, options, network) is { } counted) return counted;
        if (network is null) return null;
        var analysis = new ColouringAnalysis(context, options, network, null);
        bool addsNothing = analysis.IsMinorPart && analysis.Classes.Length == 0 && analysis.HasOnlyStatedCliques();
        return addsNothing && !isRequested ? null : analysis;
    }

    /// <summary>The searches on a graph that the model writes as a matrix of Booleans, if it does.</summary>
    public static Contribution? OnBooleans(SearchContext context, BinaryOptions options)
    {
        var model = context.Model;
        var sum = FlagSum.Recognise(model);
        bool mayBeColouring = model.Objective is null ? model.Domains.Skip(1).All(x => x.IsBoolean) : sum is not null;
        if (!mayBeColouring || AssignmentMatrix.Recognise(model) is not { } network) return null;
        ColourCount? count = null;
        if (sum is not null)
        {
            if (!sum.CouldCount(network.Palette.Length) || network.CountedBy(sum) is not { } counted) return null;
            (network, count) = counted;
        }
        var graph = network.Problem.Graph;
        context.Log?.Invoke($"not-equal network: {graph.Order} rows of Booleans, {graph.EdgeCount} edges, "
            + $"{network.Palette.Length} values{(count is null ? "" : "; the objective counts its values")}");
        var team = new ColouringTeam(context, options, network, count, new ColouringCounters());
        return team.Join(new Contribution { Statistics = team.Statistics }, isWholeModel: network.IsWholeModel);
    }

    /// <summary>The paper's search in place of the kernel.</summary>
    public Contribution PlainSearch()
    {
        LogNetwork();
        var team = new ColouringTeam(context, options, network, count, counters);
        return new Contribution { Workers = [team.PlainSearch()], ReplacesKernel = true, Statistics = team.Statistics };
    }

    /// <summary>Cliques, value precedence and dominance pruning for the kernel, and searches on the graph.</summary>
    public Contribution Contribute(bool hasWorkers)
    {
        LogNetwork();
        bool hasEdges = network.Graph.EdgeCount > 0;
        var byFlags = hasWorkers && count is null ? TeamForFlags() : null;
        var team = byFlags ?? new ColouringTeam(context, options, network, count, counters);
        var contribution = new Contribution
        {
            Restatement = CliqueCover.Restate(context.Model, network, context.Tuning),
            Discarding = context.IsEnumerating || context.IsFirstSolutionGuided ? null : ValuePrecedence(),
            Implied = hasEdges && !network.HasCutLists ? _ => PostDominancePruning : null,
            Statistics = team.Statistics,
        };
        bool paysForWorkers = hasWorkers && hasEdges && (byFlags is not null || !IsMinorPart);
        return paysForWorkers ? team.Join(contribution, isWholeModel: Misfit is null) : contribution;
    }

    /// <summary>
    /// The analysis of the variables whose colours the objective counts, if there is an edge at one of them or their
    /// values are interchangeable. It takes the network on all variables.
    /// </summary>
    private static ColouringAnalysis? WithCount(SearchContext context, BinaryOptions options, NotEqualNetwork? network)
    {
        var model = context.Model;
        if (ColourCount.Recognise(model) is not { } count) return null;
        bool isRequested = options.Algorithm == Algorithm.Dominance;
        bool areLikeColours = count.Linked.All(x => model.Domains[x].Count <= Math.Max(count.Linked.Length, 64));
        int[] vertices = network?.Variables ?? [];
        int[] isolated = areLikeColours ? [.. count.Linked.Except(vertices)] : [];
        if (!isRequested && isolated.Length == 0 && !count.Linked.Intersect(vertices).Any()) return null;
        if (isolated.Length > 0 || !vertices.All(count.Counted.Contains))
        {
            var budget = isRequested ? null : context.Tuning;
            int[] kept = areLikeColours ? count.Linked : [];
            network = NotEqualNetwork.Recover(model, count.Counted.Contains, kept, budget);
        }
        if (network is null) return null;
        var analysis = new ColouringAnalysis(context, options, network, count);
        return isRequested || count.Linked.Any(network.HasEdgeAt) || analysis.Classes.Length > 0 ? analysis : null;
    }

    /// <summary>The team for an objective whose flags turn out to count the colours.</summary>
    private ColouringTeam? TeamForFlags()
    {
        if (network.HasCutLists || FlagSum.Recognise(context.Model) is not { } sum) return null;
        if (!sum.CouldCount(network.Palette.Length)) return null;
        if (ChoiceNetwork.Of(context.Model, network).CountedBy(sum) is not var (counted, colours)) return null;
        context.Log?.Invoke("the flags of the objective count the values of the not-equal network");
        return new ColouringTeam(context, options, counted, colours, counters);
    }

    /// <summary>Whether each component is a single constraint, whose propagator then knows all that there is.</summary>
    private bool HasOnlyStatedCliques()
    {
        var model = context.Model;
        var cliques = model.Constraints.Select(constraint => NotEqualNetwork.KeptApart(constraint, model));
        return cliques.Where(clique => clique.Length > 1).Sum(clique => (long)clique.Length) == network.Graph.Order;
    }

    private void LogNetwork()
    {
        string objective = count is null ? ""
            : count.CountsDistinctValues ? "; the objective counts its values"
            : "; the objective is its highest value";
        context.Log?.Invoke($"not-equal network: {network.Graph.Order} variables, {network.Graph.EdgeCount} edges, "
            + $"{network.Palette.Length} values{objective}");
    }

    private void PostDominancePruning(Kernel kernel, Encoding encoding)
    {
        double share = IsMinorPart ? context.Tuning.MinorDominanceWorkShare : context.Tuning.DominanceWorkShare;
        var views = Array.ConvertAll(network.Variables, encoding.View);
        kernel.Add(new DominancePruning(kernel, network, views, share, counters));
    }

    private DiscardingRule? ValuePrecedence()
    {
        long[][] classes = Classes;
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
