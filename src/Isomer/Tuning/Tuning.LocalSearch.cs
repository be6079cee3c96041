namespace Isomer;

// This part has the values of local search.
internal sealed partial class Tuning
{
    /// <summary>The work after which feasibility jump has half its share.</summary>
    public long JumpPatience { get; } = table.Work(30_000_000);
}
