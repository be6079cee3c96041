using Isomer.Lp;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Each directed cycle lacks an edge. It tries the cycle through each node that lacks the least.</summary>
internal sealed class CycleCuts(Acyclic acyclic, RelaxationBuilder lp) : ISeparator
{
    // Of two cycles that lack the same, this favours the shorter.
    private const double LengthOfAnEdge = 1e-6;

    private readonly Adjacency graph = new(acyclic.NodeCount, acyclic.Edges, isDirected: true, lp.Model.Shared);
    private readonly ColumnOperand[] chosen = Array.ConvertAll(acyclic.Edges, edge => lp.Read(edge.IsChosen));
    private readonly NodeSet seen = new(acyclic.NodeCount);
    private readonly double[] distances = new double[acyclic.NodeCount];
    private readonly EdgeArc[] cameFrom = new EdgeArc[acyclic.NodeCount];
    private readonly PriorityQueue<int, double> queue = new();
    private int start;
    private long work;

    public long Separate(ReadOnlySpan<double> point, List<Row> cuts)
    {
        work = 0;
        // An edge serves in one cut of a round, which spreads the cuts over the graph.
        bool[] isSpent = new bool[chosen.Length];
        for (int tried = 0; tried < graph.NodeCount && work < lp.Tuning.WorkPerSeparation; tried++)
        {
            start = (start + 1) % graph.NodeCount;
            while (FindCycle(point, isSpent))
            {
                var sum = lp.Sum();
                int node = start;
                do
                {
                    int edge = cameFrom[node].Edge;
                    isSpent[edge] = true;
                    sum.Plus(acyclic.Edges[edge].IsChosen).Plus(-1);
                    node = cameFrom[node].Node;
                }
                while (node != start);
                if (sum.ToRow(double.NegativeInfinity, -1, RowKind.Subtour) is { } cut) cuts.Add(cut);
            }
        }
        return work;
    }

    private bool FindCycle(ReadOnlySpan<double> point, bool[] isSpent)
    {
        seen.Clear();
        queue.Clear();
        queue.Enqueue(start, 0);
        while (queue.TryDequeue(out int node, out double distance))
        {
            if (node == start && seen.Contains(start)) return true;
            if (node != start && distance > distances[node]) continue;
            work += 3 + graph.Outgoing[node].Length;
            foreach (var arc in graph.Outgoing[node])
            {
                double further = distance + Math.Max(0, 1 - chosen[arc.Edge].ValueIn(point)) + LengthOfAnEdge;
                if (isSpent[arc.Edge] || further > 1 - (10 * ISeparator.LeastViolation)) continue;
                if (!seen.Add(arc.Node) && further >= distances[arc.Node]) continue;
                distances[arc.Node] = further;
                cameFrom[arc.Node] = arc with { Node = node };
                queue.Enqueue(arc.Node, further);
            }
        }
        return false;
    }
}
