using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// A kernel of its own that the relaxation leads. It gets a short trial, and after that work in proportion to how much
/// of the gap that the other workers leave its bound has closed.
/// </summary>
internal sealed class BranchAndCutWorker : IWorker
{
    // Without a solution there is no gap, and a bound that leads counts as closing this much of one.
    private const double ClosedWithoutSolution = 0.2;
    private const double LeastLead = 0.05, GapAfterGain = 0.8;

    private readonly SearchContext context;
    private readonly TreeSearch search;
    private readonly Tuning tuning;
    private readonly FadingShare trial, lead, earned;
    private readonly double leadShare, leastShare;
    private double closed, gapAtLastGain = double.PositiveInfinity;

    public BranchAndCutWorker(SearchContext context, TreeSearch search)
    {
        this.context = context;
        this.search = search;
        tuning = context.Tuning;
        bool isLinear = IsLinear(context.Model);
        double patience = isLinear ? tuning.LinearModelFactor : 1;
        trial = new(tuning.LeastLpShare, patience * tuning.LpTrialPatience);
        lead = new(tuning.LeastLpShare, patience * tuning.LpLeadPatience);
        earned = new(tuning.LeastLpShare, patience * tuning.LpPatience, growth: 0.5);
        leadShare = isLinear ? tuning.LinearModelFactor : 1;
        // The other kernels can only bisect continuous variables, and borrow the relaxation for even that.
        if (isLinear && context.Model.Floats.Length > 0) leastShare = tuning.LpReward;
        if (context.Lp == LpMode.On) leastShare = Math.Max(leastShare, 1);
    }

    public double Share
    {
        get
        {
            // While the best solution is poor, even a tight bound closes little of the gap.
            double onTrial = closed > LeastLead ? lead.At(Work, leadShare) : trial.At(Work);
            return Math.Max(Math.Max(leastShare, onTrial), earned.At(Work, tuning.LpReward * Math.Pow(closed, 4)));
        }
    }

    public long Work => search.Work;

    /// <summary>
    /// The work that the others get first, by the size of the model and by how promising its kind is.
    /// </summary>
    public static long PriceOf(SearchContext context)
    {
        var tuning = context.Tuning;
        if (context.Lp == LpMode.On) return 1;
        double factor = 1;
        if (!IsLinear(context.Model))
        {
            // A makespan or a puzzle gives the relaxation far less to bound than a sum does.
            bool hasSum = context.Model.Objective?.Terms.Length > 2;
            factor = hasSum ? tuning.LinearModelFactor : tuning.LinearModelFactor * tuning.LinearModelFactor;
        }
        return (long)(factor * (tuning.KernelHeadStart + KernelRelaxation.PriceOf(context.Model, tuning)));
    }

    public SearchOutcome Run(long budget)
    {
        // A whole turn at a small share would take in advance what a short run never pays back.
        var outcome = search.Run((long)Math.Ceiling(budget * Math.Min(1, Share)));
        if (context.Model.Objective is { } objective) Assess(objective.RealCost);
        // A range that this kernel has exhausted may be one that the first can search beyond.
        return outcome == SearchOutcome.ExhaustedWithinRange ? SearchOutcome.Retired : outcome;
    }

    /// <summary>Whether it has only sums and clauses, and so is a mixed-integer program.</summary>
    private static bool IsLinear(Model model) => Array.TrueForAll(model.Constraints, constraint => constraint switch
    {
        FloatSum or Linear { Relation: Relation.AtMost } => true,
        Linear { Relation: Relation.Equal } equation => equation.IsUnconditional,
        // Without a cost, the relaxation of clauses is satisfied by halves.
        Clause or Parity => model.Objective is not null,
        _ => false,
    });

    private void Assess(Real cost)
    {
        var (ownBound, othersBound) = context.Incumbent.CompareBounds();
        if (ownBound <= othersBound)
        {
            closed = 0;
            return;
        }
        if (context.Incumbent.Cost is not { } best)
        {
            closed = ClosedWithoutSolution;
            return;
        }
        double gap = cost.ValueAt(best) - cost.ValueAt(ownBound);
        double theirs = Limits.Fits(othersBound)
            ? cost.ValueAt(best) - cost.ValueAt(othersBound)
            : double.PositiveInfinity;
        closed = 1 - (gap / theirs);
        if (gap > GapAfterGain * gapAtLastGain) return;
        gapAtLastGain = gap;
        earned.RecordGain(Work);
    }
}
