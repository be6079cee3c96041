namespace Isomer.Search;

/// <summary>How much of the recent fall of the best cost is one worker's doing.</summary>
internal sealed class GainRecord
{
    private const double Memory = 0.8;

    private double own, total;
    private long? lastCost;

    /// <summary>From 0 to 1. A first solution is no fall, so it earns nothing.</summary>
    public double Part => total == 0 ? 0 : own / total;

    /// <summary>Takes the best cost, and whether the worker has brought about any change since the last call.</summary>
    public void Note(long? cost, bool isOwn)
    {
        if (cost < lastCost)
        {
            double gain = (double)lastCost.Value - cost.Value;
            own = (Memory * own) + (isOwn ? gain : 0);
            total = (Memory * total) + gain;
        }
        lastCost = cost;
    }
}
