namespace Isomer.Structures.Symmetry;

/// <summary>Work done against a limit, in the workers' units of about 10 ns.</summary>
internal sealed class Effort(long limit, CancellationToken cancellation = default)
{
    public const long Unlimited = long.MaxValue / 4;

    public long Spent { get; set; }

    public long Limit { get; set; } = limit;

    /// <exception cref="OperationCanceledException">The run was stopped.</exception>
    public bool IsUsedUp
    {
        get
        {
            cancellation.ThrowIfCancellationRequested();
            return Spent > Limit;
        }
    }
}
