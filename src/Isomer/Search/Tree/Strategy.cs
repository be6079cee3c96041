using Isomer.Collections;
using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// What to decide and when to restart. A fixed search follows the annotations. A free one takes turns, from restart to
/// restart, between them, activity and neighbourhoods of the best solution, so that all feed one clause database.
/// </summary>
internal sealed class Strategy
{
    private const int ConflictsPerNeighbourhood = 100, ShortestLaggingRun = 30, LaggingRunsPerRun = 6;

    private readonly Kernel kernel;
    private readonly SolutionPhase guide;
    private readonly IBrancher[] annotated, enumerating, inNeighbourhood;
    private readonly IBrancher[][] turns;
    private readonly RestartPlan restarts;
    private readonly bool countsNodes, optimises;
    private readonly TurnYields yields;
    private readonly ObjectiveProbe? probe;
    private readonly Assumptions assumptions;
    private readonly Lazy<Neighbourhoods>? neighbourhoods;
    private readonly NeighbourhoodBudget budget;
    private IBrancher[] current = [];
    private long runs, runStart, runLength;
    private bool hasImproved;

    public Strategy(Kernel kernel, Encoding encoding, SolutionPhase guide, SearchSetup setup, SearchProfile profile)
    {
        (this.kernel, this.guide) = (kernel, guide);
        var (model, random) = (setup.KernelModel, new SplitMix(unchecked(setup.Seed + ((ulong)profile.Number << 32))));
        bool isFixed = setup.IsSearchFixed && profile.Number == 0, isRelaxed = model.Search.Phases.OfType<RelaxAndReconstruct>().Any();
        var prescribed = setup.IgnoresAnnotations || profile.Number > 0 ? null : model.Search.Restarts;
        restarts = prescribed ?? (isFixed && !isRelaxed ? new(RestartKind.Never) : new(RestartKind.Luby, profile.RestartUnit));
        countsNodes = prescribed is not null;

        var branchers = new Branchers(kernel, model, encoding, guide, random);
        annotated = [.. model.Search.Phases.Where(phase => phase is not RelaxAndReconstruct).Select(branchers.For)];
        var (bySolution, byLastValues) = branchers.ByActivity(isShuffled: profile.Number > 0);
        IBrancher[] byAnnotation = [.. annotated, bySolution[0], .. byLastValues[1..]];
        enumerating = [.. annotated, branchers.Completing(model.Shown, guided: false), .. byLastValues];
        // Even a fixed search needs probing if the cost is continuous, or it would take a million steps to halve it.
        if (model.Objective is { } objective && (!isFixed || objective.RealCost.IsOrdinal))
            probe = new ObjectiveProbe(kernel.Store, encoding.View(objective.Cost), objective.RealCost.IsOrdinal);
        turns = Array.ConvertAll(isFixed ? [Guidance.Annotations] : profile.Turns, turn => (IBrancher[])
            [.. probe is null ? [] : new[] { probe },
                .. turn switch { Guidance.Annotations => byAnnotation, Guidance.BestSolution => bySolution, _ => byLastValues }]);
        (yields, optimises) = (new TurnYields(turns.Length), model.Objective is not null);
        kernel.Learnt += (_, glue) => yields.OnLearnt(glue);

        assumptions = new Assumptions(kernel.Store);
        inNeighbourhood = [assumptions, .. isFixed ? byAnnotation : bySolution];
        budget = new NeighbourhoodBudget(profile.NeighbourhoodWeight * (isRelaxed ? 10 : 1));
        if (model.Objective is not null && (isRelaxed || !isFixed))
            neighbourhoods = new(() => new Neighbourhoods(kernel.Store, model, encoding, guide, random));
        StartRun();
    }

    /// <summary>Asked only after a conflict, so that every run learns something.</summary>
    public bool IsRestartDue => Progress - runStart >= runLength;

    /// <summary>Whether the last choice was an assumption that cannot hold, so that the run has to end.</summary>
    public bool IsAtDeadEnd => assumptions.Refuted is not null;

    /// <summary>A restart annotation counts nodes; Isomer's own runs are counted in conflicts.</summary>
    private long Progress => kernel.Statistics.Conflicts + (countsNodes && current != inNeighbourhood ? kernel.Statistics.Decisions : 0);

    public bool TryChoose(out Atom decision) => current.TryChoose(out decision);

    public void OnConflict(ReadOnlySpan<IntVar> involved)
    {
        foreach (var brancher in annotated) brancher.OnConflict(involved);
    }

    /// <summary>Deciding the shown variables first keeps the clauses that exclude solutions short and few.</summary>
    public void OnEnumeratedSolution() => (current, runStart) = (enumerating, Progress);

    /// <summary>Hears of a better solution, its own or another worker's, once the search is back at the root.</summary>
    public void OnImprovement(long cost, bool isOwn)
    {
        if (isOwn) budget.OnImprovement(kernel.Store.Work, current == inNeighbourhood);
        if (current != inNeighbourhood)
        {
            if (isOwn) probe?.OnSolution(cost);
            return;
        }
        hasImproved = isOwn;
        StartRun();
    }

    /// <summary>The search must be at the root.</summary>
    public void StartRun()
    {
        bool wasNeighbourhood = current == inNeighbourhood;
        if (wasNeighbourhood) neighbourhoods!.Value.Report(hasImproved, IsAtDeadEnd);
        else probe?.OnRestart();
        assumptions.Clear();
        hasImproved = false;
        if (neighbourhoods is not null && guide.HasSolution && budget.IsNeighbourhoodDue(kernel.Store.Work, wasNeighbourhood))
        {
            neighbourhoods.Value.Draw(assumptions);
            (current, runLength) = (inNeighbourhood, ConflictsPerNeighbourhood);
            yields.StartRun(turn: null, kernel.Store.Work);
        }
        else
        {
            var (round, turn) = Math.DivRem(runs++, turns.Length);
            (current, runLength) = (turns[turn], RestartSchedule.Length(restarts, round + 1));
            yields.StartRun((int)turn, kernel.Store.Work);
            // Good clauses say nothing of which turn will find a first solution, and a restart annotation has its way.
            if (yields.Lags((int)turn) && (guide.HasSolution || !optimises) && !countsNodes)
                runLength = Math.Min(runLength, Math.Max(ShortestLaggingRun, runLength / LaggingRunsPerRun));
        }
        runStart = Progress;
    }
}
