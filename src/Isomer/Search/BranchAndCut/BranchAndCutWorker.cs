using Isomer.Lp.Simplex;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// A kernel of its own that the relaxation leads. It gets a short trial, and after that work in proportion to how much of
/// the gap that the other workers leave its bound has closed.
/// </summary>
internal sealed class BranchAndCutWorker(SearchContext context, TreeSearch search, bool isForced) : IWorker
{
    private const double LeastLead = 0.01;

    private readonly Tuning tuning = context.Tuning;
    private readonly FadingShare trial = new(context.Tuning.LeastLpShare, context.Tuning.LpTrialPatience);
    private readonly FadingShare longTrial = new(context.Tuning.LeastLpShare, context.Tuning.LpLeadPatience);
    private readonly FadingShare earned = new(0.02, context.Tuning.LpPatience, growth: 0.5);
    private readonly bool isLinearModel = Array.TrueForAll(
        context.Model.Constraints,
        constraint => constraint is Linear { Relation: not Relation.NotEqual } or FloatSum or Clause or Parity);
    private double closed, gapAtLastGain = double.PositiveInfinity;

    public double Share
    {
        get
        {
            // While the best solution is poor, even a tight bound closes little of the gap.
            double least = closed > LeastLead ? longTrial.At(Work, isLinearModel ? tuning.LinearModelShare : 1) : trial.At(Work);
            if (isForced) least = Math.Max(least, 1);
            // The other kernels can only bisect continuous variables, and borrow the relaxation for even that.
            if (isLinearModel && context.Model.Floats.Length > 0) least = Math.Max(least, tuning.LpReward);
            return Math.Max(least, tuning.LpReward * Math.Pow(closed, 3) * earned.At(Work));
        }
    }

    public long Work => search.Work;

    public SearchOutcome Run(long budget)
    {
        // A whole turn at a small share would take in advance what a short run never pays back.
        var outcome = search.Run((long)Math.Ceiling(budget * Math.Min(1, Share)));
        if (context.Model.Objective is { } objective) Assess(objective.RealCost);
        // A range that this kernel has exhausted may be one that the first can search beyond.
        return outcome == SearchOutcome.ExhaustedWithinRange ? SearchOutcome.Retired : outcome;
    }

    private void Assess(Real cost)
    {
        var (ownBound, othersBound) = context.Incumbent.CompareBounds();
        if (ownBound <= othersBound)
        {
            closed = 0;
            return;
        }
        if (context.Incumbent.Cost is not { } best || !Limits.Fits(othersBound))
        {
            closed = 0.5;
            return;
        }
        double gap = cost.ValueAt(best) - cost.ValueAt(ownBound);
        closed = 1 - (gap / (cost.ValueAt(best) - cost.ValueAt(othersBound)));
        if (gap > 0.8 * gapAtLastGain) return;
        gapAtLastGain = gap;
        earned.RecordGain(Work);
    }
}
