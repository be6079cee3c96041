using Isomer.Collections;
using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>The greedy ways to a good solution.</summary>
[Flags]
internal enum DiveKinds
{
    None = 0,
    CheapestArc = 1,
    EarliestStart = 2,
    Lookahead = 4,
    CheapestTerms = 8,

    /// <summary>As with all terms, but for a random half, which leaves out any one that cannot be had.</summary>
    SomeCheapestTerms = 16,
    Usual = CheapestArc | EarliestStart | Lookahead | CheapestTerms,
}

/// <summary>One greedy run of a kernel.</summary>
/// <param name="Name">What the log calls it.</param>
/// <param name="Brancher">What it decides first.</param>
internal sealed record Dive(string Name, IBrancher Brancher)
{
    /// <summary>Whether it heeds only the cost, and so is no way to a first solution of a hard model.</summary>
    public bool WaitsForSolution { get; init; }

    /// <summary>Those of some kinds that suit a model with an objective, those that wait coming last.</summary>
    public static IEnumerable<Dive> For(
        DiveKinds kinds, Model model, Kernel kernel, Encoding encoding, Branchers branchers, SplitMix random)
    {
        var arcs = kinds.HasFlag(DiveKinds.CheapestArc) ? CheapestArcs(model, kernel.Store, encoding) : null;
        if (arcs is not null) yield return new("cheapest arc", arcs);

        if (kinds.HasFlag(DiveKinds.EarliestStart) && StartsOf(model) is [_, ..] starts)
        {
            var earliest = new IntegerPhase(starts, VariableSelection.Smallest, ValueChoice.Min);
            yield return new("earliest start", branchers.For(earliest));
        }

        var objective = model.Objective!;
        if (kinds.HasFlag(DiveKinds.Lookahead) && arcs is null && DecisionsOf(model) is [_, ..] decisions)
        {
            var lookahead = new LookaheadBrancher(kernel, encoding.View(objective.Cost));
            lookahead.Reset(Array.ConvertAll(decisions, variable => encoding.View(variable).Var));
            yield return new("lookahead", lookahead) { WaitsForSolution = true };
        }

        bool takesAll = kinds.HasFlag(DiveKinds.CheapestTerms);
        if ((takesAll || kinds.HasFlag(DiveKinds.SomeCheapestTerms)) && objective.Terms.Length > 1)
        {
            var terms = Array.FindAll(objective.Terms, _ => takesAll || random.NextBool());
            var heaviestFirst = terms.OrderByDescending(term => Math.Abs(term.Coefficient));
            var cheapest = branchers.Completing(heaviestFirst.Select(term => term.Variable), followsSolution: false);
            yield return new("cheapest terms", cheapest) { WaitsForSolution = true };
        }
    }

    private static CheapestArcBrancher? CheapestArcs(Model model, Store store, Encoding encoding)
    {
        if (model.Constraints.OfType<Circuit>().FirstOrDefault() is not { } circuit) return null;
        int[][] nearest = ArcCosts.NearestNodes(model, circuit);
        return nearest.Any(nodes => nodes.Length > 0) ? new(store, encoding.Views(circuit.Successors), nearest) : null;
    }

    private static Affine[] StartsOf(Model model)
    {
        var jobs = model.Constraints.OfType<Cumulative>().SelectMany(resource => resource.Jobs);
        var starts = jobs.Select(job => job.Start);
        return [.. starts.Where(start => !start.IsConstant && model.Min(start).Fits).Distinct()];
    }

    private static int[] DecisionsOf(Model model)
    {
        IEnumerable<int> stated = model.Search.IsPrescriptive ? model.Search.Variables() : model.Shown;
        return new DecisionSet(model, stated.Where(variable => model.Domains[variable].IsBounded)).Variables;
    }
}
