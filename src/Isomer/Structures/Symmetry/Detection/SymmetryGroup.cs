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
}

/// <summary>The symmetries of a model, as permutations of its points.</summary>
/// <param name="Model">The model.</param>
/// <param name="Space">Its points.</param>
/// <param name="Automorphisms">The group.</param>
/// <param name="Links">How to recompute the variables inside chains after a symmetry.</param>
internal sealed record SymmetryGroup(Model Model, PointSpace Space, Automorphisms Automorphisms, Definition[] Links)
{
    /// <summary>The work of writing and refining a graph, for each unit of a model's size.</summary>
    public const long WorkPerSize = 80;

    // Under a budget, a search gets so much work for each arc, and each generator that it finds earns as much again.
    private const long WorkPerArc = 10, LeastWork = 20_000, ValueEdgesPerSize = 8, LeastValueEdges = 10_000, MostValueEdges = 4_000_000;

    public Permutation[] Generators => Automorphisms.Generators;

    public bool IsTrivial => Generators.Length == 0;

    /// <summary>In full up to 18 digits, and after that rounded.</summary>
    public static string Format(BigInteger number)
    {
        double digits = BigInteger.Log10(number), exponent = Math.Floor(digits);
        return digits < 18
            ? number.ToString(CultureInfo.InvariantCulture)
            : FormattableString.Invariant($"{Math.Pow(10, digits - exponent):0.000}e{exponent}");
    }

    public static SymmetryGroup Detect(Model model, DetectionRules rules, Effort effort)
    {
        var incidence = new Incidence(model);
        HashSet<int> needed = [model.Objective?.Cost.Variable ?? 0, .. rules.Exposed];
        if (rules.KeepsShown) needed.UnionWith(model.Shown);
        if (rules.KeepsOrder) needed.UnionWith(VariableOrder.StaticPrefix(model));
        var chains = new Chains(model, incidence, needed.Contains);
        var (size, isBudgeted) = (Incidence.SizeOf(model), effort.Limit < Effort.Unlimited);
        long valueEdges = isBudgeted ? LeastValueEdges + (ValueEdgesPerSize * size) : MostValueEdges;
        var space = new PointSpace(model.Domains, Order(model, rules, chains), ValueUse.Choose(model, valueEdges));
        var graph = ModelGraph.Build(model, space, chains, rules.KeepsShown ? model.Shown : []);
        effort.Spent += WorkPerSize * size;

        long limit = effort.Limit, allowance = isBudgeted ? LeastWork + (WorkPerArc * graph.Arcs.Length) : limit;
        effort.Limit = Math.Min(limit, effort.Spent + allowance);
        SymmetryCheck? check = null;
        bool passes = true;
        var found = AutomorphismSearch.Run(graph, space.Points.Length, effort, generator =>
        {
            passes &= (check ??= new SymmetryCheck(model, space, chains.Links, incidence)).Accepts(generator, effort);
            effort.Limit = Math.Min(limit, effort.Limit + allowance);
        });
        effort.Limit = limit;
        Debug.Assert(passes, "an automorphism of the graph is no symmetry of the model");
        return new SymmetryGroup(model, space, passes ? found : new([], [], IsComplete: false), chains.Links);
    }

    /// <summary>
    /// The fewest first points that hold the base and map to each other. Two symmetries that agree on them are the same.
    /// </summary>
    public int DecidingDegree()
    {
        var points = Space.Points;
        var orbits = OrbitPartition.Of(points.Length, Generators);
        int degree = IsTrivial ? 0 : Generators.Max(generator => generator.Moved[0]) + 1;
        for (int point = degree; point < points.Length && degree > 0; point++)
            if (orbits.Find(point) < degree || points[point].Variable == points[degree - 1].Variable) degree = point + 1;
        return degree;
    }

    public string DescribeOrder() => (Automorphisms.IsComplete ? "" : "at least ") + Format(Automorphisms.Order);

    /// <summary>Whether the generators move variables, values, or both.</summary>
    public string DescribeKind()
    {
        int degree = DecidingDegree();
        var kinds = Generators.Select(generator => generator.Restrict(degree))
            .Select(generator => Space.KeepsValues(generator) ? "variable" : Space.KeepsVariables(generator) ? "value" : "mixed");
        return IsTrivial ? "none" : string.Join(", ", kinds.Distinct().OrderDescending(StringComparer.Ordinal));
    }

    private static RankedVariable[] Order(Model model, DetectionRules rules, Chains chains)
    {
        var order =
            Array.FindAll(VariableOrder.Of(model), entry => !model.Domains[entry.Variable].IsSingleton && !chains.IsLink(entry.Variable));
        if (!rules.KeepsOrder && order.Length > 0 && Occurrences.Around(order[0].Variable, model) is { Mu: > 1 } occurrences)
            VariableOrder.PutRepeatableLast(order, occurrences);
        if (!rules.KeepsShown) return order;
        HashSet<int> shown = [.. model.Shown];
        return [.. order.OrderBy(entry => !shown.Contains(entry.Variable))];
    }
}
