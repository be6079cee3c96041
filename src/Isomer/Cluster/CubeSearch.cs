using Isomer.Modeling;
using Isomer.Search;
using Isomer.Solving;
using Isomer.Structures.CostNetworks;

namespace Isomer.Cluster;

/// <summary>One search of one cube. Meanwhile other threads may take its solutions, and tell it of others.</summary>
internal sealed class CubeSearch(string run, Stage stage, Cube cube, long[]? known, SolverOptions options)
{
    private readonly Lock gate = new();
    private readonly List<string> listed = [];
    private readonly long[]? firstKnown = known;
    private volatile long[]? foreign = known;
    private volatile long[]? own;
    private long firstCeiling = Costs.NoCeiling;
    private long listedCount;

    public string Run => run;

    public Stage Stage => stage;

    public Cube Cube => cube;

    /// <summary>
    /// Whether it starts from the known solution, and not below it. The heuristics then have one to improve.
    /// </summary>
    public bool IsWarmStarted { get; init; }

    /// <summary>Asked after each turn whether to go on.</summary>
    public required Func<CubeSearch, bool> GoesOn { get; init; }

    /// <summary>The work so far, for each thread.</summary>
    public long Work { get; private set; }

    /// <summary>What that was when it last beat all known solutions, or zero.</summary>
    public long WorkAtLastGain { get; private set; }

    /// <summary>Whether it has solved subproblems of a cost network, as most other cubes will have to.</summary>
    public bool HasSolvedSubproblems { get; private set; }

    /// <summary>The best solution that it has found itself.</summary>
    public long[]? Own => own;

    /// <summary>The highest cost that is still wanted, as far as it has heard.</summary>
    public long Ceiling => stage.CeilingBelow(stage.BetterOf(own, foreign));

    /// <summary>Whether another task has, since this search began, found a better solution than it has.</summary>
    public bool IsOvertaken => foreign != firstKnown && own is not null && stage.BetterOf(own, foreign) != own;

    public int UntakenCount
    {
        get
        {
            lock (gate) return listed.Count;
        }
    }

    /// <summary>Tells it of the best solution of all tasks.</summary>
    public void Learn(long[]? best) => foreign = stage.BetterOf(foreign, best);

    /// <summary>The shown values of the solutions that it has listed since the last call, a line for each.</summary>
    public string[] TakeListed()
    {
        lock (gate)
        {
            string[] lines = [.. listed];
            listed.Clear();
            return lines;
        }
    }

    public Verdict Solve(CancellationToken cancellation)
    {
        var how = options with
        {
            SolutionLimit = stage.Question.SolutionLimit,
            Gap = stage.Question.Gap,
            ListsOptimal = false,
            Target = null,
            FreeSearch = true,
        };
        if (!IsWarmStarted) firstCeiling = Ceiling;
        var model = stage.Restrict(cube.Conditions, firstCeiling, foreign);
        try
        {
            return Solve(model, how, cancellation);
        }
        catch (ModelException) when (how.NamesAnAlgorithm && model.Constraints.Length > stage.Model.Constraints.Length)
        {
            // What presolve leaves of a cube may not have the form that the algorithm needs.
            return Solve(model, how with { Binary = new() }, cancellation);
        }
    }

    private Verdict Solve(Model model, SolverOptions how, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Solver? solver = null;
        solver = new Solver(model, how)
        {
            OnSolution = solution => Take(solution.Values),
            ForeignCost = () => foreign is { } best && (own is not null || !IsWarmStarted) ? stage.CostOf(best) : null,
            OnProgress = () =>
            {
                Work = WorkOf(solver!) / how.Threads;
                if (!GoesOn(this)) stop.Cancel();
            },
        };
        var outcome = solver.Solve(stop.Token);
        HasSolvedSubproblems = solver.Statistics.OfMethods.Any(SoftReport.TellsOfSubproblems);
        var ending = outcome switch
        {
            SearchOutcome.ExhaustedWithinRange => Ending.WithinRange,
            SearchOutcome.Unbounded => Ending.Unbounded,
            _ => Ending.Bounded,
        };
        long bound = ending == Ending.Bounded ? BoundOf(solver.Statistics.ObjectiveBound) : Costs.NoBound;
        // The search may not have heard of the latest solution, in which case it has proved more than this.
        if (outcome is SearchOutcome.Exhausted or SearchOutcome.WithinGap) bound = Math.Max(bound, Ceiling + 1);
        return new Verdict(run, ending, bound, firstCeiling, listedCount, WorkOf(solver));
    }

    private static long WorkOf(Solver solver) => solver.Statistics.Workers.Sum(worker => worker.Work);

    /// <summary>The solver's bound as a cost. It says nothing of solutions above the ceiling.</summary>
    private long BoundOf(ObjectiveValue? proved)
    {
        if (proved is not { } value || stage.Model.Objective is not { } objective) return Costs.NoBound;
        int sign = objective.IsMaximisation ? -1 : 1;
        long cost = (sign * value.Integer)
            ?? objective.CostNotBelow((sign * value.Float) - Tolerances.Of(Tolerances.Gap, value.Float));
        return Math.Min(cost, firstCeiling + 1);
    }

    private void Take(long[] values)
    {
        if (stage.IsListing)
        {
            string line = Numbers.Format(stage.Model.Shown.Select(variable => values[variable]));
            lock (gate) listed.Add(line);
            listedCount++;
            return;
        }
        if (stage.BetterOf(foreign, values) == values) WorkAtLastGain = Math.Max(1, Work);
        own = values;
    }
}
