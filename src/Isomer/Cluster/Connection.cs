namespace Isomer.Cluster;

/// <summary>
/// A task's link to the folder: what it knows of the others, its lease, and the records that it has yet to write. A
/// second thread may tend it, so that the lease holds and solutions are saved whatever the solver is doing.
/// </summary>
/// <param name="folder">The folder.</param>
/// <param name="clock">The time, on which the machines should agree to within a few seconds.</param>
/// <param name="name">A name of letters and digits that no other task has ever had.</param>
internal sealed class Connection(ClusterFolder folder, TimeProvider clock, string name)
{
    private const int LongestListing = 10_000;
    private const int MostWaitingRecords = 100;

    // Tasks poll less often the more they are, which keeps the load on the file server level.
    private static readonly TimeSpan PollingIntervalPerTask = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LongestPollingInterval = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan ListingInterval = TimeSpan.FromSeconds(5);

    private readonly Lock gate = new();
    private readonly Ledger ledger = new(folder);
    private readonly Leases leases = new(folder.Files, clock);
    private readonly Outbox outbox = new(folder);
    private Standing? standing;
    private CubeSearch? search;
    private long[]? saved;
    private string? readingObstacle;
    private bool isSearchWanted;
    private DateTimeOffset polledAt;
    private DateTimeOffset listedAt;
    private int runs;
    private int parts;

    public DateTimeOffset Now => clock.GetUtcNow();

    /// <summary>The best solution of all tasks, saved or not, as far as this one knows.</summary>
    public long[]? Best { get; private set; }

    /// <summary>How many other tasks were at work when it last looked.</summary>
    public int OtherTasks { get; private set; }

    public TimeSpan PollingInterval =>
        TimeSpan.FromTicks(Math.Min(PollingIntervalPerTask.Ticks * (1 + OtherTasks), LongestPollingInterval.Ticks));

    /// <summary>Why the folder could not be used at the last attempt, or null if it could.</summary>
    public string? Obstacle => outbox.Obstacle ?? readingObstacle;

    public string NameRun() => FormattableString.Invariant($"{name}-{Interlocked.Increment(ref runs)}");

    /// <summary>Reads what the other tasks have written.</summary>
    public Standing Refresh()
    {
        lock (gate)
        {
            polledAt = Now;
            // Leases first: a cube is then never seen as free only because its verdict was not seen.
            leases.Refresh();
            OtherTasks = leases.OthersLive;
            ledger.Refresh(readsListings: standing is null);
            standing = Standing.Of(ledger);
            long[]? own = search?.Stage.Root == standing.Stage.Root ? search.Own : null;
            Best = standing.Stage.BetterOf(standing.Best, own);
            return standing;
        }
    }

    /// <summary>Null if the folder cannot be read. A file server may well be back by the next time.</summary>
    public Standing? TryRefresh()
    {
        try
        {
            readingObstacle = null;
            return Refresh();
        }
        catch (IOException error)
        {
            readingObstacle = error.Message;
            return null;
        }
    }

    /// <summary>Takes the lease on a job.</summary>
    public bool TryTake(string job)
    {
        lock (gate) return leases.TryTake(job);
    }

    /// <summary>Takes the lease on a cube, and records it if the last holder died.</summary>
    public bool TryTake(Cube cube)
    {
        lock (gate)
        {
            if (!leases.TryTake(cube.Name)) return false;
            if (leases.IsAbandoned(cube.Name)) Record(cube, Verdict.Failure(NameRun(), "its task died"));
            return true;
        }
    }

    /// <summary>From now on, saves the solutions of a search and passes it those of other tasks.</summary>
    public void Follow(CubeSearch next)
    {
        lock (gate)
        {
            search = next;
            isSearchWanted = true;
            listedAt = Now;
            parts = 0;
        }
    }

    public void Record(Cube cube, Verdict verdict)
    {
        lock (gate)
        {
            TakeSolutions(takesAll: true);
            outbox.Add(new RecordName(cube.Name, verdict.Run, RecordKind.Verdict), verdict.Format());
        }
    }

    public void Record(Cube cube, Split split)
    {
        lock (gate) outbox.Add(new RecordName(cube.Name, split.Run, RecordKind.Split), split.Format());
    }

    /// <summary>Records why the search that is running has to end, if one is.</summary>
    public void RecordFailure(string message)
    {
        lock (gate)
            if (search is not null) Record(search.Cube, Verdict.Failure(NameRun(), message));
    }

    /// <summary>Does what is due, and tells whether the search is still of use.</summary>
    public bool Tend()
    {
        // The solver need not wait for the other thread to hear from a slow file server.
        if (!gate.TryEnter()) return true;
        try
        {
            leases.Renew();
            TakeSolutions(takesAll: false);
            bool isPollingDue = (Now - polledAt).Duration() >= PollingInterval;
            if (isPollingDue || outbox.Obstacle is null) outbox.Flush();
            if (isPollingDue) Poll();
            return isSearchWanted && outbox.Count < MostWaitingRecords;
        }
        finally
        {
            gate.Exit();
        }
    }

    /// <summary>Writes all that there is to write and, if the disk took it, gives the lease back.</summary>
    public bool Settle(bool keepsLease = false)
    {
        lock (gate)
        {
            TakeSolutions(takesAll: true);
            leases.Renew();
            if (!outbox.Flush()) return false;
            if (keepsLease) return true;
            leases.Release();
            search = null;
            return true;
        }
    }

    private void Poll()
    {
        polledAt = Now;
        if (search is null || TryRefresh() is not { } latest) return;
        isSearchWanted = !latest.IsFinished
            && latest.Root.Subtree.Any(cube => cube.Name == search.Cube.Name && cube.IsWanted);
        if (isSearchWanted) search.Learn(latest.Best);
    }

    private void TakeSolutions(bool takesAll)
    {
        if (search is null) return;
        var stage = search.Stage;
        if (search.Own is { } own && own != saved && standing!.Stage.Root == stage.Root)
        {
            saved = own;
            if (stage.BetterOf(standing.Best, own) == own)
            {
                Best = own;
                Add(stage.Root, RecordKind.Solution, stage.CostOf(own), Numbers.Format(own));
            }
        }
        if (!takesAll && search.UntakenCount < LongestListing && Now - listedAt < ListingInterval) return;
        listedAt = Now;
        string[] lines = search.TakeListed();
        if (lines.Length > 0) Add(search.Cube.Name, RecordKind.Listing, lines.Length, string.Join('\n', lines));
    }

    private void Add(string cube, RecordKind kind, long number, string body)
    {
        outbox.Add(new RecordName(cube, search!.Run, kind, parts, number), body);
        parts++;
    }
}
