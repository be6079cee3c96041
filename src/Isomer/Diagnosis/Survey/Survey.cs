using Isomer.FlatZinc;
using Isomer.Modeling;
using Isomer.Presolve;
using Isomer.Search;
using Isomer.Structures.Colouring;
using Isomer.Structures.CostNetworks;
using Isomer.Structures.Symmetry;

namespace Isomer.Diagnosis;

/// <summary>
/// A finding. Its value is a number, a truth, a text, a list of texts, a list of further facts, or null for "none".
/// </summary>
internal sealed record Fact(string Name, object? Value);

/// <summary>Reports what is in a model, and which structures the analyses find there, without solving it.</summary>
internal sealed class Survey
{
    // About a second for the clique, and ten for each group.
    private const long WorkOnTheClique = 100_000_000, WorkOnAGroup = 1_000_000_000;

    private readonly SourceMap sources;
    private readonly Model model;
    private readonly NamedVariables names;

    private Survey(FlatZincProblem problem, SourceMap sources, PresolvedModel presolved) =>
        (this.sources, model, names) = (sources, presolved.Model, new NamedVariables(problem, sources, presolved));

    public static Fact[] Of(FlatZincProblem problem, SourceMap sources)
    {
        var (objective, presolved) = (problem.Model.Objective, Presolver.Run(problem.Model));
        Fact[] given =
        [
            new("variables", Tally(sources.Declared)),
            new("constraints", Tally(sources.Statements.CountBy(statement => statement.Predicate))),
            new("goal", objective is null ? "satisfy"
                : $"{(objective.IsMaximisation ? "maximise" : "minimise")} {sources.NameOf(objective.Cost.Variable) ?? "a constant"}"),
            new("refuted by presolve", presolved is null),
        ];
        return presolved is null ? given : [.. given, .. new Survey(problem, sources, presolved).Structures()];
    }

    private static Fact[] Tally(IEnumerable<KeyValuePair<string, int>> counts) =>
    [
        new("total", counts.Sum(count => count.Value)),
        .. counts.OrderByDescending(count => count.Value).Select(count => new Fact(count.Key, count.Value)),
    ];

    private static string KindOf(Constraint constraint) => constraint switch
    {
        AllDifferent => "all_different",
        FloatSum => "float_sum",
        FloatFunction => "float_function",
        _ => constraint.GetType().Name.ToLowerInvariant(),
    };

    private Fact[] Structures() =>
    [
        new("after presolve", (Fact[])
        [
            new("variables", model.Domains.Length - 1),
            new("continuous variables", model.Floats.Length),
            new("constraints", Tally(model.Constraints.CountBy(KindOf))),
        ]),
        // The solver does not look for structures among continuous variables either.
        new("not-equal network", model.HasFloats ? null : NotEqualFacts()),
        new("symmetry", model.HasFloats ? null : SymmetryFacts()),
        new("cost function network", model.HasFloats ? null : CostFacts()),
    ];

    private Fact[]? NotEqualFacts()
    {
        if (NotEqualNetwork.Recover(model, _ => true) is not { } network) return null;
        var gap = new ColouringGap(new SearchContext(model, new Incumbent(null, _ => true)), network, objective: null);
        gap.ReportClique(network.Graph.GrowClique([]));
        new CliqueWorker(gap, Tuning.Default).Run(WorkOnTheClique);
        return
        [
            new("over", names.Owners(network.Variables)),
            new("variables", network.Graph.Order),
            new("edges", network.Graph.EdgeCount),
            new("values", network.Palette.Length),
            new("clique size", gap.Clique.Length),
            new("clique", names.Of(gap.Clique.Order().Select(vertex => network.Variables[vertex]))),
        ];
    }

    private Fact[] SymmetryFacts()
    {
        var whole = SymmetryGroup.Detect(model, new DetectionRules(), new Effort(WorkOnAGroup));
        int[] marked = Spoilers.Marked(model);
        int[][] suspects = marked.Length > 0
            ? [marked]
            : [.. model.Objective is null ? [] : new int[][] { [] }, .. Spoilers.Guess(model, Tuning.Default)];
        var (order, larger) = (whole.Automorphisms.Order, (Fact[]?)null);
        foreach (int[] spoilers in suspects.OrderBy(set => set.Length))
        {
            var part = new SymmetricPart(new ModelIndex(model), spoilers);
            var group = SymmetryGroup.Detect(
                part.SymmetricModel, new DetectionRules { Exposed = part.Exposed }, new Effort(WorkOnAGroup));
            if (group.Automorphisms.Order <= order) continue;
            string[] without =
                [.. model.Objective is null ? [] : new[] { "the objective" }, .. spoilers.Select(DescribeConstraint)];
            (order, larger) = (group.Automorphisms.Order, [new("spoiled by", without), .. Describe(group)]);
        }
        return [.. Describe(whole), new("larger symmetry", larger)];
    }

    private Fact[] Describe(SymmetryGroup group) =>
        [new("order", group.DescribeOrder()),
            new("symmetries", new SymmetryWording(group, names, new Effort(WorkOnAGroup)).Sentences())];

    /// <summary>Presolve keeps the line of a constraint for as long as it keeps its kind.</summary>
    private string DescribeConstraint(int index)
    {
        var constraint = model.Constraints[index];
        if (sources.Statements.FindAll(statement => statement.Line == constraint.Line) is [var only])
            return sources.Describe(only, only.Variables);
        List<int> scope = [];
        constraint.CollectVariables(scope);
        return KindOf(constraint) + SourceMap.On(names.Of(scope));
    }

    private Fact[]? CostFacts()
    {
        if (model.Objective is not { Terms.Length: > 1 } objective
            || Recovery.Run(new ModelIndex(model), Tuning.Default) is not { } recovered) return null;
        var network = recovered.Network;
        var consistency = new LocalConsistency(PairEncoding.Of(network)
            .Network, SoftConsistency.Vac, SoftOrder.BreadthFirst, Tuning.Default);
        return
        [
            new("over", names.Owners(recovered.Variables)),
            new("variables", network.Sizes.Length),
            new("largest domain", network.Sizes.Max()),
            .. ((string[])["unary", "binary", "ternary"]).Select((name, index) =>
                new Fact($"{name} functions", network.Functions.Count(function => function.Scope.Length == index + 1))),
            new("whole model", recovered.IsWholeModel),
            new("terms outside", recovered.Rest.Length),
            new("root bound",
                consistency.Establish()
                    ? objective.ValueOfCost(recovered.CostOf(consistency.Network.WholeBound, model))
                    : null),
        ];
    }
}
