namespace Isomer.Structures.CostNetworks;

/// <summary>The best assignment of one network so far, which the methods that work on it share.</summary>
internal sealed class BestAssignment(CostNetwork network)
{
    public int[]? Values { get; private set; }

    public long Cost { get; private set; } = CostNetwork.Forbidden;

    /// <summary>Only assignments that cost less are of interest.</summary>
    public long Top { get; private set; } = network.Ceiling();

    public void Limit(long top) => Top = Math.Min(Top, top);

    /// <summary>
    /// Copies an assignment if it is the best yet. Values beyond the network's variables are ignored.
    /// </summary>
    public void Offer(int[] values, long cost)
    {
        if (cost >= Cost) return;
        Values ??= new int[network.Sizes.Length];
        Array.Copy(values, Values, Values.Length);
        Cost = cost;
        Limit(cost);
    }
}
