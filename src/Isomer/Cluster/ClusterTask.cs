using Isomer.Solving;

namespace Isomer.Cluster;

internal enum StepResult
{
    Worked,

    /// <summary>Other tasks hold all that there is to do.</summary>
    Idle,

    /// <summary>The folder cannot be read or written for now.</summary>
    Blocked,

    /// <summary>Each cube that is left has crashed in this task.</summary>
    Stuck,
    Finished,
}

/// <summary>One task of a cluster. It chooses what to do next, and does it.</summary>
internal sealed class ClusterTask(Connection connection, SolverOptions options)
{
    // How long a cube must have been running for an idle task to split it.
    private static readonly TimeSpan PatienceBeforeSplitting = TimeSpan.FromSeconds(1);

    private readonly Tuning tuning = options.Tuning;
    private readonly HashSet<string> crashed = [];
    private readonly HashSet<string> indivisible = [];
    private readonly Dictionary<string, DateTimeOffset> firstSeenHeld = [];
    private long workSinceWholeSearch;
    private bool doCubesRepeatWork;

    /// <summary>Into how many cubes it splits the root of a stage.</summary>
    public int FirstCubes { get; init; } = options.Tuning.FirstCubes;

    /// <summary>Hears of each thing that it has done.</summary>
    public Action<string>? Log { get; init; }

    public Action<string>? Warn { get; init; }

    /// <summary>Searches or splits one cube, if it can get one.</summary>
    public StepResult Step(CancellationToken cancellation)
    {
        if (!connection.Settle() || connection.TryRefresh() is not { } standing) return StepResult.Blocked;
        if (standing.IsFinished) return StepResult.Finished;
        // A cube that has brought tasks down goes last, so that it cannot keep them from the rest.
        Cube[] open = [.. standing.Root.Leaves.Where(cube => cube.IsWanted).OrderBy(cube => cube.Failures)];
        Cube[] untried = Array.FindAll(open, cube => !crashed.Contains(cube.Name));
        if (untried.Length == 0) return StepResult.Stuck;
        if (TrySearchWhole(standing, cancellation)) return StepResult.Worked;
        foreach (var cube in untried)
        {
            if (!connection.TryTake(cube)) continue;
            Guard(cube, () => SearchOrSplit(standing, cube, cancellation));
            return StepResult.Worked;
        }
        return TryHelp(standing, untried, cancellation) ? StepResult.Worked : StepResult.Idle;
    }

    private static bool HasStalled(CubeSearch search, long budget) =>
        search.Work > Math.Max(budget, 2 * search.WorkAtLastGain);

    private void SearchOrSplit(Standing standing, Cube cube, CancellationToken cancellation)
    {
        bool mayBeSplit = !indivisible.Contains(cube.Name);
        // Deeper cubes get more, since some proofs grow with every split.
        long budget = tuning.CubeWork * (1 + cube.Generation);
        bool isOverdue = false;
        Search(standing, cube, isWarmStarted: false, GoesOn, cancellation);
        if (!isOverdue || !connection.Settle(keepsLease: true)) return;
        if (connection.TryRefresh() is not { IsFinished: false } latest) return;
        if (latest.Root.Leaves.Any(leaf => leaf.Name == cube.Name && leaf.IsWanted)) Split(latest, cube, cancellation);

        bool GoesOn(CubeSearch search)
        {
            bool hasStalled = cube.Generation == 0 && HasStalled(search, tuning.RootWork);
            isOverdue = mayBeSplit && (hasStalled || search.Work > budget);
            return !isOverdue;
        }
    }

    /// <summary>
    /// Cubes can lose to the whole model, above all in finding good solutions. So some tasks of a large cluster search
    /// the whole model all the time, and those of a small one for a share of it. Where cubes repeat each other's work,
    /// one task of a small cluster keeps to it too.
    /// </summary>
    private bool TrySearchWhole(Standing standing, CancellationToken cancellation)
    {
        var root = standing.Root;
        if (root.Children is null || standing.Stage.IsListing || crashed.Contains(root.Name)) return false;
        int seats = Math.Min(tuning.MostWholeSearches, (connection.OtherTasks + 1) / tuning.TasksPerWholeSearch);
        if (doCubesRepeatWork && connection.OtherTasks > 0) seats = Math.Max(seats, 1);
        bool isSeated = Enumerable.Range(0, seats).Any(seat => connection.TryTake($"whole-{seat}"));
        bool isDue = seats == 0 && standing.Stage.Model.Objective is not null
            && workSinceWholeSearch * tuning.WholeSearchShare >= tuning.WholeSearchWork;
        if (!isSeated && !(isDue && connection.TryTake("whole-0"))) return false;
        Guard(root, () => Search(standing, root, isWarmStarted: true, GoesOn, cancellation));
        workSinceWholeSearch = 0;
        return true;

        bool GoesOn(CubeSearch search)
        {
            // One that has fallen behind starts again from the better solution, and one too many gives up its seat.
            bool isOneTooMany = !doCubesRepeatWork && connection.OtherTasks + 1 < tuning.TasksPerWholeSearch;
            bool hasReasonToEnd = !isSeated || search.IsOvertaken || isOneTooMany;
            return !(hasReasonToEnd && HasStalled(search, tuning.WholeSearchWork));
        }
    }

    /// <summary>
    /// Splits a cube that another task is searching. That task goes on, and whichever way ends first closes the cube.
    /// </summary>
    private bool TryHelp(Standing standing, Cube[] held, CancellationToken cancellation)
    {
        var now = connection.Now;
        foreach (var cube in held) firstSeenHeld.TryAdd(cube.Name, now);
        var overdue = held.Where(cube => cube.Generation > 0 && !indivisible.Contains(cube.Name))
            .Where(cube => now - firstSeenHeld[cube.Name] >= PatienceBeforeSplitting);
        foreach (var cube in overdue.OrderBy(cube => firstSeenHeld[cube.Name]))
        {
            if (!connection.TryTake($"split-{cube.Name}")) continue;
            Guard(cube, () => Split(standing, cube, cancellation));
            return true;
        }
        return false;
    }

    private void Search(
        Standing standing, Cube cube, bool isWarmStarted, Func<CubeSearch, bool> goesOn, CancellationToken cancellation)
    {
        string run = connection.NameRun();
        // A search that is repeated, or runs beside another of the same cube, should take another course.
        ulong seed = isWarmStarted || cube.Verdicts.Length > 0 ? Checksum.Empty.With(run).Value : options.Seed;
        var search = new CubeSearch(run, standing.Stage, cube, standing.Best, options with { Seed = seed })
        {
            IsWarmStarted = isWarmStarted,
            GoesOn = search => connection.Tend() && goesOn(search),
        };
        connection.Follow(search);
        var verdict = search.Solve(cancellation);
        connection.Record(cube, verdict);
        workSinceWholeSearch += search.Work;
        doCubesRepeatWork |= search.HasSolvedSubproblems;
        string ending = verdict.Bound > search.Ceiling ? "closed" : "left";
        Log?.Invoke(FormattableString.Invariant($"{ending} cube {cube.Name} after {verdict.Work:N0} units of work"));
    }

    private void Split(Standing standing, Cube cube, CancellationToken cancellation)
    {
        var model = standing.Stage.Restrict(cube.Conditions, standing.Ceiling, standing.Best);
        int count = cube.Generation == 0 ? FirstCubes : tuning.CubesPerSplit;
        if (Splitter.Split(model, standing.Stage.IsListing, count, options, cancellation) is not { } children)
        {
            indivisible.Add(cube.Name);
            return;
        }
        connection.Record(cube, new Split(connection.NameRun(), standing.Ceiling + 1, children));
        Log?.Invoke($"split cube {cube.Name} into {children.Length}");
    }

    /// <summary>A crash leaves the cube open and the task alive. Only a fault of the model ends it.</summary>
    private void Guard(Cube cube, Action job)
    {
        try
        {
            job();
        }
        catch (OperationCanceledException)
        {
        }
        catch (Exception error) when (error is not ModelException)
        {
            string message = error is OutOfMemoryException ? "out of memory" : $"internal error: {error.Message}";
            crashed.Add(cube.Name);
            connection.Record(cube, Verdict.Failure(connection.NameRun(), message));
            Warn?.Invoke($"cube {cube.Name} stays open: {message}");
        }
        finally
        {
            connection.Settle();
        }
    }
}
