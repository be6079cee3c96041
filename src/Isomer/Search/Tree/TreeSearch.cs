using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Lp;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>Conflict-driven search on the kernel, with branch and bound or enumeration.</summary>
internal sealed class TreeSearch : IWorker
{
    private readonly SearchContext context;
    private readonly SearchProfile profile;
    private readonly KernelPlan plan;
    private readonly Prober prober;
    private readonly Action? importClauses;
    private readonly Func<bool>? receiveLate;
    private readonly Kernel kernel;
    private readonly Store store;
    private readonly Encoding encoding;
    private readonly Incumbent incumbent;
    private readonly SolutionPhase phase;
    private readonly IStrategy strategy;
    private readonly KernelRelaxation? relaxation;
    private readonly ContinuousSearch? continuous;
    private readonly GuidingPath path;
    private readonly SolutionBlocker blocker;
    private readonly Enumeration enumeration;
    private readonly TreePart part;
    private readonly View? cost;
    private long[]? followed;
    private long demanded = IntMath.Saturated;

    public TreeSearch(
        SearchContext context, KernelPlan? plan = null, SearchProfile? profile = null, KernelLinks? links = null)
    {
        this.context = context;
        this.profile = profile ?? new SearchProfile();
        plan ??= new KernelPlan(context.Model);
        this.plan = plan;
        var model = plan.Model;
        incumbent = context.Incumbent;
        kernel = new Kernel(context.Tuning, context.Cancellation);
        store = kernel.Store;
        encoding = ModelPosting.Post(kernel, model, context.Cancellation);
        importClauses = links?.Clauses.Join(kernel, this.profile.Number);
        int postedIds = store.IdCount;
        foreach (var extend in plan.Extensions) extend(kernel, encoding);
        receiveLate = plan.Late?.ReceiverFor(kernel, encoding);
        prober = new Prober(kernel);
        phase = new SolutionPhase(store);
        var role = this.profile.Lp;
        bool searchesFloats = model.Floats.Length > 0
            && !(role == LpRole.Throttled && DeterminedFloats.AreAll(context.Index));
        if (role != LpRole.None && !kernel.IsRefuted)
            relaxation = new(kernel, encoding, context.Model, role, searchesFloats, context.Cancellation);
        var floatLp = searchesFloats ? relaxation?.Propagator : null;
        if (model.Floats.Length > 0) continuous = new ContinuousSearch(kernel, encoding, context, floatLp);
        bool isFloatPartLinear = floatLp?.Program.Relaxation.HasAllFloatConstraints ?? false;
        strategy = this.profile.Lp == LpRole.Leads && relaxation is not null
            ? new BranchAndCut(kernel, encoding, phase, context, relaxation.Propagator)
            : new Strategy(kernel, encoding, phase, context, model, this.profile, isFloatPartLinear);
        if (model.Search.Functions.Length > 0) strategy = new ModelledRestarts(kernel, encoding, context, strategy);
        var shownIntegers = Variables(model.Shown.Except(model.Floats));
        blocker = new SolutionBlocker(kernel, shownIntegers, Variables(model.Floats.Intersect(model.Shown)));
        bool isOrderedByHidden = context.IsSearchFixed && model.Search.Variables().Except([0, .. model.Shown]).Any();
        path = new GuidingPath(kernel);
        enumeration = new Enumeration(kernel, path, blocker, isOrderedByHidden)
        {
            NeverKeepsAPath = strategy is ModelledRestarts,
        };
        cost = model.Objective is { } objective ? encoding.View(objective.Cost) : null;
        part = TreePart.Of(kernel, path, links, MaySplitOn);

        bool MaySplitOn(Atom atom)
        {
            if (links!.Listing is not null) return blocker.IsShown(atom.Var);
            var variable = SharedAtom.Of(store, atom).Var.Positive;
            return variable.Id < postedIds && variable != cost?.Var.Positive;
        }

        IntVar[] Variables(IEnumerable<int> variables) => [.. variables.Select(x => encoding.View(x).Var)];
    }

    public double Share => part.IsIdle ? 0 : strategy.Share;

    public long Work => store.Work;

    public KernelStatistics Statistics => kernel.Statistics;

    public LpStatistics? LpStatistics => relaxation?.Statistics;

    public int PropagatorCount => kernel.PropagatorCount;

    /// <summary>Kernels that differ find a first solution sooner than those that divide the tree.</summary>
    private bool WantsCubes => profile.DividesAtOnce || incumbent.Solution is not null;

    private bool KeepsToPath => strategy.Method is null || !part.LetsHeuristicsRoam;

    private bool WantsLp => strategy.WantsLp && continuous?.IsFinishingDive != true;

    /// <summary>
    /// Probing waits until the problem has shown itself to be hard, and then gets a share of the work.
    /// </summary>
    private long ProbingAllowance
    {
        get
        {
            bool waits = Statistics.Conflicts < context.Tuning.ConflictsBeforeProbing;
            if (waits || prober.IsDone) return 0;
            return (store.Work / context.Tuning.WorkPerUnitOfProbing) - prober.Work;
        }
    }

    /// <summary>Has the search lean toward these values until it has a solution.</summary>
    public void Suggest(IEnumerable<(int Variable, long Value)> hints) =>
        phase.Follow(hints.Select(hint => (encoding.View(hint.Variable), hint.Value)));

    public SearchOutcome Run(long budget)
    {
        long end = store.Work + budget;
        // New constraints may discard the solution that it follows.
        if (!kernel.IsRefuted && receiveLate?.Invoke() == true) followed = null;
        CatchUp();
        long[]? before = followed;
        while (!kernel.IsRefuted)
        {
            if (part.TryEnd()) break;
            if (!kernel.Propagate())
            {
                OnConflict();
                continue;
            }
            if (store.Level == 0) ShareBound();
            if (kernel.IsCancelled || store.Work >= end || !incumbent.WantsMore) return SearchOutcome.Unfinished;
            if (plan.PausesAtSolutions && followed != before) return SearchOutcome.Unfinished;
            if (store.Level == 0 && WantsCubes) part.TakeCubeIfNeeded();
            if (store.Level == 0 && part.MustWait) return SearchOutcome.Unfinished;
            kernel.ReduceClauses();
            Step();
        }
        return kernel.UsedNarrowing ? SearchOutcome.ExhaustedWithinRange : SearchOutcome.Exhausted;
    }

    /// <summary>Does the first thing that there is to do at a fixpoint.</summary>
    private void Step()
    {
        path.NoteBackjump();
        if (part.MustWait && store.Level > 0) Restart();
        else if (store.Level == 0 && ProbingAllowance > 0) prober.Run(ProbingAllowance + (store.Work / 1000));
        else if (!KeepsToPath || !part.TryFollow()) StepBelowPath();
    }

    private void StepBelowPath()
    {
        bool mayRelax = relaxation is not null && enumeration.IsLearning;
        if (mayRelax && WantsLp && relaxation!.IsDue()) RunRelaxation();
        else if (store.Level == 0 && strategy.TryWorkAtRoot()) return;
        else if (!strategy.TryChoose(out var decision)) Finish();
        else if (strategy.IsAtDeadEnd) Restart();
        else kernel.Decide(decision);
    }

    private void RunRelaxation()
    {
        if (!relaxation!.Run()) OnConflict();
    }

    /// <summary>
    /// Takes a step toward a solution in which all variables but the continuous ones are as they are now.
    /// </summary>
    private void Finish()
    {
        if (continuous is null) OnSolution();
        else if (relaxation is { IsStale: true } && continuous.UsesLp) RunRelaxation();
        else if (continuous.TryComplete() is { } values) OnCompletedSolution(values);
        else if (continuous.TryChoose(out var decision)) kernel.Decide(decision);
        else OnSolution();
    }

    /// <summary>Takes over a solution that another worker has found.</summary>
    private void CatchUp()
    {
        var (solution, ceiling) = incumbent.Best;
        if (cost is not { } objective || kernel.IsRefuted) return;
        bool isNew = solution is not null && solution != followed;
        if (!isNew && ceiling >= demanded) return;
        if (isNew) Follow(solution!);
        demanded = ceiling;
        kernel.AddFact(objective.AtMost(ceiling));
        strategy.OnImprovement(ceiling, isOwn: false);
    }

    private void Follow(long[] solution)
    {
        followed = solution;
        phase.Follow(plan.Guide(solution).Select((value, variable) => (encoding.View(variable), value)));
    }

    private void OnConflict()
    {
        if (enumeration.TryBacktrack()) return;
        kernel.Learn();
        if (kernel.IsRefuted) return;
        strategy.OnConflict(kernel.LastConflictVariables);
        if (strategy.IsRestartDue) Restart();
    }

    private void Restart()
    {
        kernel.Backtrack(0);
        // Until an optimisation has a solution, the first kernel searches as it would alone, so threads cannot delay
        // that.
        if (profile.Number > 0 || cost is null || incumbent.Solution is not null) importClauses?.Invoke();
        kernel.Statistics.Restarts++;
        strategy.StartRun();
    }

    private void OnSolution()
    {
        followed = encoding.ReadValues(context.Model.Domains.Length);
        if (!part.ListsTogether) incumbent.Offer(followed, strategy.Method);
        if (cost is { } objective)
        {
            phase.Capture();
            DemandBetterThan(store.Min(objective));
            return;
        }
        if (!phase.HasSolution) phase.Capture();
        strategy.OnEnumeratedSolution();
        if (part.ListsTogether) part.ListTogether(followed, enumeration, blocker);
        else enumeration.OnSolution();
    }

    /// <summary>Takes a solution that the kernel does not hold, which is therefore none of an enumeration.</summary>
    private void OnCompletedSolution(long[] values)
    {
        incumbent.Offer(values, strategy.Method);
        Follow(values);
        if (context.Model.Objective is { } objective) DemandBetterThan(objective.Cost.ValueIn(values));
    }

    private void DemandBetterThan(long value)
    {
        demanded = incumbent.CeilingBelow(value);
        kernel.AddFact(cost!.Value.AtMost(demanded));
        strategy.OnImprovement(value, isOwn: true);
    }

    private void ShareBound()
    {
        if (cost is not { } objective || kernel.UsedNarrowing || !store.HoldsAtRoot(store.MinAtom(objective))) return;
        incumbent.RaiseBound(store.Min(objective));
        if (LpStatistics is { HasCutRoot: false, Solves: > 0 } statistics) statistics.RootBound = store.Min(objective);
    }
}
