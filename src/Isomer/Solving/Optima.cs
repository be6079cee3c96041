using Isomer.Modeling;
using Isomer.Search;

namespace Isomer.Solving;

/// <summary>What an optimum means for the searches that follow it.</summary>
internal static class Optima
{
    private const double LargestTrustedFloat = 1e290;

    /// <summary>The constraint that admits only solutions as good as a given one.</summary>
    public static Constraint AsGoodAs(Objective objective, long[] values)
    {
        if (objective.Divisor is null) return new Clause(objective.Cost.AtMost(objective.Cost.ValueIn(values)));
        double cost = objective.RealCost.ValueIn(values);
        double limit = cost + Tolerances.Of(Tolerances.Feasibility, cost);
        return new FloatSum([new(objective.RealCost, 1)], FloatRelation.AtMost, limit);
    }

    /// <summary>What an exhausted search has proved of its best solution, given the bound on the cost.</summary>
    public static SearchOutcome Verdict(Model model, long[] best, long cost, long bound)
    {
        if (IsFarOut(model, best)) return SearchOutcome.ExhaustedWithinRange;
        return bound > model.Objective!.CostBelow(cost) ? SearchOutcome.Exhausted : SearchOutcome.WithinGap;
    }

    /// <summary>Whether an optimum has met the end of the doubles, and not a constraint.</summary>
    private static bool IsFarOut(Model model, long[] values) => model.Objective is { RealCost.IsOrdinal: true }
        && model.Floats.Any(x => Math.Abs(Ordinals.ValueOf(values[x])) > LargestTrustedFloat);
}
