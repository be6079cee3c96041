using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>What the workers on one model share: the best solution so far, a bound on the cost, and where solutions go.</summary>
/// <param name="objective">The model's objective, if it has one.</param>
/// <param name="report">Takes each new solution, and answers whether more are wanted.</param>
internal sealed class Incumbent(Objective? objective, Func<long[], bool> report)
{
    /// <summary>The latest solution: a value for each variable of the model.</summary>
    public long[]? Solution { get; private set; }

    public long? Cost { get; private set; }

    /// <summary>No solution costs less.</summary>
    public long Bound { get; private set; } = -Limits.Infinity;

    public bool IsOptimal => Cost <= Bound;

    public bool WantsMore { get; private set; } = true;

    /// <summary>Reports a solution and keeps the array, unless it is no better than the best; tells whether it was taken.</summary>
    public bool Offer(long[] solution)
    {
        long? cost = objective?.Cost.ValueIn(solution);
        if (!WantsMore || cost >= Cost) return false;
        (Solution, Cost) = (solution, cost);
        WantsMore = report(solution);
        return true;
    }

    /// <summary>Takes a bound on the solutions that are better than the best so far.</summary>
    public void RaiseBound(long bound) => Bound = Math.Max(Bound, Math.Min(bound, Cost ?? bound));
}
