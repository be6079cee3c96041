using System.Diagnostics;
using Isomer.Collections;
using Isomer.Evaluation;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// Local search on the decision variables: it repairs an assignment until it is a solution, and then anneals. It takes
/// over a better solution of another worker between its rounds.
/// </summary>
internal sealed class LocalSearchWorker : IWorker
{
    private const int WorkPerGate = 100, ItemsCheckedPerUnitOfWork = 2;

    private readonly SearchContext context;
    private readonly Tuning tuning;
    private readonly SplitMix random;
    private readonly FadingShare share;
    private readonly GainRecord gains = new();
    private readonly Parts? parts;
    private readonly long workPerCheck, workToBuild;
    private readonly double firstShare;
    private Annealing? annealing;
    private long[]? lastSeen;
    private long checkingWork, workAtGain, costOffered = long.MaxValue;

    public LocalSearchWorker(SearchContext context)
    {
        this.context = context;
        tuning = context.Tuning;
        random = new SplitMix(context.Seed);
        workPerCheck = context.Volume / ItemsCheckedPerUnitOfWork;
        firstShare = tuning.FirstLocalShare;
        if (Formulation.Of(context, random) is { Evaluator.Inputs.Length: > 0 } formulation)
        {
            var evaluator = formulation.Evaluator;
            var moves = new MoveSets(formulation, random, tuning);
            var weights = new ConstraintWeights(evaluator);
            parts = new(formulation, evaluator, moves, weights, new(evaluator, moves, weights, random, tuning));
            firstShare = Math.Max(firstShare, PromiseOf(formulation));
            workToBuild = (long)WorkPerGate * evaluator.Gates.Length;
            context.Log?.Invoke($"local search: {formulation.FreeInputs.Length} free decisions, "
                + $"{formulation.Arrangements.Length} permutations of which {formulation.Tours.Count} are tours, "
                + $"{evaluator.Gates.Length} gates, {evaluator.Penalties.Length} violations");
        }

        // A larger model takes longer to show what local search can do.
        long patience = tuning.LocalPatience + workToBuild;
        share = new FadingShare(tuning.LeastLocalShare, patience, tuning.LocalPatienceGrowth);
    }

    /// <summary>Large gains that come late are the sign of a model on which local search should lead.</summary>
    public double Share
    {
        get
        {
            double earned = Math.Max(firstShare, gains.Part * workAtGain / tuning.LocalWorkPerShare);
            return share.At(Work, Math.Min(earned, tuning.GreatestLocalShare));
        }
    }

    public long Work => workToBuild + checkingWork + (annealing?.Work ?? 0)
        + (parts is null ? 0 : parts.Moves.Work + parts.Weights.Work + parts.Repair.Work);

    /// <summary>How many moves to an image under a symmetry it has made.</summary>
    public long OrbitMoves => parts?.Moves.Orbits?.Accepted ?? 0;

    public static bool Suits(SearchContext context) => context.Tuning.SearchesLocally && !context.Model.HasFloats;

    /// <summary>What can be told of its promise without building it.</summary>
    public static bool MayHaveLongPermutation(SearchContext context) => context.Model.Constraints
        .Any(constraint => constraint is AllDifferent distinct
        && distinct.Operands.Length >= context.Tuning.MembersPerLocalShare);

    public SearchOutcome Run(long budget)
    {
        bool isSolved = context.Model.Objective is null && context.Incumbent.Solution is not null;
        if (parts is null || isSolved) return SearchOutcome.Retired;
        gains.Note(context.Incumbent.Cost, isOwn: false);

        // The first turn is as long as building took, or a large model would pay for that and then wait.
        long end = Math.Max(Work + budget, 2 * workToBuild);
        if (annealing is null) FindStart(parts, end - Work);
        if (annealing is null) return SearchOutcome.Unfinished;
        if (parts.Moves.Orbits is null && context.Moves.All is [_, ..] symmetries)
        {
            annealing.Add(parts.Moves.AddOrbits(parts.Formulation, symmetries, random));
            context.Log?.Invoke($"local search: {symmetries.Length} symmetries join its moves");
        }
        while (Work < end) Anneal(parts, annealing, end - Work);
        Offer(parts.Evaluator, annealing.BestCost);
        return SearchOutcome.Unfinished;
    }

    /// <summary>Where most decisions form a long permutation, local search is likely to be the best method.</summary>
    private double PromiseOf(Formulation formulation)
    {
        int longest = formulation.Arrangements.Select(all => all.Operands.Length).DefaultIfEmpty().Max();
        return longest > formulation.FreeInputs.Length ? Math.Pow((double)longest / tuning.MembersPerLocalShare, 2) : 0;
    }

    private void FindStart(Parts search, long budget)
    {
        if (!search.Evaluator.IsFeasible && !TryAdopt(search)) search.Repair.Run(budget);
        if (!search.Evaluator.IsFeasible) return;
        search.Evaluator.Remember();
        Offer(search.Evaluator, search.Evaluator.Cost);
        if (context.Model.Objective is not null)
            annealing = new Annealing(search.Evaluator, search.Moves, search.Weights, random, tuning);
    }

    private void Anneal(Parts search, Annealing current, long budget)
    {
        if (current.IsRoundOver)
        {
            if (!(context.Incumbent.Cost < current.BestCost && TryAdopt(search)))
            {
                search.Evaluator.Recall();
                search.Moves.Jump();
            }
            current.StartRound();
        }
        current.Run(budget);
    }

    /// <summary>Moves to the incumbent, unless it was there before.</summary>
    private bool TryAdopt(Parts search)
    {
        if (context.Incumbent.Solution is not { } solution || solution == lastSeen) return false;
        lastSeen = solution;
        search.Formulation.Load(solution);
        search.Moves.Jump();
        return true;
    }

    /// <summary>Offers the remembered assignment, which is feasible and has a cost, if that is a gain.</summary>
    private void Offer(Evaluator evaluator, long cost)
    {
        if (cost >= costOffered || cost >= context.Incumbent.Cost) return;
        costOffered = cost;
        checkingWork += workPerCheck;
        if (evaluator.ReadRemembered() is not { } values) return;
        string? violation = SolutionChecker.FindViolation(context.Model, values);
        Debug.Assert(violation is null, violation);
        if (violation is not null || !context.Incumbent.Offer(values)) return;
        gains.Note(cost, isOwn: true);
        workAtGain = Work;
        share.RecordGain(workAtGain);
    }

    private sealed record Parts(
        Formulation Formulation, Evaluator Evaluator, MoveSets Moves, ConstraintWeights Weights, RepairSearch Repair);
}
