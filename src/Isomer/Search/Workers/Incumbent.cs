using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// What the workers on one model share, on any threads: the best solution so far, a bound on the cost, and where solutions go.
/// </summary>
/// <param name="objective">The model's objective, if it has one.</param>
/// <param name="report">Takes each new solution, one at a time, and answers whether more are wanted.</param>
/// <param name="gap">By how much a solution must be better to be worth looking for.</param>
internal sealed class Incumbent(Objective? objective, Func<long[], bool> report, Gap gap = default)
{
    private readonly Lock gate = new();
    private volatile Entry best = new(null, null, long.MaxValue);
    private volatile bool wantsMore = true;
    private long bound = long.MinValue + 1;

    /// <summary>The latest solution, a value for each variable of the model, and the highest cost that is still wanted.</summary>
    public (long[]? Solution, long Ceiling) Best => best is var latest ? (latest.Solution, latest.Ceiling) : default;

    public long[]? Solution => best.Solution;

    public long? Cost => best.Cost;

    /// <summary>No solution costs less.</summary>
    public long Bound => Volatile.Read(ref bound);

    /// <summary>Whether no solution is better, or none by more than the gap.</summary>
    public bool IsOptimal => best.Ceiling < Bound;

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
            best = new(solution, cost, cost is { } value ? CeilingBelow(value) : long.MaxValue);
            return true;
        }
    }

    public long CeilingBelow(long cost) => objective!.CostBelow(cost, gap);

    /// <summary>Takes a bound on the solutions that are still wanted.</summary>
    public void RaiseBound(long value)
    {
        if (value <= Bound) return;
        lock (gate) Volatile.Write(ref bound, Math.Max(bound, Math.Min(value - 1, best.Ceiling) + 1));
    }

    private sealed record Entry(long[]? Solution, long? Cost, long Ceiling);
}
