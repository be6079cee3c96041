using Isomer.Cluster;

namespace Isomer.Tests.Cluster;

/// <summary>A clock that moves only when it is told to.</summary>
internal sealed class ManualClock : TimeProvider
{
    private DateTimeOffset now = DateTimeOffset.UnixEpoch;

    public void Advance(double seconds) => now += TimeSpan.FromSeconds(seconds);

    public override DateTimeOffset GetUtcNow() => now;
}

/// <summary>One task's view of a folder in memory, with the faults of a real one.</summary>
internal sealed class MemoryFiles(Dictionary<string, (byte[] Content, DateTimeOffset Time)> files, TimeProvider clock)
    : ISharedFiles
{
    /// <summary>Called before each operation, and told whether that writes content.</summary>
    public Action<bool>? BeforeEach { get; set; }

    /// <summary>Nothing that a dead task does has any effect.</summary>
    public bool IsDead { get; set; }

    /// <summary>Whether the next file is left half-written, as after the loss of a node.</summary>
    public bool TearsNextFile { get; set; }

    public bool IsFull { get; set; }

    public string[] List(string directory)
    {
        BeforeEach?.Invoke(false);
        string prefix = directory.Length == 0 ? "" : directory + "/";
        var paths = files.Keys.Where(path => path.StartsWith(prefix, StringComparison.Ordinal));
        return [.. paths.Select(path => path[prefix.Length..].Split('/')[0]).Distinct()];
    }

    public byte[]? Read(string path) => files.GetValueOrDefault(path).Content;

    public void Write(string path, byte[] content)
    {
        BeforeEach?.Invoke(true);
        if (IsFull) throw new IOException("No space left on device");
        if (TearsNextFile) files[path] = (content[..(content.Length / 2)], clock.GetUtcNow());
        else if (!IsDead) files[path] = (content, clock.GetUtcNow());
        TearsNextFile = false;
    }

    public bool TryCreate(string path)
    {
        BeforeEach?.Invoke(false);
        if (IsFull) throw new IOException("No space left on device");
        return IsDead || files.TryAdd(path, ([], clock.GetUtcNow()));
    }

    public DateTimeOffset? TimeOf(string path) => files.TryGetValue(path, out var file) ? file.Time : null;

    public void Touch(string path, DateTimeOffset time)
    {
        if (!files.TryGetValue(path, out var file)) throw new FileNotFoundException();
        if (!IsDead) files[path] = (file.Content, time);
    }

    public void Delete(string path)
    {
        if (!IsDead) files.Remove(path);
    }
}
