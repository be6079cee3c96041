using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// What the workers on one model share, on any threads: the best solution so far, a bound on the cost, and where solutions go.
/// </summary>
/// <param name="objective">The model's objective, if it has one.</param>
/// <param name="report">Takes each new solution, one at a time, and answers whether more are wanted.</param>
internal sealed class Incumbent(Objective? objective, Func<long[], bool> report)
{
    private readonly Lock gate = new();
    private volatile Tuple<long[]?, long?> best = new(null, null);
    private volatile bool wantsMore = true;
    private long bound = -Limits.Infinity;

    /// <summary>The latest solution, a value for each variable of the model, together with its cost.</summary>
    public (long[]? Solution, long? Cost) Best => best.ToValueTuple();

    public long[]? Solution => best.Item1;

    public long? Cost => best.Item2;

    /// <summary>No solution costs less.</summary>
    public long Bound => Volatile.Read(ref bound);

    public bool IsOptimal => Cost <= Bound;

    public bool WantsMore => wantsMore;

    /// <summary>Reports a solution and keeps the array, unless it is no better than the best; tells whether it was taken.</summary>
    public bool Offer(long[] solution)
    {
        long? cost = objective?.Cost.ValueIn(solution);
        lock (gate)
        {
            if (!wantsMore || cost >= Cost) return false;
            // Reported before it is published, or another thread might prove it optimal and end the run without it.
            wantsMore = report(solution);
            best = new(solution, cost);
            return true;
        }
    }

    /// <summary>Takes a bound on the solutions that are better than the best so far.</summary>
    public void RaiseBound(long value)
    {
        if (value <= Bound) return;
        lock (gate) Volatile.Write(ref bound, Math.Max(bound, Math.Min(value, Cost ?? value)));
    }
}
