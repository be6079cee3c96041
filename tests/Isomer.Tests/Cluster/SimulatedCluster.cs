using System.Text;
using Isomer.Cluster;
using Isomer.FlatZinc;
using Isomer.Solving;
using Isomer.Tests.Support;

namespace Isomer.Tests.Cluster;

/// <summary>A task with its view of the folder.</summary>
internal sealed record SimulatedTask(ClusterTask Task, Connection Connection, MemoryFiles Files)
{
    public bool IsBusy { get; private set; }

    public StepResult Step()
    {
        using var death = new CancellationTokenSource();
        var disturb = Files.BeforeEach;
        Files.BeforeEach = writes =>
        {
            disturb?.Invoke(writes);
            if (Files.IsDead) death.Cancel();
        };
        IsBusy = true;
        var result = Task.Step(death.Token);
        IsBusy = false;
        Files.BeforeEach = disturb;
        return result;
    }
}

/// <summary>
/// Tasks on a folder in memory, on one thread. They interleave because one may take a step inside any file operation of
/// another, so a seed repeats a run and nothing has to wait.
/// </summary>
internal sealed class SimulatedCluster
{
    private const int MostSteps = 5000;

    private readonly Dictionary<string, (byte[] Content, DateTimeOffset Time)> stored = [];
    private readonly ClusterFolder folder;
    private int started;

    public SimulatedCluster(string flatZinc, Question question)
    {
        Problem = Solve.Read(flatZinc);
        folder = ClusterFolder.Create(NewView(), Encoding.UTF8.GetBytes(flatZinc), Problem, question, []);
    }

    public FlatZincProblem Problem { get; }

    public ManualClock Clock { get; } = new();

    /// <summary>What has happened so far, in a word each.</summary>
    public HashSet<string> Events { get; } = [];

    public IEnumerable<string> Paths => stored.Keys;

    public string[] Records => [.. Paths.Where(path => path.StartsWith("records", StringComparison.Ordinal))];

    /// <summary>A tuning under which even a small model is split, and split again.</summary>
    public static Tuning Splitting(long cubeWork, params (string Name, double Value)[] changes) => Tunings.ShrunkWith(
    [
        (nameof(Tuning.ShortestTurn), 50),
        (nameof(Tuning.RootWork), 1),
        (nameof(Tuning.CubeWork), cubeWork),
        (nameof(Tuning.FirstCubes), 4),
        (nameof(Tuning.CubesPerSplit), 3),
        (nameof(Tuning.SplitProbingWork), 300),
        (nameof(Tuning.FewestSplitSymmetries), 2),
        (nameof(Tuning.WholeSearchWork), cubeWork),
        .. changes,
    ]);

    public MemoryFiles NewView() => new(stored, Clock);

    public SimulatedTask Start(SolverOptions options)
    {
        var files = NewView();
        started++;
        var connection = new Connection(ClusterFolder.Open(files), Clock, $"t{started}");
        var task = new ClusterTask(connection, options) { Warn = Assert.Fail };
        return new(task, connection, files);
    }

    /// <summary>What a new process would find.</summary>
    public Standing Inspect()
    {
        var ledger = new Ledger(folder);
        ledger.Refresh(readsListings: true);
        var standing = Standing.Of(ledger);
        if (ledger.Damaged.Count > 0) Events.Add("damaged");
        return standing;
    }

    /// <summary>The solutions as they would be printed, without blanks and line ends.</summary>
    public List<string> Print(Standing standing) => [.. standing.Solutions().Select(values =>
    {
        var text = new StringBuilder();
        foreach (var item in Problem.Outputs) item.AppendTo(text, values);
        return text.Replace(" ", "").Replace("\n", "").ToString();
    })];

    /// <summary>Runs three tasks to the end among faults of all kinds, and checks each state on the way.</summary>
    public Standing RunWithFaults(SolverOptions options, Random random, Action<Standing>? check = null)
    {
        var tasks = new SimulatedTask?[3];
        int damagesLeft = 2;
        for (int step = 0; step < MostSteps; step++)
        {
            StepAny();
            var standing = Inspect();
            check?.Invoke(standing);
            if (standing.IsFinished && (damagesLeft == 0 || random.Chance(0.7))) return Note(standing);
            if (!standing.IsFinished) continue;
            damagesLeft--;
            DamageARecord(random);
        }
        throw new AssertFailedException("the tasks did not finish");

        void StepAny()
        {
            int slot = random.Next(tasks.Length);
            if (tasks[slot] is { IsBusy: true }) return;
            var task = tasks[slot] ??= StartDisturbed();
            var result = task.Step();
            Events.Add($"{result}");
            Assert.AreNotEqual(StepResult.Stuck, result);
            Clock.Advance(result == StepResult.Idle ? 2 : 0.1);
            if (task.Files.IsDead || result == StepResult.Finished) tasks[slot] = null;
        }

        SimulatedTask StartDisturbed()
        {
            var task = Start(options);
            task.Files.BeforeEach = writes => Disturb(task.Files, writes);
            return task;
        }

        void Disturb(MemoryFiles files, bool writes)
        {
            Clock.Advance(random.Chance(0.01) ? 30 : 0.05);
            if (random.Chance(0.1)) StepAny();
            if (random.Chance(files.IsFull ? 0.3 : 0.01)) files.IsFull = !files.IsFull;
            if (!writes && random.Chance(0.01)) throw new IOException("Stale file handle");
            if (files.IsDead || !random.Chance(writes ? 0.08 : 0.01)) return;
            files.IsDead = true;
            files.TearsNextFile = writes && random.Chance(0.5);
        }
    }

    private void DamageARecord(Random random)
    {
        string path = random.Pick(Records);
        byte[] content = [.. stored[path].Content];
        content[random.Next(content.Length)] ^= 1;
        stored[path] = stored[path] with { Content = content };
    }

    private Standing Note(Standing standing)
    {
        Events.Add($"{standing.Outcome}");
        if (standing.Before is not null) Events.Add("later stage");
        foreach (var cube in standing.AllCubes)
        {
            if (cube.Generation > 1) Events.Add("split again");
            if (cube.Failures > 0) Events.Add("taken over");
        }
        return standing;
    }
}
