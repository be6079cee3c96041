using System.Runtime.ExceptionServices;
using Isomer.Cluster;
using Isomer.FlatZinc;

namespace Isomer.Cli;

/// <summary>
/// One process's work on a folder. The task runs on a thread of its own, while this one renews its lease, saves its
/// solutions and watches the limits.
/// </summary>
internal sealed class TaskRun(ClusterFolder folder, Settings settings, ProcessClock clock, CancellationTokenSource stop)
{
    // How long a stopped task may take to record its bound, and how long one waits for room on the disk.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan PatienceWithTheDisk = TimeSpan.FromMinutes(5);

    private readonly Connection connection = new(folder, TimeProvider.System, Guid.NewGuid().ToString("N")[^15..]);
    private volatile Exception? failure;

    /// <summary>Searches the whole model briefly and splits it, unless that has been done.</summary>
    public void Split(int? cubes)
    {
        var task = CreateTask(cubes);
        Supervise(() =>
        {
            if (connection.Refresh().Root.Children is null) task.Step(stop.Token);
        });
    }

    public void Work()
    {
        var task = CreateTask(cubes: null);
        Supervise(() =>
        {
            TimeSpan? blockedSince = null;
            while (!stop.IsCancellationRequested && task.Step(stop.Token) is var result and not StepResult.Finished)
            {
                if (result == StepResult.Stuck) throw new InvalidOperationException("each open cube has crashed");
                if (result == StepResult.Blocked && blockedSince is null)
                    StandardStreams.Warn($"waiting for the folder: {connection.Obstacle}");
                blockedSince = result == StepResult.Blocked ? blockedSince ?? clock.Elapsed : null;
                if (clock.Elapsed - blockedSince > PatienceWithTheDisk) throw new IOException(connection.Obstacle);
                if (result != StepResult.Worked) stop.Token.WaitHandle.WaitOne(connection.PollingInterval);
            }
        });
    }

    private ClusterTask CreateTask(int? cubes)
    {
        var options = settings.ForSolver();
        return new(connection, options)
        {
            FirstCubes = cubes ?? options.Tuning.FirstCubes,
            Log = settings.IsOn(StandardSettings.Verbose)
                ? line => StandardStreams.Log($"{clock.Elapsed.TotalSeconds,8:0.00}s  {line}")
                : null,
            Warn = StandardStreams.Warn,
        };
    }

    private void Supervise(Action work)
    {
        var worker = new Thread(() => Guard(work)) { IsBackground = true };
        worker.Start();
        var watchdog = new Watchdog(settings, clock);
        var cause = watchdog.Wait(() => connection.Tend(), stop.Token);
        if (cause == StopCause.MemoryLimit)
        {
            string shortage = watchdog.Describe(cause)!;
            connection.RecordFailure(shortage);
            StandardStreams.Warn(shortage);
        }
        stop.Cancel();
        worker.Join(Grace);
        if (!connection.Settle()) Rescue();
        if (failure is { } error) ExceptionDispatchInfo.Throw(error);
        Console.WriteLine(new FolderReport(folder, connection.Refresh()).Summary);
    }

    private void Guard(Action work)
    {
        try
        {
            work();
        }
        catch (Exception error)
        {
            failure = error;
        }
        stop.Cancel();
    }

    /// <summary>Prints the best solution, which the folder may lack, and fails.</summary>
    private void Rescue()
    {
        using var output = StandardStreams.OpenOutput();
        if (connection.Best is { } best) new ProtocolWriter(output).WriteSolution(folder.Problem.Outputs, best);
        throw new FolderException($"it cannot be written: {connection.Obstacle}");
    }
}
