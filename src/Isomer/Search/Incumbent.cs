using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>What searches on one model share: the best cost so far, a bound on it, and where solutions go.</summary>
/// <param name="objective">The model's objective, if it has one.</param>
/// <param name="report">Takes each new solution, and answers whether more are wanted.</param>
internal sealed class Incumbent(Objective? objective, Func<long[], bool> report)
{
    public long? Cost { get; private set; }

    /// <summary>No solution costs less.</summary>
    public long Bound { get; private set; } = -Limits.Infinity;

    public bool WantsMore { get; private set; } = true;

    public void Offer(long[] solution)
    {
        if (objective is not null) Cost = objective.Cost.ValueIn(solution);
        WantsMore = report(solution);
    }

    /// <summary>Takes a bound on the solutions that are better than the best so far.</summary>
    public void RaiseBound(long bound) => Bound = Math.Max(Bound, Math.Min(bound, Cost ?? bound));
}
