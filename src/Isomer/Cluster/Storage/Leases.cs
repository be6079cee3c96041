using System.Globalization;

namespace Isomer.Cluster;

/// <summary>
/// Who works on what. A lease is a file that its holder touches now and then; to take over a stale one is to make the
/// file of the next generation. Leases only spare work: no answer rests on them, so their failures are passed over.
/// </summary>
internal sealed class Leases(ISharedFiles files, TimeProvider clock)
{
    private const string Directory = "leases";

    // A holder whose clock is ahead can add as much again, which still keeps a takeover within a minute.
    private static readonly TimeSpan Term = TimeSpan.FromSeconds(25);
    private static readonly TimeSpan RenewalInterval = TimeSpan.FromSeconds(4);

    private Dictionary<string, (int Generation, bool IsLive)> latest = [];
    private (string Job, int Generation)? held;
    private DateTimeOffset renewedAt;

    /// <summary>How many tasks are at work, apart from this one.</summary>
    public int OthersLive => latest.Count(lease => lease.Value.IsLive && lease.Key != held?.Job);

    public void Refresh()
    {
        Dictionary<string, int> generations = [];
        foreach (string name in files.List(Directory))
        {
            if (name.Split('.') is [var job, var text] && int.TryParse(text, CultureInfo.InvariantCulture, out int own))
                generations[job] = Math.Max(own, generations.GetValueOrDefault(job));
        }
        latest = [];
        foreach (var (job, generation) in generations)
        {
            if (files.TimeOf(PathOf(job, generation)) is { } time)
                latest[job] = (generation, (clock.GetUtcNow() - time).Duration() < Term);
        }
    }

    public bool IsHeld(string job) => latest.GetValueOrDefault(job).IsLive;

    /// <summary>Whether its holder has died without giving it back.</summary>
    public bool IsAbandoned(string job) => latest.ContainsKey(job) && !IsHeld(job);

    /// <summary>False if another task has it, or was faster.</summary>
    public bool TryTake(string job)
    {
        if (IsHeld(job)) return false;
        int generation = latest.GetValueOrDefault(job).Generation + 1;
        bool isLost = false;
        Attempt(() => isLost = !files.TryCreate(PathOf(job, generation)));
        if (isLost) return false;
        held = (job, generation);
        renewedAt = clock.GetUtcNow();
        return true;
    }

    public void Renew()
    {
        var now = clock.GetUtcNow();
        if (held is not var (job, generation) || (now - renewedAt).Duration() < RenewalInterval) return;
        renewedAt = now;
        Attempt(() => files.Touch(PathOf(job, generation), now));
    }

    public void Release()
    {
        if (held is not var (job, last)) return;
        held = null;
        foreach (int generation in Enumerable.Range(1, last)) Attempt(() => files.Delete(PathOf(job, generation)));
    }

    private static string PathOf(string job, int generation) =>
        FormattableString.Invariant($"{Directory}/{job}.{generation}");

    private static void Attempt(Action action)
    {
        try
        {
            action();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
        }
    }
}
