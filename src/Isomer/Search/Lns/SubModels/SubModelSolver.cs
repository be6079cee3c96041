using Isomer.Collections;
using Isomer.Modeling;
using Isomer.Presolve;

namespace Isomer.Search;

/// <summary>What a search of a sub-model has found.</summary>
/// <param name="Solution">The best solution, for the whole model.</param>
/// <param name="IsExhausted">Whether the sub-model has no better one.</param>
/// <param name="Conflicts">How many it took.</param>
internal readonly record struct SubModelResult(long[]? Solution, bool IsExhausted, long Conflicts = 0);

/// <summary>Presolves a sub-model, and searches it for a short while in a kernel of its own.</summary>
internal sealed class SubModelSolver(SearchContext context, SplitMix random)
{
    private const long WorkToStart = 4000, WorkToPresolveAnOperand = 10, WorkToPostAnOperand = 14;
    private const int OperandsPerConstraint = 4, CellsPerOperand = 2;
    private const int SlicesPerSetUp = 4;

    private readonly Tuning tuning = context.Tuning;
    private readonly List<int> scope = [];

    public long Work { get; private set; }

    /// <summary>About the work of a try that opens every variable of a model.</summary>
    public long WorkToSetUp(Model model) => (WorkToPresolveAnOperand + WorkToPostAnOperand) * SizeOf(model);

    /// <summary>Looks for solutions other than the base that cost no more, or less if the tactic says so.</summary>
    /// <param name="part">The sub-model.</param>
    /// <param name="tactic">How to search.</param>
    /// <param name="effort">A factor on the length of the search.</param>
    public SubModelResult Improve(SubModel part, Tactic tactic, double effort)
    {
        var cost = part.Model.Objective!.Cost;
        long baseCost = cost.ValueAt(part.BaseValueOf(cost.Variable));
        if (tactic is Tactic.Repair or Tactic.Relaxation)
            return Solve(part, [new Clause(cost.AtMost(baseCost - 1))], tactic, effort);
        var differs = new Clause(Array.ConvertAll(part.Model.Shown, variable => ChangeOf(part, variable)));
        return Solve(part, [new Clause(cost.AtMost(baseCost)), differs], tactic, effort);
    }

    /// <summary>Looks for the best solution, at any cost, in which a few random decisions have changed.</summary>
    public SubModelResult Perturb(SubModel part, int changes)
    {
        // Where most variables are at their least, as in a selection, only a change of the others is felt.
        var model = part.Model;
        int[] candidates = Array.FindAll(model.Shown, x => part.BaseValueOf(x) != model.Domains[x].Min);
        if (candidates.Length == 0) candidates = model.Shown;
        long[] chosen = random.Sample(Math.Min(changes, candidates.Length), candidates.Length);
        Constraint[] demands = [.. chosen.Select(position => new Clause(ChangeOf(part, candidates[position])))];
        return Solve(part, demands, Tactic.Repair, effort: 1);
    }

    private static Condition ChangeOf(SubModel part, int variable) =>
        new(variable, Comparison.NotEqual, part.BaseValueOf(variable));

    private SubModelResult Solve(SubModel part, Constraint[] demands, Tactic tactic, double effort)
    {
        var model = part.Model with { Constraints = [.. demands, .. part.Model.Constraints] };
        if (tactic != Tactic.Annotations) model = model with { Search = SearchPlan.None };
        long before = Work;
        Work += WorkToStart + (WorkToPresolveAnOperand * SizeOf(model));
        try
        {
            var presolved = Presolver.Run(
                model, lowered => [lowered.Objective!.Cost.Variable], tuning, context.Cancellation);
            if (presolved is null) return new(null, IsExhausted: true);
            Work += WorkToStart + (WorkToPostAnOperand * SizeOf(presolved.Model));
            var incumbent = new Incumbent(presolved.Model.Objective, _ => true);
            var search = BuildSearch(presolved, incumbent, tactic);
            if (HintsOf(part, tactic) is { } hints) search.Suggest(InTermsOf(presolved, hints));
            bool isExhausted = Search(search, incumbent, Work - before, effort);
            Work += search.Work;
            if (incumbent.Solution is not { } best) return new(null, isExhausted, search.Statistics.Conflicts);
            Work += part.Base.Length / 4;
            return new(part.Extend(presolved.Restore(best)), isExhausted, search.Statistics.Conflicts);
        }
        catch (ModelException)
        {
            // Kept values can carry a part beyond limits that the whole model stays within.
            return new(null, IsExhausted: false);
        }
    }

    private TreeSearch BuildSearch(PresolvedModel presolved, Incumbent incumbent, Tactic tactic)
    {
        var own = context.For(presolved.Model, incumbent) with
        {
            IgnoresAnnotations = true,
            Seed = (ulong)random.Below(long.MaxValue),
        };
        var profile = new SearchProfile
        {
            Number = 1,
            Turns = tactic == Tactic.Annotations
                ? [Guidance.Annotations, Guidance.BestSolution]
                : [Guidance.BestSolution],
            RestartFactor = 0.3,
            NeighbourhoodWeight = 0,
            Dives = tactic switch
            {
                Tactic.Dives => DiveKinds.CheapestArc | DiveKinds.EarliestStart | DiveKinds.SomeCheapestTerms,
                Tactic.Lookahead => DiveKinds.Lookahead,
                _ => DiveKinds.None,
            },
            DivesAtOnce = true,
            Lp = tactic == Tactic.Relaxation ? LpRole.Leads : LpRole.None,
        };
        if (tactic == Tactic.Relaxation) Work += KernelRelaxation.PriceOf(presolved.Model, tuning);
        return new TreeSearch(own, profile: profile);
    }

    /// <summary>
    /// Searches until some conflicts have passed without a solution, but for no less than it took to set up. Tells
    /// whether the search has ended by itself.
    /// </summary>
    private bool Search(TreeSearch search, Incumbent incumbent, long setUp, double effort)
    {
        double mostWork = effort * Math.Max(tuning.WorkOnSubModel, 3 * setUp);
        long conflictsAtGain = 0;
        while (!context.Cancellation.IsCancellationRequested)
        {
            long? cost = incumbent.Cost;
            if (search.Run(setUp / SlicesPerSetUp) != SearchOutcome.Unfinished) return true;
            long conflicts = search.Statistics.Conflicts;
            if (incumbent.Cost != cost) conflictsAtGain = conflicts;
            bool isStuck = conflicts - conflictsAtGain >= effort * tuning.ConflictsPerSubModel;
            if (search.Work >= mostWork || (isStuck && search.Work >= setUp / 2)) break;
        }
        return false;
    }

    private IEnumerable<(int Variable, long Value)>? HintsOf(SubModel part, Tactic tactic)
    {
        if (tactic is Tactic.Repair or Tactic.Relaxation)
            return Enumerable.Range(0, part.Originals.Length).Select(x => (x, part.BaseValueOf(x)));
        if (tactic != Tactic.Shuffle) return null;
        int[] freed = part.Model.Shown;
        long[] sources = random.Sample(freed.Length, freed.Length);
        return freed.Select((variable, position) => (variable, part.BaseValueOf(freed[sources[position]])));
    }

    private static IEnumerable<(int, long)> InTermsOf(PresolvedModel presolved, IEnumerable<(int, long)> hints)
    {
        var domains = presolved.Model.Domains;
        foreach (var (variable, value) in hints)
        {
            var image = presolved.Images[variable];
            if (image.IsConstant || image.Variable >= domains.Length) continue;
            var domain = domains[image.Variable];
            long nearest = (value - image.Offset) / image.Scale;
            yield return (image.Variable, Math.Clamp(nearest, domain.Min.Saturated, domain.Max.Saturated));
        }
    }

    /// <summary>The length of a model in operands, with which the time to presolve or post it grows.</summary>
    private long SizeOf(Model model)
    {
        long size = 2L * model.Domains.Length;
        foreach (var constraint in model.Constraints)
        {
            constraint.CollectVariables(scope);
            size += OperandsPerConstraint + scope.Count + constraint switch
            {
                Table table => table.Cells.Length / CellsPerOperand,
                Element element => element.Entries.Length / CellsPerOperand,
                _ => 0,
            };
        }
        return size;
    }
}
