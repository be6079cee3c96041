using System.Diagnostics;

namespace Isomer.Structures.CostNetworks;

/// <summary>The best assignment of one network so far, which the methods that work on it share.</summary>
internal sealed class BestAssignment(int variables, long top)
{
    public BestAssignment(CostNetwork network) : this(network.Sizes.Length, network.Ceiling())
    {
    }

    public int[]? Values { get; private set; }

    public long Cost { get; private set; } = CostNetwork.Forbidden;

    /// <summary>Only assignments that cost less are of interest.</summary>
    public long Top { get; private set; } = top;

    public void Limit(long cost) => Top = Math.Min(Top, cost);

    /// <summary>
    /// Copies an assignment if it is the best yet. Values beyond the network's variables are ignored.
    /// </summary>
    public void Offer(int[] values, long cost)
    {
        if (cost < Cost) Drift(values, cost);
    }

    /// <summary>The same for one that costs no more than the best, so that a search can cross a plateau.</summary>
    public void Drift(int[] values, long cost)
    {
        Debug.Assert(cost <= Cost);
        Values ??= new int[variables];
        Array.Copy(values, Values, Values.Length);
        Cost = cost;
        Limit(cost);
    }
}
