using System.Diagnostics;
using Isomer.Collections;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// Large neighbourhood search on sub-models. It walks from solution to solution, also between those of equal cost. When
/// it has long gained nothing, it leaves its solution in the pool, takes one from there and perturbs that.
/// </summary>
internal sealed class SubModelWorker : IWorker
{
    // A move between equal costs earns this, beside about 1 for a gain.
    private const double RewardForMove = 0.01;
    private const int MostForcedChanges = 3;
    private const double WorkPerConstraintAsEvidence = 4000;

    // A sub-model that ends within such a small part of its conflicts was far too easy.
    private const int ConflictsPerEasyConflict = 10;

    // Factors on the size of a neighbourhood: the one that is just searched to its end need not gain most.
    private static readonly double[] Scales = [1, 0.4];

    private readonly SearchContext context;
    private readonly Tuning tuning;
    private readonly Incumbent incumbent;
    private readonly Affine cost;
    private readonly SplitMix random;
    private readonly ScheduleOrders orders;
    private readonly NeighbourhoodArm[] arms;
    private readonly Tactic[] tactics;
    private readonly Bandit armBandit, tacticBandit, scaleBandit;
    private readonly GainScale gains = new();
    private readonly Fragment fragment;
    private readonly SubModelCutter cutter;
    private readonly SubModelSolver solver;
    private readonly FadingShare share;
    private double fullShare;
    private long workOfChoosing;
    private long[] current = [];
    private long[]? lastBest;
    private int escapesSinceBest;

    // How often a decision has been freed, on average.
    private double sweepsSinceGain;

    /// <param name="context">The run, which must have a solution.</param>
    /// <param name="filter">The neighbourhoods to use, if not all.</param>
    public SubModelWorker(SearchContext context, Predicate<NeighbourhoodArm>? filter = null)
    {
        this.context = context;
        tuning = context.Tuning;
        incumbent = context.Incumbent;
        cost = context.Model.Objective!.Cost;
        random = new SplitMix(unchecked(context.Seed + 0x5B));
        orders = new ScheduleOrders(context.Model);
        arms = Array.FindAll(NeighbourhoodTable.For(context, orders.Times), filter ?? (_ => true));
        tactics = Array.FindAll(Enum.GetValues<Tactic>(), Applies);
        armBandit = new Bandit(arms.Length, random, tuning);
        tacticBandit = new Bandit(tactics.Length, random, tuning);
        fragment = new Fragment(context.Model.Domains.Length, random);
        cutter = new SubModelCutter(context.Index);
        solver = new SubModelSolver(context, random);
        scaleBandit = new Bandit(Scales.Length, random, tuning);

        // What is known to be dear is not tried until the rest has had as much work.
        long workOnWhole = solver.WorkToSetUp(context.Model);
        for (int arm = 0; arm < arms.Length; arm++)
            if (arms[arm].OpensMuch) armBandit.Report(arm, reward: 1, workOnWhole);
        if (tactics[^1] == Tactic.Relaxation) tacticBandit.Report(tactics.Length - 1, reward: 1, workOnWhole);
        long patience = tuning.SubModelPatience + (tuning.SubModelWaitPerConstraint * context.Model.Constraints.Length);
        share = new FadingShare(tuning.LeastSubModelShare, patience, tuning.SubModelPatienceGrowth);
        fullShare = tuning.FirstSubModelShare;
    }

    public double Share => share.At(Work, fullShare);

    public long Work => workOfChoosing + cutter.Work + solver.Work;

    /// <summary>How often it has gone on to another solution of the same cost.</summary>
    public int EqualMoves { get; private set; }

    /// <summary>How often it has left a local optimum for a perturbed solution.</summary>
    public int Escapes { get; private set; }

    private bool IsOver => !incumbent.WantsMore || incumbent.IsOptimal || context.Cancellation.IsCancellationRequested;

    /// <summary>The longer the best solution stands, the longer some of the searches get.</summary>
    private double Effort => RestartSchedule.Length(new RestartPlan(RestartKind.Luby), escapesSinceBest + 1);

    public static bool Suits(Model model) => model.Objective is { Cost.IsConstant: false } && !model.HasFloats;

    public SearchOutcome Run(long budget)
    {
        if (arms.Length == 0) return SearchOutcome.Retired;
        long end = Work + budget;
        while (Work < end && !IsOver)
        {
            CatchUp();
            if (sweepsSinceGain >= tuning.SweepsBeforeEscape) Escape();
            else TryToImprove();
        }
        return SearchOutcome.Unfinished;
    }

    private bool Applies(Tactic tactic) => tactic switch
    {
        Tactic.Annotations => context.Model.Search.IsPrescriptive,
        Tactic.Relaxation => context.Lp != LpMode.Off && tuning.SubModelsUseLp,
        _ => true,
    };

    private void CatchUp()
    {
        long[] best = incumbent.Solution!;
        if (best == lastBest) return;
        lastBest = best;
        current = best;
        sweepsSinceGain = 0;
        escapesSinceBest = 0;
    }

    private void TryToImprove()
    {
        long before = Work;
        int armNumber = armBandit.Draw();
        int tacticNumber = tacticBandit.Draw();
        int scaleNumber = scaleBandit.Draw();
        var arm = arms[armNumber];
        double scale = Scales[scaleNumber];
        var (found, isExhausted, conflicts) = solver.Improve(Cut(arm, scale), tactics[tacticNumber], Effort);
        double gain = found is null ? 0 : (double)((Int128)cost.ValueIn(current) - cost.ValueIn(found));
        sweepsSinceGain = gain > 0 ? 0 : sweepsSinceGain + ((double)fragment.Size / arm.Decisions.Count);
        if (found is not null && gain == 0) EqualMoves++;
        if (found is not null) MoveTo(found, arm);

        double reward = gain > 0 ? gains.RewardFor(gain) : found is null ? 0 : RewardForMove;
        armBandit.Report(armNumber, reward, Work - before);
        tacticBandit.Report(tacticNumber, reward, Work - before);
        scaleBandit.Report(scaleNumber, gain > 0 ? reward : 0, Work - before);
        if (scale == 1) arm.Adapt(isExhausted);
        if (isExhausted && conflicts < scale * tuning.ConflictsPerSubModel / ConflictsPerEasyConflict)
            arm.Adapt(wasExhausted: true);
    }

    private void Escape()
    {
        incumbent.Pool.Add(current, cost.ValueIn(current));
        current = incumbent.Pool.DrawGood(random)!;
        sweepsSinceGain = 0;
        escapesSinceBest++;
        var arm = arms[armBandit.Draw()];
        if (solver.Perturb(Cut(arm, scale: 1), 1 + random.Below(MostForcedChanges)).Solution is not { } found) return;
        Escapes++;
        MoveTo(found, arm);
    }

    private SubModel Cut(NeighbourhoodArm arm, double scale)
    {
        fragment.Reset(arm.Decisions, current, (int)Math.Ceiling(scale * arm.Size));
        arm.Neighbourhood.Choose(fragment);
        var part = arm.KeepsOrders
            ? cutter.Requiring(fragment, orders.KeptBy(fragment))
            : cutter.KeepingValues(fragment);
        workOfChoosing += fragment.Work;
        return part;
    }

    private void MoveTo(long[] solution, NeighbourhoodArm arm)
    {
        Debug.Assert(SolutionChecker.FindViolation(context.Model, solution) is null);
        current = solution;
        if (!incumbent.Offer(solution, arm.Neighbourhood.Name)) return;

        // The larger the model and the longer the gains go on, the less likely it is that a proof is near.
        double evidence = Work + (WorkPerConstraintAsEvidence * context.Model.Constraints.Length);
        double earned = tuning.FirstSubModelShare + (evidence / tuning.WorkPerSubModelShare);
        fullShare = Math.Min(tuning.MostSubModelShare, earned);
        share.RecordGain(Work);
    }
}
