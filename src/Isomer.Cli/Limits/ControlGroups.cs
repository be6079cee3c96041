using System.Globalization;

namespace Isomer.Cli;

/// <summary>The memory limits of the Linux control groups, version 1 or 2, that this process is in.</summary>
internal sealed class ControlGroups
{
    // Version 1 writes "no limit" as a number near 2^63.
    private const ulong LargestLimit = 1UL << 60;

    private readonly List<(ulong Limit, string Statistics, string UsageKey)> groups = [];

    /// <param name="root">The directory that holds proc and sys.</param>
    public ControlGroups(string root = "/")
    {
        foreach (string line in LinesOf(Path.Combine(root, "proc/self/cgroup")))
        {
            if (line.Split(':', 3) is not [_, var controllers, var path]) continue;
            if (controllers.Length == 0)
                AddWithParents(Path.Combine(root, "sys/fs/cgroup"), path, "memory.max", "anon");
            else if (controllers.Split(',').Contains("memory"))
                AddWithParents(Path.Combine(root, "sys/fs/cgroup/memory"), path, "memory.limit_in_bytes", "total_rss");
        }
    }

    /// <summary>
    /// The most bytes that a process of a given size can grow to beside the others of its groups; null if there is no
    /// limit. It is never less than an eighth of a limit, as the system would kill a larger process first.
    /// </summary>
    public ulong? RoomFor(ulong own) => groups.Min(group =>
    {
        var entries = LinesOf(group.Statistics).Select(line => line.Split(' '));
        ulong used = Parse(entries.FirstOrDefault(words => words[0] == group.UsageKey)?[^1]) ?? 0;
        ulong others = Math.Min(used - Math.Min(own, used), group.Limit);
        return (ulong?)Math.Max(group.Limit - others, group.Limit / 8);
    });

    private static ulong? Parse(string? text) =>
        ulong.TryParse(text, CultureInfo.InvariantCulture, out ulong number) ? number : null;

    private static string[] LinesOf(string path)
    {
        try
        {
            return File.Exists(path) ? File.ReadAllLines(path) : [];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    /// <summary>Slurm limits the job above its step, and in a container only the top of the path exists.</summary>
    private void AddWithParents(string mount, string path, string limitFile, string usageKey)
    {
        string[] steps = path.Split('/', StringSplitOptions.RemoveEmptyEntries);
        for (int depth = 0; depth <= steps.Length; depth++)
        {
            string group = Path.Combine([mount, .. steps[..depth]]);
            if (Parse(LinesOf(Path.Combine(group, limitFile)).FirstOrDefault()) is { } limit and < LargestLimit)
                groups.Add((limit, Path.Combine(group, "memory.stat"), usageKey));
        }
    }
}
