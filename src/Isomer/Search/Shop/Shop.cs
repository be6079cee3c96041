using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>The start of another node lies at least so far from that of this one, before it or after.</summary>
internal readonly record struct ShopArc(int Node, int Lag);

/// <summary>A point in time: the start of an operation on a machine, or else an event that takes no time.</summary>
/// <param name="Start">Its time, in terms of the model.</param>
/// <param name="Release">Its earliest time.</param>
/// <param name="Machine">Its machine, or -1 for an event.</param>
/// <param name="Duration">How long it holds the machine.</param>
internal readonly record struct ShopNode(Affine Start, int Release, int Machine, int Duration);

/// <summary>
/// A model read as a disjunctive graph: precedences without a cycle, machines that do one operation at a time, and a
/// node that is to come as early as it can.
/// </summary>
/// <param name="Nodes">The points in time.</param>
/// <param name="Predecessors">For each node, the fixed arcs into it.</param>
/// <param name="Successors">For each node, the fixed arcs out of it.</param>
/// <param name="Machines">The nodes on each machine.</param>
/// <param name="Sink">The node whose time is the cost.</param>
/// <param name="Switches">The guarded differences, whose guards follow from the times.</param>
internal sealed record Shop(
    ShopNode[] Nodes, ShopArc[][] Predecessors, ShopArc[][] Successors, int[][] Machines, int Sink, Linear[] Switches)
{
    /// <summary>No path is longer than this, so that sums of a few fit 32 bits.</summary>
    public const int LongestPath = 1 << 27;

    /// <summary>
    /// The nodes in an order that the precedences allow, and otherwise by key; fewer if there is a cycle.
    /// </summary>
    public int[] OrderBy(Func<int, double> keyOf)
    {
        int[] waitsFor = Array.ConvertAll(Predecessors, arcs => arcs.Length);
        PriorityQueue<int, (double, int)> ready = new();
        for (int node = 0; node < Nodes.Length; node++)
            if (waitsFor[node] == 0) ready.Enqueue(node, (keyOf(node), node));
        List<int> order = [];
        while (ready.TryDequeue(out int node, out _))
        {
            order.Add(node);
            foreach (var (next, _) in Successors[node])
            {
                waitsFor[next]--;
                if (waitsFor[next] == 0) ready.Enqueue(next, (keyOf(next), next));
            }
        }
        return [.. order];
    }

    /// <summary>The values of the model's variables for these times. They may be beyond a deadline.</summary>
    public long[] ValuesFor(int[] times, int variableCount)
    {
        long[] values = new long[variableCount];
        foreach (var (number, node) in Nodes.Index()) values[node.Start.Variable] = times[number] - node.Start.Offset;
        foreach (var difference in Switches)
        {
            bool holds = SolutionChecker.BodyHolds(difference, values);
            values[difference.Guard.Variable] = difference.Guard.HoldsAt(1) == holds ? 1 : 0;
        }
        return values;
    }
}
