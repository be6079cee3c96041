using System.Diagnostics;
using System.Globalization;
using System.Numerics;
using Isomer.Modeling;

namespace Isomer.Structures.Symmetry;

/// <summary>What a detection has to respect.</summary>
internal sealed record DetectionRules
{
    /// <summary>The order must stay that of the annotations.</summary>
    public bool KeepsOrder { get; init; }

    /// <summary>Shown variables map to each other and come first, so that the group acts on what is printed.</summary>
    public bool KeepsShown { get; init; }

    /// <summary>Variables that constraints outside the model read, and that must therefore have points.</summary>
    public int[] Exposed { get; init; } = [];

    /// <summary>Variables that are to come first, with their small values first.</summary>
    public int[] Leading { get; init; } = [];

    /// <summary>Variables whose values may be shifted or reflected, but not permuted otherwise.</summary>
    public int[] Numbers { get; init; } = [];
}

/// <summary>The symmetries of a model, as permutations of its points.</summary>
/// <param name="Index">The model.</param>
/// <param name="Space">Its points.</param>
/// <param name="Automorphisms">The group.</param>
/// <param name="Links">How to recompute the variables without points after a symmetry.</param>
internal sealed record SymmetryGroup(
    ModelIndex Index, PointSpace Space, Automorphisms Automorphisms, Definition[] Links)
{
    /// <summary>The work of writing and refining a graph, for each unit of a model's size.</summary>
    public const long WorkPerSize = 80;

    // More would take too much memory.
    private const long MostValueEdges = 4_000_000;

    public Model Model => Index.Model;

    public Permutation[] Generators => Automorphisms.Generators;

    public bool IsTrivial => Generators.Length == 0;

    /// <summary>In full up to 18 digits, and after that rounded.</summary>
    public static string Format(BigInteger number)
    {
        double digits = BigInteger.Log10(number);
        double exponent = Math.Floor(digits);
        return digits < 18
            ? number.ToString(CultureInfo.InvariantCulture)
            : FormattableString.Invariant($"{Math.Pow(10, digits - exponent):0.000}e{exponent}");
    }

    public static SymmetryGroup Detect(Model model, DetectionRules rules, Effort effort) =>
        Detect(new ModelIndex(model), rules, effort, Tuning.Default);

    public static SymmetryGroup Detect(ModelIndex index, DetectionRules rules, Effort effort, Tuning tuning)
    {
        var model = index.Model;
        HashSet<int> needed = [model.Objective?.Cost.Variable ?? 0, .. rules.Exposed, .. rules.Leading];
        if (rules.KeepsShown) needed.UnionWith(model.Shown);
        if (rules.KeepsOrder) needed.UnionWith(VariableOrder.StaticPrefix(model));
        var chains = new Chains(index, needed.Contains);
        long size = ModelSize.Of(model);
        bool isBudgeted = effort.Limit < Effort.Unlimited;
        long valueEdges = isBudgeted ? tuning.LeastValueEdges + (tuning.ValueEdgesPerSize * size) : MostValueEdges;
        bool[] hasValuePoints = ValueUse.Choose(model, valueEdges, rules.Numbers);
        var lookups = new ArcLookups(index, hasValuePoints, needed.Contains);
        Definition[] links = [.. lookups.Definitions, .. chains.Links];
        var space = new PointSpace(model.Domains, Order(model, rules, links), hasValuePoints);
        var graph = ModelGraph.Build(model, space, chains, lookups, rules.KeepsShown ? model.Shown : []);
        effort.Spent += WorkPerSize * size;

        // Under a budget the search gets an allowance, and each generator that it finds earns as much again.
        long limit = effort.Limit;
        long workOnArcs = (long)tuning.AutomorphismWorkPerArc * graph.Arcs.Length;
        long allowance = isBudgeted ? tuning.LeastAutomorphismWork + workOnArcs : limit;
        effort.Limit = Math.Min(limit, effort.Spent + allowance);
        SymmetryCheck? check = null;
        bool passes = true;
        var found = AutomorphismSearch.Run(graph, space.Points.Length, effort, generator =>
        {
            check ??= new SymmetryCheck(index, space, links);
            passes &= check.Accepts(generator, effort);
            effort.Limit = Math.Min(limit, effort.Limit + allowance);
        });
        effort.Limit = limit;
        Debug.Assert(passes, "an automorphism of the graph is no symmetry of the model");
        return new SymmetryGroup(index, space, passes ? found : new([], [], IsComplete: false), links);
    }

    /// <summary>
    /// The fewest first points that hold the base and map to each other. Two symmetries that agree on them are the
    /// same.
    /// </summary>
    public int DecidingDegree()
    {
        var points = Space.Points;
        var orbits = OrbitPartition.Of(points.Length, Generators);
        int degree = IsTrivial ? 0 : Generators.Max(generator => generator.Moved[0]) + 1;
        for (int point = degree; point < points.Length && degree > 0; point++)
        {
            bool isInLastBlock = points[point].Variable == points[degree - 1].Variable;
            if (orbits.Find(point) < degree || isInLastBlock) degree = point + 1;
        }
        return degree;
    }

    public string DescribeOrder() => (Automorphisms.IsComplete ? "" : "at least ") + Format(Automorphisms.Order);

    /// <summary>Whether the generators move variables, values, or both.</summary>
    public string DescribeKind()
    {
        int degree = DecidingDegree();
        var kinds = Generators.Select(generator => KindOf(generator.Restrict(degree)));
        return IsTrivial ? "none" : string.Join(", ", kinds.Distinct().OrderDescending(StringComparer.Ordinal));
    }

    private string KindOf(Permutation symmetry) =>
        Space.KeepsValues(symmetry) ? "variable" : Space.KeepsVariables(symmetry) ? "value" : "mixed";

    private static RankedVariable[] Order(Model model, DetectionRules rules, Definition[] links)
    {
        HashSet<int> linked = [.. links.Select(link => link.Variable)];
        var order = Array.FindAll(
            VariableOrder.Of(model, rules.Leading),
            entry => !model.Domains[entry.Variable].IsSingleton && !linked.Contains(entry.Variable));
        bool mayReorder = !rules.KeepsOrder && rules.Leading.Length == 0 && order.Length > 0;
        if (mayReorder && Occurrences.Around(order[0].Variable, model) is { Mu: > 1 } occurrences)
            VariableOrder.PutRepeatableLast(order, occurrences);
        if (!rules.KeepsShown) return order;
        HashSet<int> shown = [.. model.Shown];
        return [.. order.OrderBy(entry => !shown.Contains(entry.Variable))];
    }
}
