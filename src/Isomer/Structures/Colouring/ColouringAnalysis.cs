using Isomer.Collections;
using Isomer.Modeling;
using Isomer.Search;

namespace Isomer.Structures.Colouring;

/// <summary>Finds a model's not-equal network and puts it to use, in the kernel and in workers of its own.</summary>
internal sealed class ColouringAnalysis
{
    private const double KernelShareOnAPureNetwork = 0.3, KernelShareBesideOtherConstraints = 8;

    private readonly SearchSetup setup;
    private readonly BinaryOptions options;
    private readonly NotEqualNetwork network;
    private readonly ColourCount? count;
    private readonly ColouringGap gap;
    private readonly ColouringCounters counters = new();

    private ColouringAnalysis(SearchSetup setup, BinaryOptions options, NotEqualNetwork network, ColourCount? count)
    {
        (this.setup, this.options, this.network, this.count) = (setup, options, network, count);
        gap = new ColouringGap(setup, network, count);
        Misfit = FindMisfit();
        setup.Statistics.Add(() =>
        [
            ("networkVertices", network.Graph.Order), ("networkEdges", network.Graph.EdgeCount), ("networkClique", gap.Clique.Length),
            ("colouringNodes", counters.Nodes), ("dominatedValues", counters.DominatedValues),
        ]);
        string objective = count is null ? ""
            : count.CountsDistinctValues ? "; the objective counts its values"
            : "; the objective is its highest value";
        setup.Log?.Invoke($"not-equal network: {network.Graph.Order} variables, {network.Graph.EdgeCount} edges, "
            + $"{network.Palette.Length} values{objective}");
    }

    /// <summary>Why the network is not the whole model, or null if it is.</summary>
    public string? Misfit { get; }

    /// <summary>Why colourings, although the network is the whole model, do not stand for all its solutions; or null.</summary>
    public string? Obstacle =>
        network.HasCutLists && setup.IsEnumerating ? "its domains are too large to list all solutions"
        : count is not null && !InterchangeableValues.FollowsTheColours(setup.Model, network, count)
            ? "its objective is tied to more than the colours"
        : null;

    private int[] GreedyClique => field ??= network.Graph.GrowClique([]);

    public static ColouringAnalysis? Of(SearchSetup setup, BinaryOptions options)
    {
        // Listing solutions without the kernel has to vary the shown variables that no constraint mentions, too.
        int[] loners = options.Algorithm == Algorithm.Dominance && setup.IsEnumerating
            ? [.. setup.Model.Shown.Except(Constrained(setup.Model))]
            : [];
        if (NotEqualNetwork.Recover(setup.Model, _ => true, loners) is not { } network) return null;
        var count = ColourCount.Recognise(setup.Model);
        if (count is null || network.Variables.All(count.Counted.Contains)) return new(setup, options, network, count);
        return NotEqualNetwork.Recover(setup.Model, count.Counted.Contains) is { } counted
            ? new(setup, options, counted, count)
            : new(setup, options, network, null);
    }

    public void AddPlainSearch()
    {
        setup.Workers.Add(new PlainDominanceWorker(setup, gap, options, counters));
        setup.KernelShare = 0;
    }

    public void StrengthenKernel()
    {
        setup.KernelModel = setup.Model with { Constraints = CliqueCover.Restate(setup.Model, network) };
        if (!setup.IsEnumerating && !setup.IsFirstSolutionGuided) BreakInterchangeableValues();
        if (network.HasCutLists) return;
        setup.KernelExtensions.Add((kernel, encoding) =>
            kernel.Add(new DominancePruning(kernel, network, Array.ConvertAll(network.Variables, encoding.View), counters)));
    }

    public void AddWorkers()
    {
        if (setup.IsEnumerating || (Misfit is not null && count is null && network.Others.Length > network.Graph.EdgeCount / 10)) return;
        gap.ReportClique(GreedyClique);
        gap.WithholdsColourings = setup.IsFirstSolutionGuided && !gap.IsMinimising;
        List<IWorker> workers = [new ExactWorker(gap, fromBelow: false, options, counters), new CliqueWorker(gap)];
        if (gap.IsMinimising) workers.Add(new ExactWorker(gap, fromBelow: true, options, counters));
        if (Misfit is null && !gap.WithholdsColourings)
        {
            var random = new SplitMix(setup.Seed);
            workers.Add(new TabuWorker(gap, problem => new ConflictTabu(problem, random)));
            workers.Add(new TabuWorker(gap, problem => new PartialTabu(problem, random)));
        }
        bool waits = setup.IsFirstSolutionGuided && gap.IsMinimising;
        setup.Workers.AddRange(waits ? workers.Select(worker => new AfterFirstSolution(worker, setup.Incumbent)) : workers);
        setup.KernelShare = Misfit is not null ? KernelShareBesideOtherConstraints
            : gap.WithholdsColourings ? 1
            : KernelShareOnAPureNetwork;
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

    private void BreakInterchangeableValues()
    {
        long[][] classes = InterchangeableValues.Find(setup.Model, network, count);
        if (classes.Length == 0) return;
        var byDegree = Enumerable.Range(0, network.Graph.Order).OrderByDescending(vertex => network.Graph.Neighbours[vertex].Length);
        int[] order = [.. GreedyClique.Union(byDegree).Select(vertex => network.Variables[vertex])];
        setup.KernelModel = InterchangeableValues.Break(setup.KernelModel, classes, order);
        setup.KernelDiscardsSolutions = true;
        setup.Log?.Invoke($"classes of interchangeable values: {string.Join(", ", classes.Select(values => IntSet.Of(values)))}");
    }

    private string? FindMisfit()
    {
        var model = setup.Model;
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
