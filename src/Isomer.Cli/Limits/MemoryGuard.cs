namespace Isomer.Cli;

/// <summary>Tells when to stop for memory: at the user's limit, or shortly before one of the system strikes.</summary>
/// <param name="megabytes">The user's limit, or zero.</param>
internal sealed class MemoryGuard(ulong megabytes)
{
    /// <summary>What to tell the user after an <see cref="OutOfMemoryException"/>.</summary>
    public const string Exhausted = "stopped, as no more memory could be had";

    private const double UsableShare = 0.9;
    private const int ChecksPerReading = 20;

    // Read at the first check, which a short run never reaches.
    private readonly Lazy<(ControlGroups Groups, ulong? HeapRange)> system =
        new(() => (new ControlGroups(), AddressSpace.HeapRange));
    private ulong? groupRoom;
    private long checks;

    /// <summary>Why the run has to stop now, or null if it need not.</summary>
    public string? Check()
    {
        try
        {
            return Compare();
        }
        catch (OutOfMemoryException)
        {
            return Exhausted;
        }
    }

    private string? Compare()
    {
        ulong own = (ulong)Environment.WorkingSet;
        if (checks % ChecksPerReading == 0) groupRoom = system.Value.Groups.RoomFor(own);
        checks++;
        if (megabytes > 0 && own >> 20 >= megabytes) return "stopped at the memory limit";
        if (own >= UsableShare * groupRoom) return "stopped near the memory limit of the control group";
        return own >= UsableShare * system.Value.HeapRange ? "stopped near the limit of 'ulimit -v'" : null;
    }
}
