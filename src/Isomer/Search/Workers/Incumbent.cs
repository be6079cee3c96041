using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// What the workers on one model share, on any threads: the best solution so far, a bound on the cost, who found each,
/// and where solutions go.
/// </summary>
/// <param name="objective">The model's objective, if it has one.</param>
/// <param name="report">Takes each new solution, one at a time, and answers whether more are wanted.</param>
/// <param name="gap">By how much a solution must be better to be worth looking for.</param>
internal sealed class Incumbent(Objective? objective, Func<long[], bool> report, Gap gap = default)
{
    // One step beyond any cost, so that adding one to it cannot wrap.
    private const long NoCeiling = IntMath.Saturated;

    private readonly Lock gate = new();
    private readonly Dictionary<int, WorkerAccount> atWork = [];
    private readonly HashSet<WorkerAccount> accounts = [];
    private readonly WorkerAccount presolve = new("presolve");
    private volatile Entry best = new(null, null, NoCeiling);
    private volatile bool wantsMore = true;
    private long bound = -IntMath.Saturated;
    private bool isRefuted;

    /// <summary>Tells of each new best solution, on its finder's thread and one at a time.</summary>
    public event Action<long[]>? Improved;

    /// <summary>
    /// The latest solution, with a value for each variable, and the highest cost that is still wanted.
    /// </summary>
    public (long[]? Solution, long Ceiling) Best
    {
        get
        {
            var latest = best;
            return (latest.Solution, latest.Ceiling);
        }
    }

    /// <summary>
    /// Good solutions that workers have left for each other. None of them is reported for being there.
    /// </summary>
    public SolutionPool Pool { get; } = new();

    public long[]? Solution => best.Solution;

    /// <summary>The cost to beat: that of the best solution, or a lower one that was reached elsewhere.</summary>
    public long? Cost => best.Cost;

    /// <summary>No solution costs less. Until anything is known, it lies below all costs.</summary>
    public long Bound => Volatile.Read(ref bound);

    /// <summary>Who found the solution that is being reported, or else the latest.</summary>
    public string SolutionFinder { get; private set; } = "";

    public string BoundFinder { get; private set; } = "";

    /// <summary>Whether no solution is better, or none by more than the gap.</summary>
    public bool IsOptimal => best.Cost is not null && best.Ceiling < Bound;

    /// <summary>
    /// False if the model has floats: a solution within their tolerance may beat a bound that is right.
    /// </summary>
    public bool IsExact { get; init; } = true;

    public bool WantsMore => wantsMore;

    /// <summary>Hears of each higher bound and of who proved it, one at a time with the solutions.</summary>
    public Action<long, string>? OnBound { get; init; }

    /// <summary>Credits what this thread finds from now on to a worker.</summary>
    public void SignAs(WorkerAccount worker)
    {
        lock (gate)
        {
            atWork[Environment.CurrentManagedThreadId] = worker;
            accounts.Add(worker);
        }
    }

    /// <summary>Reports a solution and keeps the array, unless it is no better than the best.</summary>
    /// <param name="solution">A value for each variable.</param>
    /// <param name="method">The part of the worker that found it, if it has several.</param>
    /// <returns>Whether it was taken.</returns>
    /// <exception cref="InvalidOperationException">The solution contradicts what a worker has proved.</exception>
    public bool Offer(long[] solution, string? method = null)
    {
        long? cost = objective?.Cost.ValueIn(solution);
        lock (gate)
        {
            if (!wantsMore || cost >= Cost) return false;
            var finder = AtWork();
            finder.Solutions++;
            SolutionFinder = method is null ? finder.Name : $"{finder.Name}: {method}";
            // Reported before it is published, or another thread might prove it optimal and end the run without it.
            wantsMore = report(solution);
            if (IsExact && (isRefuted || cost < bound))
                throw new InvalidOperationException($"a solution of {SolutionFinder} beats the bound of {BoundFinder}");
            best = new(solution, cost, cost is null ? NoCeiling : CeilingBelow(cost.Value));
            Improved?.Invoke(solution);
            return true;
        }
    }

    /// <summary>Takes the cost of a solution that another process has, so that only better ones are wanted.</summary>
    public void Undercut(long cost)
    {
        lock (gate)
        {
            if (cost >= Cost) return;
            best = new(best.Solution, cost, CeilingBelow(cost));
        }
    }

    public long CeilingBelow(long cost) => objective!.CostBelow(cost, gap);

    /// <summary>Takes a bound on the solutions that are still wanted.</summary>
    public void RaiseBound(long value)
    {
        lock (gate)
        {
            long proved = Math.Min(value, best.Ceiling + 1);
            var finder = AtWork();
            finder.BestBound = Math.Max(finder.BestBound, proved);
            if (proved <= bound) return;
            finder.Bounds++;
            BoundFinder = finder.Name;
            Volatile.Write(ref bound, proved);
            OnBound?.Invoke(proved, finder.Name);
        }
    }

    /// <summary>The highest bound of the worker that is at work on this thread, and that of all others.</summary>
    public (long Own, long Others) CompareBounds()
    {
        lock (gate)
        {
            var own = AtWork();
            var others = accounts.Where(other => other != own).Append(presolve);
            return (own.BestBound, others.Max(other => other.BestBound));
        }
    }

    /// <summary>Takes the proof that no solution which is still wanted exists.</summary>
    public void Close()
    {
        lock (gate)
        {
            if (best.Cost is { } cost) RaiseBound(cost);
            if (best.Solution is not null || best.Cost is not null) return;
            isRefuted = true;
            BoundFinder = AtWork().Name;
        }
    }

    private WorkerAccount AtWork() => atWork.GetValueOrDefault(Environment.CurrentManagedThreadId, presolve);

    private sealed record Entry(long[]? Solution, long? Cost, long Ceiling);
}
