namespace Isomer.Engine;

/// <summary>The size of one kind of learnt clauses, and the number at which half of them are dropped.</summary>
internal sealed class ClauseTier(int smallestLimit, int firstLimit, int largestLimit)
{
    private int limit = firstLimit;
    private int count;

    public long Bytes { get; private set; }

    public bool IsFull => count >= limit;

    public void Add(long bytes)
    {
        count++;
        Bytes += bytes;
    }

    public void Clear()
    {
        count = 0;
        Bytes = 0;
    }

    public void RaiseLimit(int growth) => limit = Math.Min(limit + growth, largestLimit);

    /// <summary>Sets the limit a little below the present number of clauses.</summary>
    public void LowerLimit() => limit = Math.Min(limit, Math.Max(count - (count / 8), smallestLimit));
}
