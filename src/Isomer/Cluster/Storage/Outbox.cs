namespace Isomer.Cluster;

/// <summary>
/// The records that a task has yet to write. They go out in order, and wait here while the disk refuses them.
/// </summary>
internal sealed class Outbox(ClusterFolder folder)
{
    // An older solution is a fallback if the latest is damaged. Keeping all could fill a disk with a large model.
    private const int KeptSolutions = 3;

    private readonly List<(RecordName Name, string Body)> waiting = [];
    private readonly List<RecordName> solutions = [];

    public int Count => waiting.Count;

    /// <summary>Why the last attempt failed, or null if it did not.</summary>
    public string? Obstacle { get; private set; }

    public void Add(RecordName name, string body)
    {
        if (name.Kind == RecordKind.Solution) waiting.RemoveAll(record => IsSuperseded(record.Name, name));
        waiting.Add((name, body));
    }

    /// <summary>Writes what it can, and tells whether that was all.</summary>
    public bool Flush()
    {
        try
        {
            for (; waiting.Count > 0; waiting.RemoveAt(0))
            {
                var (name, body) = waiting[0];
                folder.Write(name.ToString(), body);
                if (name.Kind == RecordKind.Solution) Retire(name);
            }
            Obstacle = null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            Obstacle = error.Message;
        }
        return waiting.Count == 0;
    }

    private static bool IsSuperseded(RecordName old, RecordName latest) =>
        old.Kind == RecordKind.Solution && old.Cube == latest.Cube && old.Number > latest.Number;

    private void Retire(RecordName latest)
    {
        solutions.RemoveAll(old => !IsSuperseded(old, latest));
        solutions.Add(latest);
        if (solutions.Count <= KeptSolutions) return;
        var oldest = solutions[0];
        solutions.RemoveAt(0);
        folder.Delete(oldest.ToString());
    }
}
