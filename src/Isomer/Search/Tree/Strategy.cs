using System.Diagnostics;
using Isomer.Collections;
using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// What to decide and when to restart. A fixed search follows the annotations. A free one takes turns, from restart to
/// restart, between them, activity, greedy dives and large neighbourhood search (LNS), so that all feed one clause
/// database.
/// </summary>
internal sealed class Strategy : IStrategy
{
    private readonly Kernel kernel;
    private readonly Tuning tuning;
    private readonly SolutionPhase phase;
    private readonly IBrancher[] annotated, enumerating, afterDive, inNeighbourhood;
    private readonly IBrancher[][] turns;
    private readonly RestartPlan restarts;
    private readonly bool countsNodes, optimises;
    private readonly TurnYields yields;
    private readonly ObjectiveProbe? probe;
    private readonly ClimbProbe? climb;
    private readonly MagnitudeWindows? windows;
    private readonly Assumptions assumptions;
    private readonly Lazy<AssumedNeighbourhoods>? neighbourhoods;
    private readonly Incumbent incumbent;
    private readonly DiveQueue dives;
    private readonly NeighbourhoodBudget budget;
    private Mode mode;
    private IBrancher[] current = [];
    private long runs, runStart, runLength;
    private bool hasImproved;

    public Strategy(
        Kernel kernel,
        Encoding encoding,
        SolutionPhase phase,
        SearchContext context,
        Model model,
        SearchProfile profile,
        bool isFloatPartLinear)
    {
        this.kernel = kernel;
        this.phase = phase;
        tuning = context.Tuning;
        incumbent = context.Incumbent;
        optimises = model.Objective is not null;
        var random = new SplitMix(unchecked(context.Seed + ((ulong)profile.Number << 32)));
        bool isFixed = context.IsSearchFixed;
        bool prescribesLns = model.Search.Phases.OfType<RelaxAndReconstruct>().Any();

        // A model with restart functions has its own limits and neighbourhoods, which are applied outside.
        bool isModelled = model.Search.Functions.Length > 0;
        var prescribed = context.IgnoresAnnotations || isModelled ? null : model.Search.Restarts;
        long unit = Math.Max(1, (long)(profile.RestartFactor * tuning.RestartUnit));
        restarts = prescribed ?? (isFixed && !prescribesLns ? new(RestartKind.Never) : new(RestartKind.Luby, unit));
        countsNodes = prescribed is not null;

        var branchers = new Branchers(kernel, model, encoding, phase, random)
        {
            SkipsFloatSearch = () => isFloatPartLinear && !context.IsEnumerating && (!isFixed || phase.HasSolution),
        };
        annotated = [.. model.Search.Phases.Where(step => step is not RelaxAndReconstruct).Select(branchers.For)];
        var (bySolution, byLastValues) = branchers.ByActivity(isShuffled: profile.Number > 0);
        IBrancher[] byAnnotation = [.. annotated, bySolution[0], .. byLastValues[1..]];
        // With nothing hidden to decide, activity would only empty and refill its heap at each solution.
        var hidden = model.Shown.Length == model.Domains.Length - 1 ? byLastValues[1..] : byLastValues;
        enumerating = [.. annotated, branchers.Completing(model.Shown, followsSolution: false), .. hidden];

        // Even a fixed search needs probing if the cost is continuous, or it would take a million steps to halve it.
        if (model.Objective is { } objective && (!isFixed || objective.RealCost.IsOrdinal))
            probe = new ObjectiveProbe(kernel.Store, encoding.View(objective.Cost), objective.RealCost.IsOrdinal);
        else if (model.Objective is { } goal) climb = new ClimbProbe(kernel, encoding.View(goal.Cost));
        windows = MagnitudeWindows.For(kernel, encoding, phase, context, context.IsFirstSolutionGuided);
        turns = Array.ConvertAll(isFixed ? [Guidance.Annotations] : profile.Turns, BranchersOf);
        yields = new TurnYields(turns.Length, tuning);
        kernel.Learnt += (_, lbd) => yields.OnLearnt(lbd);

        assumptions = new Assumptions(kernel.Store);
        inNeighbourhood = isFixed ? byAnnotation : bySolution;
        double lnsWeight = profile.NeighbourhoodWeight * (prescribesLns ? tuning.PrescribedLnsWeight : 1);
        budget = new NeighbourhoodBudget(tuning, lnsWeight);
        if (optimises && !isModelled && (prescribesLns || !isFixed))
            neighbourhoods = new(() => new AssumedNeighbourhoods(kernel, context, encoding, phase, random));

        bool mayDive = optimises && !isFixed && !isModelled && tuning.ConflictsPerGreedyDive > 0;
        var greedy = mayDive ? Dive.For(profile.Dives, model, kernel, encoding, branchers, random) : [];
        dives = new DiveQueue(greedy, kernel.Store, context, profile.DivesAtOnce);
        afterDive = byAnnotation;
        StartRun();

        IBrancher[] BranchersOf(Guidance turn)
        {
            var chain = turn switch
            {
                Guidance.Annotations => byAnnotation,
                Guidance.BestSolution => bySolution,
                _ => byLastValues,
            };
            return [.. new IBrancher?[] { probe, climb, windows }.OfType<IBrancher>(), .. chain];
        }
    }

    private enum Mode
    {
        Complete,
        Dive,
        Neighbourhood,
        Enumeration,
    }

    public string? Method => mode switch
    {
        Mode.Neighbourhood => "LNS",
        Mode.Dive => dives.Current!.Name,
        _ => null,
    };

    public bool IsRestartDue =>
        mode == Mode.Dive ? dives.IsStuck : Progress - runStart >= runLength || climb is { IsOverdue: true };

    /// <summary>A dive is soon over, and what other workers gain on a worse solution meanwhile is lost.</summary>
    public double Share => mode == Mode.Dive ? tuning.DivingShare : 1;

    public bool IsAtDeadEnd => assumptions.Refuted is not null || windows is { IsRefuted: true };

    /// <summary>A restart annotation counts nodes; Isomer's own runs are counted in conflicts.</summary>
    private long Progress =>
        kernel.Statistics.Conflicts + (countsNodes && !IsHeuristic ? kernel.Statistics.Decisions : 0);

    private bool IsHeuristic => mode is Mode.Dive or Mode.Neighbourhood;

    private bool IsDiveDue => dives.IsDue(hasSearched: runs > 0);

    public bool TryChoose(out Atom decision) => current.TryChoose(out decision);

    public void OnConflict(ReadOnlySpan<IntVar> involved)
    {
        foreach (var brancher in annotated) brancher.OnConflict(involved);
        if (mode == Mode.Dive) dives.OnConflict();
    }

    /// <summary>Deciding the shown variables first keeps the clauses that exclude solutions short and few.</summary>
    public void OnEnumeratedSolution()
    {
        mode = Mode.Enumeration;
        current = enumerating;
        runStart = Progress;
    }

    public void OnImprovement(long cost, bool isOwn)
    {
        Debug.Assert(kernel.Store.Level == 0);
        if (isOwn) climb?.OnSolution(cost);
        windows?.OnSolution();
        if (isOwn) budget.OnImprovement(kernel.Store.Work, mode == Mode.Neighbourhood);
        if (isOwn && !IsHeuristic) probe?.OnSolution(cost);
        bool endsRun = mode switch
        {
            Mode.Neighbourhood => true,
            Mode.Dive => isOwn,
            _ => IsDiveDue,
        };
        if (!endsRun) return;
        hasImproved = isOwn;
        StartRun();
    }

    public void StartRun()
    {
        Debug.Assert(kernel.Store.Level == 0);
        bool wasNeighbourhood = mode == Mode.Neighbourhood;
        if (wasNeighbourhood) neighbourhoods!.Value.Report(hasImproved, IsAtDeadEnd);
        else probe?.OnRestart();
        climb?.OnRestart();
        windows?.OnRestart();
        assumptions.Clear();
        hasImproved = false;
        if (mode == Mode.Dive) budget.Skip(kernel.Store.Work);
        if (IsDiveDue) StartDive();
        else if (IsNeighbourhoodDue(wasNeighbourhood)) StartNeighbourhood();
        else StartTurn();
        runStart = Progress;
    }

    private bool IsNeighbourhoodDue(bool wasNeighbourhood) =>
        neighbourhoods is not null && phase.HasSolution && incumbent.Solution is not null
        && budget.IsNeighbourhoodDue(kernel.Store.Work, wasNeighbourhood) && neighbourhoods.Value.HasAny;

    private void StartDive()
    {
        mode = Mode.Dive;
        current = [dives.Take().Brancher, .. afterDive];
        yields.StartRun(turn: null, kernel.Store.Work);
    }

    private void StartNeighbourhood()
    {
        var greedy = neighbourhoods!.Value.Draw(assumptions);
        kernel.Statistics.Neighbourhoods++;
        mode = Mode.Neighbourhood;
        current = [assumptions, .. greedy, .. inNeighbourhood];
        runLength = tuning.ConflictsPerNeighbourhood;
        yields.StartRun(turn: null, kernel.Store.Work);
    }

    private void StartTurn()
    {
        var (round, turn) = Math.DivRem(runs++, turns.Length);
        mode = Mode.Complete;
        current = turns[turn];
        runLength = RestartSchedule.Length(restarts, round + 1);
        yields.StartRun((int)turn, kernel.Store.Work);
        // Good clauses say nothing of which turn will find a first solution, and a restart annotation has its way.
        if (yields.Lags((int)turn) && (phase.HasSolution || !optimises) && !countsNodes)
            runLength = Math.Min(runLength, Math.Max(tuning.ShortestLaggingRun, runLength / tuning.LaggingRunsPerRun));
    }
}
