using Isomer.Collections;

namespace Isomer.Search;

/// <summary>
/// Builds schedules without delay: of the operations that can start first, that with most work after it.
/// </summary>
internal sealed class Dispatcher
{
    private const int Steps = 1000;

    private readonly Shop shop;
    private readonly long[] workLeft;

    public Dispatcher(Shop shop)
    {
        this.shop = shop;
        workLeft = new long[shop.Nodes.Length];
        foreach (int node in shop.OrderBy(node => node).Reverse())
        {
            foreach (var (next, lag) in shop.Successors[node])
                workLeft[node] = Math.Max(workLeft[node], lag + workLeft[next]);
        }
    }

    public long Work { get; private set; }

    /// <summary>
    /// About the work of one schedule, in which each chain of precedences has one candidate at a time.
    /// </summary>
    public static long PriceOf(Shop shop) =>
        (long)shop.Nodes.Length * shop.Predecessors.Count(arcs => arcs.Length == 0);

    /// <summary>The nodes in the order in which they are placed.</summary>
    /// <param name="random">The source of the noise.</param>
    /// <param name="noise">The largest part by which the work after an operation is overrated.</param>
    public int[] Dispatch(SplitMix random, double noise)
    {
        var nodes = shop.Nodes;
        double[] urgency = Array.ConvertAll(workLeft, work => work * (1 + (noise * random.Below(Steps) / Steps)));
        int[] earliest = Array.ConvertAll(nodes, node => node.Release);
        int[] waitsFor = Array.ConvertAll(shop.Predecessors, arcs => arcs.Length);
        int[] freeFrom = Array.ConvertAll(shop.Machines, _ => int.MinValue);
        List<int> ready = [.. Enumerable.Range(0, nodes.Length).Where(node => waitsFor[node] == 0)];
        List<int> order = [];
        while (ready.Count > 0)
        {
            Work += 5 + ready.Count;
            int node = ready.MinBy(candidate => (StartOf(candidate), -urgency[candidate]));
            int start = StartOf(node);
            ready.Remove(node);
            order.Add(node);
            if (nodes[node].Machine >= 0) freeFrom[nodes[node].Machine] = start + nodes[node].Duration;
            foreach (var (next, lag) in shop.Successors[node])
            {
                earliest[next] = Math.Max(earliest[next], start + lag);
                waitsFor[next]--;
                if (waitsFor[next] == 0) ready.Add(next);
            }
        }
        return [.. order];

        int StartOf(int node) =>
            nodes[node].Machine < 0 ? earliest[node] : Math.Max(earliest[node], freeFrom[nodes[node].Machine]);
    }
}
