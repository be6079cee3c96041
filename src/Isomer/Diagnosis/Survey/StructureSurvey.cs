using Isomer.FlatZinc;
using Isomer.Modeling;
using Isomer.Presolve;
using Isomer.Search;
using Isomer.Structures.Colouring;
using Isomer.Structures.CostNetworks;
using Isomer.Structures.Symmetry;

namespace Isomer.Diagnosis;

/// <summary>
/// The structures of a presolved model in the modeller's names, and the advice that follows from them. A step that
/// the allowance of work does not cover is left out.
/// </summary>
internal sealed class StructureSurvey
{
    public const long Unlimited = Effort.Unlimited;

    // About a second for the clique, and ten for each group.
    private const long MostWorkOnTheClique = 100_000_000, MostWorkOnAGroup = 1_000_000_000;

    // The prices of the steps: for each variable of the model as it was read, and for each unit of size after presolve.
    private const long WorkToName = 100, WorkToFindANetwork = 20, WorkToDrawAGraph = 150, WorkToRecoverCosts = 300;

    // A float that may be this large has no bound of the modeller's.
    private const double LargestBoundOfAFloat = 1e300;

    private readonly SourceMap sources;
    private readonly Model model;
    private readonly Lazy<NamedVariables> lazyNames;
    private readonly List<Fact> facts = [];
    private readonly List<string> advice = [];
    private readonly bool isUnlimited;
    private readonly long size;
    private long workLeft;

    public StructureSurvey(FlatZincProblem problem, SourceMap sources, PresolvedModel presolved, long allowance)
    {
        this.sources = sources;
        model = presolved.Model;
        lazyNames = new(() => new NamedVariables(problem, sources, presolved));
        isUnlimited = allowance == Unlimited;
        workLeft = allowance;
        if (!Affords(WorkToName * (problem.Model.Domains.Length + model.Constraints.Length))) return;
        size = ModelSize.Of(model);
        AdviseOnBounds();
        Add("not-equal network", WorkToFindANetwork, NotEqualFacts);
        Add("symmetry", WorkToDrawAGraph, SymmetryFacts);
        Add("cost function network", model.Objective is { Terms.Length: > 1 } ? WorkToRecoverCosts : 0, CostFacts);
    }

    public Fact[] Facts => [.. facts];

    /// <summary>Sentences that each name something to do.</summary>
    public string[] Advice => [.. advice];

    /// <summary>Whether no step was left out.</summary>
    public bool IsComplete { get; private set; } = true;

    private NamedVariables Names => lazyNames.Value;

    private bool Affords(long price)
    {
        bool isAffordable = price <= workLeft;
        if (isAffordable) workLeft -= price;
        else IsComplete = false;
        return isAffordable;
    }

    /// <summary>The solver does not look for structures among continuous variables either.</summary>
    private void Add(string name, long pricePerSize, Func<Fact[]?> find)
    {
        if (model.HasFloats) facts.Add(new(name, null));
        else if (Affords(pricePerSize * size)) facts.Add(new(name, find()));
    }

    /// <summary>Runs a search that could go on for long on a part of the work that is left.</summary>
    private T Spend<T>(long most, long prepaid, Func<Effort, T> search)
    {
        const int Parts = 3;
        var effort = new Effort(prepaid + Math.Min(most, workLeft / Parts));
        var result = search(effort);
        workLeft = Math.Max(0, workLeft - Math.Max(0, effort.Spent - prepaid));
        return result;
    }

    private void AdviseOnBounds()
    {
        var integers = Enumerable.Range(0, model.Domains.Length).Where(x => !model.Domains[x].IsBounded);
        var unbounded = integers.Concat(model.Floats.Where(IsUnboundedFloat));
        string[] own = Array.FindAll(Names.Of(unbounded), name => !SourceMap.IsIntroduced(name));
        if (own.Length == 0) return;
        string subject = own.Length == 1 ? "This variable has" : "These variables have";
        advice.Add($"{subject} no bounds, or only one, even after presolve: {SourceMap.List(own)}. "
            + "Declare domains: they speed up the search, and some proofs need them.");

        bool IsUnboundedFloat(int x) => new[] { model.Domains[x].Min, model.Domains[x].Max }
            .Any(end => Math.Abs(Ordinals.ValueOf(end.Value)) > LargestBoundOfAFloat);
    }

    private Fact[]? NotEqualFacts()
    {
        if (NotEqualNetwork.Recover(model, _ => true) is not { } network) return null;
        var gap = new ColouringGap(new SearchContext(model, new Incumbent(null, _ => true)), network, objective: null);
        gap.ReportClique(network.Graph.GrowClique([]));
        var cliques = new CliqueWorker(gap, Tuning.Default);
        cliques.Run(Math.Min(MostWorkOnTheClique, workLeft / 10));
        workLeft = Math.Max(0, workLeft - cliques.Work);

        string[] clique = Names.Of(gap.Clique.Order().Select(vertex => network.Variables[vertex]));
        string subject = $"{gap.Clique.Length} variables must all differ ({SourceMap.List(clique)})";
        if (gap.Clique.Length > network.Palette.Length)
            advice.Add($"{subject}, but have {network.Palette.Length} values. Give them more, or let two be equal.");
        else if (gap.Clique.Length > 2 && !model.Constraints.OfType<AllDifferent>().Any())
            advice.Add($"{subject}. Isomer sees that; for other solvers, state it with all_different.");
        return
        [
            new("over", Names.Owners(network.Variables)),
            new("variables", network.Graph.Order),
            new("edges", network.Graph.EdgeCount),
            new("values", network.Palette.Length),
            new("clique size", gap.Clique.Length),
            new("clique", clique),
        ];
    }

    private Fact[] SymmetryFacts()
    {
        var whole = Detect(model, new DetectionRules());
        var wording = Word(whole);
        if (!whole.IsTrivial)
        {
            string listing = model.Objective is null ? " With -a, --canonical lists one solution of each kind." : "";
            advice.Add($"The model has a symmetry of order {whole.DescribeOrder()}, which Isomer uses by itself. "
                + $"If the things that it exchanges are meant to differ, a constraint is missing.{listing}");
        }
        if (wording.Remedies() is { Length: > 0 } remedies)
            advice.Add($"To break symmetry for other solvers, {string.Join("; ", remedies)}.");
        return [.. Describe(whole, wording), new("larger symmetry", LargerSymmetryFacts(whole))];
    }

    private Fact[]? LargerSymmetryFacts(SymmetryGroup whole)
    {
        var largest = whole;
        int[] spoilers = [];
        foreach (int[] suspects in Suspects().OrderBy(set => set.Length))
        {
            if (!Affords(WorkToDrawAGraph * size)) break;
            var part = new SymmetricPart(new ModelIndex(model), suspects);
            var group = Detect(part.SymmetricModel, new DetectionRules { Exposed = part.Exposed });
            if (group.Automorphisms.Order <= largest.Automorphisms.Order) continue;
            largest = group;
            spoilers = suspects;
        }
        if (ReferenceEquals(largest, whole)) return null;

        string[] constraints = [.. spoilers.Select(DescribeConstraint).Distinct()];
        advice.Add(AdviceOnSpoilers(constraints, largest.DescribeOrder()));
        string[] without = model.Objective is null ? constraints : ["the objective", .. constraints];
        return [new("spoiled by", without), .. Describe(largest, Word(largest))];
    }

    private IEnumerable<int[]> Suspects()
    {
        if (Spoilers.Marked(model) is { Length: > 0 } marked) return [marked];
        var guesses = Spoilers.Guess(model, Tuning.Default);
        return model.Objective is null ? guesses : guesses.Prepend([]);
    }

    private string AdviceOnSpoilers(string[] constraints, string order)
    {
        if (constraints.Length == 0)
        {
            return $"Only the objective spoils a symmetry of order {order}. Breaking it by hand could lose "
                + "the optimum; try --symmetry tree or --symmetry greedy, which search within it.";
        }
        string subject = constraints.Length == 1 ? "This constraint spoils" : "These constraints spoil";
        string objective = model.Objective is null ? "" : ", as does the objective";
        string them = constraints.Length == 1 ? "it" : "them";
        return $"{subject} a symmetry of order {order}{objective}: {SourceMap.List(constraints)}. Leave {them} out if "
            + "you can, or try --symmetry tree, which searches within that symmetry.";
    }

    private SymmetryGroup Detect(Model part, DetectionRules rules) => Spend(
        MostWorkOnAGroup, SymmetryGroup.WorkPerSize * size, effort => SymmetryGroup.Detect(part, rules, effort));

    private SymmetryWording Word(SymmetryGroup group) =>
        Spend(MostWorkOnAGroup, prepaid: 0, effort => new SymmetryWording(group, Names, effort));

    private static Fact[] Describe(SymmetryGroup group, SymmetryWording wording) =>
        [new("order", group.DescribeOrder()), new("symmetries", wording.Sentences())];

    /// <summary>Presolve keeps the line of a constraint, unless it derived the constraint from others.</summary>
    private string DescribeConstraint(int index)
    {
        var constraint = model.Constraints[index];
        if (sources.Statements.FindAll(statement => statement.Line == constraint.Line) is [var only]
            && only.Label() is { } label)
            return label;
        List<int> scope = [];
        constraint.CollectVariables(scope);
        string place = constraint.Line > 0 ? $" (FlatZinc line {constraint.Line})" : "";
        return Survey.KindOf(constraint) + SourceMap.On(Names.Of(scope)) + place;
    }

    private Fact[]? CostFacts()
    {
        if (model.Objective is not { Terms.Length: > 1 }) return null;
        if (Recovery.Run(new ModelIndex(model), Tuning.Default) is not { } recovered) return null;
        var network = recovered.Network;
        if (recovered.Rest.Length > 0)
        {
            advice.Add($"The cost function network leaves out {recovered.Rest.Length} of the objective's terms. For a "
                + "better bound, write each penalty as a function of at most three variables with small domains.");
        }
        int CountOfArity(int arity) => network.Functions.Count(function => function.Scope.Length == arity);
        Fact[] sizes =
        [
            new("over", Names.Owners(recovered.Variables)),
            new("variables", network.Sizes.Length),
            new("largest domain", network.Sizes.Max()),
            new("unary functions", CountOfArity(1)),
            new("binary functions", CountOfArity(2)),
            new("ternary functions", CountOfArity(3)),
            new("whole model", recovered.IsWholeModel),
            new("terms outside", recovered.Rest.Length),
        ];
        // The work of the bound cannot be told in advance.
        return isUnlimited ? [.. sizes, new("root bound", RootBound(recovered))] : sizes;
    }

    private ObjectiveValue? RootBound(RecoveredNetwork recovered)
    {
        var binary = PairEncoding.Of(recovered.Network).Network;
        var consistency = new LocalConsistency(binary, SoftConsistency.Vac, SoftOrder.BreadthFirst, Tuning.Default);
        if (!consistency.Establish()) return null;
        return model.Objective!.ValueOfCost(recovered.CostOf(consistency.Network.WholeBound, model));
    }
}
