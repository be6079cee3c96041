using Isomer.Cluster;
using Isomer.Search;
using Isomer.Solving;
using Isomer.Tests.Support;

namespace Isomer.Tests.Cluster;

/// <summary>How tasks deal with each other and with single faults.</summary>
[TestClass]
public sealed class TaskTests
{
    /// <summary>A Golomb ruler of six marks, whose least length is 17.</summary>
    internal static string Ruler { get; } = WriteRuler(6);

    private static SolverOptions Options => With();

    [TestMethod]
    public void ALeaseHoldsWhileItIsRenewedAndIsTakenOverWithinAMinute()
    {
        var cluster = new SimulatedCluster(Ruler, new());
        var (holder, other) = (cluster.Start(Options), cluster.Start(Options));
        Assert.IsTrue(holder.Connection.TryTake(holder.Connection.Refresh().Root));
        for (int second = 0; second < 200; second++)
        {
            cluster.Clock.Advance(1);
            holder.Connection.Tend();
            Assert.AreEqual(StepResult.Idle, other.Step());
        }
        cluster.Clock.Advance(30);
        Assert.AreEqual(StepResult.Worked, other.Step());
        Assert.AreEqual(1, cluster.Inspect().Root.Failures);
    }

    [TestMethod]
    public void ASolutionWaitsForRoomOnTheDisk()
    {
        var cluster = new SimulatedCluster(Ruler, new());
        var task = cluster.Start(new SolverOptions());
        task.Files.IsFull = true;
        Assert.AreEqual(StepResult.Worked, task.Step());
        Assert.AreEqual(StepResult.Blocked, task.Step());
        Assert.IsNotNull(task.Connection.Best);
        Assert.IsNull(cluster.Inspect().Best);
        task.Files.IsFull = false;
        Assert.AreEqual(StepResult.Finished, task.Step());
        Assert.AreEqual(17, cluster.Inspect().Objective?.Integer);
    }

    [TestMethod]
    public void LosingTheBestSolutionWithdrawsTheClaim()
    {
        var cluster = new SimulatedCluster(Ruler, new());
        Finish(cluster.Start(Options));
        foreach (string path in cluster.Records.Where(path => path.EndsWith(".17.solution", StringComparison.Ordinal)))
            cluster.NewView().Delete(path);
        Assert.IsFalse(cluster.Inspect().IsFinished);
        Finish(cluster.Start(Options));
        Assert.IsTrue(cluster.Inspect() is { Outcome: SearchOutcome.Exhausted, Objective.Integer: 17 });
    }

    [TestMethod]
    public void ASolutionThatFailsItsCheckIsPassedOver()
    {
        var cluster = new SimulatedCluster(Ruler, new());
        long[] zeros = new long[cluster.Problem.Model.Domains.Length];
        var name = new RecordName("root", "x", RecordKind.Solution);
        ClusterFolder.Open(cluster.NewView()).Write($"{name}", Numbers.Format(zeros));
        Finish(cluster.Start(Options));
        Assert.AreEqual(17, cluster.Inspect().Objective?.Integer);
        Assert.Contains("damaged", cluster.Events);
    }

    [TestMethod]
    public void RecordsOfAnotherFolderCountForNothing()
    {
        var (solved, other) = (new SimulatedCluster(Ruler, new()), new SimulatedCluster(Ruler + "\n", new()));
        Finish(solved.Start(Options));
        foreach (string path in solved.Records) other.NewView().Write(path, solved.NewView().Read(path)!);
        Assert.IsTrue(other.Inspect() is { Best: null, Root.Children: null });
    }

    [TestMethod]
    public void AnIdleTaskSplitsTheCubeOfABusyOne()
    {
        var cluster = new SimulatedCluster(WriteRuler(7), new());
        var options = With((nameof(Tuning.CubeWork), 1e9), (nameof(Tuning.RootWork), 1));
        var (holder, helper) = (cluster.Start(options), cluster.Start(options));
        holder.Step();
        var held = holder.Connection.Refresh().Root.Children![0];
        Assert.IsTrue(holder.Connection.TryTake(held));
        for (int step = 0; step < 100 && helper.Step() != StepResult.Finished; step++)
        {
            cluster.Clock.Advance(1);
            holder.Connection.Tend();
        }
        var standing = cluster.Inspect();
        Assert.AreEqual((SearchOutcome.Exhausted, 25), (standing.Outcome, standing.Objective?.Integer));
        Assert.IsTrue(standing.AllCubes.Single(cube => cube.Name == held.Name) is { Verdicts: [], Children: not null });
    }

    [TestMethod]
    public void ACubeThatCrashesStaysOpenAndTheOthersAreClosed()
    {
        var cluster = new SimulatedCluster(WriteRuler(7), new());
        var options = With((nameof(Tuning.CubeWork), 1e9));
        cluster.Start(options).Step();
        string doomed = cluster.Inspect().Root.Children![0].Name;
        var files = cluster.NewView();
        var connection = new Connection(ClusterFolder.Open(files), cluster.Clock, "crashing");
        List<string> warnings = [];
        var task = new ClusterTask(connection, options) { Warn = warnings.Add };
        // The clock runs, so that each search polls.
        files.BeforeEach = _ =>
        {
            bool isOnDoomed = cluster.Paths.Contains($"leases/{doomed}.1") && warnings.Count == 0;
            cluster.Clock.Advance(1);
            if (!isOnDoomed) return;
            files.BeforeEach = null;
            throw new InvalidOperationException("a fault");
        };
        var result = StepResult.Worked;
        while (result == StepResult.Worked) result = task.Step(CancellationToken.None);
        Assert.AreEqual(StepResult.Stuck, result);
        Assert.AreEqual($"cube {doomed} stays open: internal error: a fault", warnings.Single());
        Assert.AreEqual(doomed, cluster.Inspect().Root.Leaves.Single(cube => cube.IsWanted).Name);
        Finish(cluster.Start(options));
        Assert.AreEqual(25, cluster.Inspect().Objective?.Integer);
    }

    [TestMethod]
    [DataRow(2, 0.0)]
    [DataRow(100, 1.0)]
    public void TheWholeModelIsSearchedInALargeClusterOrForAShare(int tasksPerSearch, double share)
    {
        var cluster = new SimulatedCluster(WriteRuler(7), new());
        var options =
            With((nameof(Tuning.TasksPerWholeSearch), tasksPerSearch), (nameof(Tuning.WholeSearchShare), share));
        var (holder, task) = (cluster.Start(options), cluster.Start(options));
        task.Step();
        holder.Connection.TryTake("another job");
        Finish(task);
        Assert.IsGreaterThan(1, cluster.Inspect().Root.Verdicts.Length);
        Assert.AreEqual(25, cluster.Inspect().Objective?.Integer);
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void ATaskKeepsToTheWholeModelIfCubesRepeatTheDollsOfAPacking(bool searchesDolls)
    {
        var cluster = new SimulatedCluster(WriteIndependentSet(30), new());
        var options = With((nameof(Tuning.PackingSearch), searchesDolls ? 1 : 0));
        var (holder, task) = (cluster.Start(options), cluster.Start(options));
        task.Step();
        holder.Connection.TryTake("another job");
        Finish(task);
        var standing = cluster.Inspect();
        Assert.IsNotNull(standing.Root.Children);
        Assert.AreEqual(searchesDolls, standing.Root.Verdicts.Length > 1);
        Assert.AreEqual(SearchOutcome.Exhausted, standing.Outcome);
    }

    private static SolverOptions With(params (string Name, double Value)[] changes) => new()
    {
        Tuning = SimulatedCluster.Splitting(20_000, [(nameof(Tuning.WholeSearchShare), 0), .. changes]),
    };

    private static void Finish(SimulatedTask task)
    {
        var result = StepResult.Worked;
        while (result == StepResult.Worked) result = task.Step();
        Assert.AreEqual(StepResult.Finished, result);
    }

    private static string WriteIndependentSet(int count)
    {
        var random = new Random(0);
        var text = new Solving.FlatZincText();
        string[] chosen = Seeds.Many(count, () => text.Variable("0..1"));
        text.Show(chosen);
        int[] ones = [1, 1];
        foreach (var (index, vertex) in chosen.Index())
        {
            foreach (string other in chosen.Take(index).Where(_ => random.Chance(0.2)))
                text.Post("int_lin_le", ones, new[] { vertex, other }, 1);
        }
        string total = text.Sum([.. chosen.Select(vertex => (random.Between(5, 9), vertex))]);
        return $"{text}solve maximize {total};";
    }

    private static string WriteRuler(int count)
    {
        var text = new Solving.FlatZincText();
        string[] marks = [text.Variable("0..0"), .. Seeds.Many(count - 1, () => text.Variable("1..40"))];
        text.Show(marks);
        var distances = marks.SelectMany(
            (mark, index) => marks.Take(index).Select(before => text.Sum([(1, mark), (-1, before)], "1..40")));
        text.Post("fzn_all_different_int", distances.ToList());
        return $"{text}solve minimize {marks[^1]};";
    }
}
