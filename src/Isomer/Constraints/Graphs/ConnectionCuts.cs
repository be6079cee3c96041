using Isomer.Lp;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>
/// The directed cut formulation: a set of nodes with a chosen one holds the root, or an arc enters it. An undirected
/// graph gets columns for the arcs of a spanning arborescence. Violated sets come from maximum flows to the nodes.
/// </summary>
internal sealed class ConnectionCuts : ISeparator
{
    private const double Tolerance = 1e-6;
    private const double LeastViolation = 20 * ISeparator.LeastViolation;

    private readonly RelaxationBuilder lp;
    private readonly Adjacency graph;
    private readonly RowGuard[] nodes, roots, arcs;

    // What is left of each arc's value and, at the id of the opposite arc, of the flow that can be taken back.
    private readonly double[] capacities, residuals, supplies;
    private readonly List<EdgeArc>[] support;
    private readonly NodeSet side;
    private readonly EdgeArc[] leadsTo;
    private int target;
    private long work;

    private ConnectionCuts(Reachable reachable, RelaxationBuilder lp)
    {
        this.lp = lp;
        int count = reachable.Nodes.Length;
        graph = new Adjacency(count, reachable.Edges, isDirected: reachable.Root is not null, lp.Model.Shared);
        nodes = Array.ConvertAll(reachable.Nodes, node => Kept(node.IsTrue));
        int chosen = Array.IndexOf(nodes, Always);
        roots = [.. Enumerable.Range(0, count).Select(RootIndicator)];
        arcs = [.. Enumerable.Range(0, 2 * reachable.Edges.Length).Select(ArcIndicator)];
        capacities = new double[arcs.Length];
        residuals = new double[arcs.Length];
        supplies = new double[count];
        support = [.. Enumerable.Range(0, count).Select(_ => new List<EdgeArc>())];
        side = new NodeSet(count);
        leadsTo = new EdgeArc[count];

        RowGuard RootIndicator(int node)
        {
            if (reachable.Root is { } root) return Kept(root.EqualTo(node));
            return chosen < 0 ? NewIndicator() : node == chosen ? Always : Never;
        }

        RowGuard ArcIndicator(int arc)
        {
            if (graph.IsDirected) return arc % 2 == 0 ? Kept(reachable.Edges[arc / 2].IsChosen.IsTrue) : Never;
            return graph.HeadOf(arc) == chosen || graph.HeadOf(arc) == graph.TailOf(arc) ? Never : NewIndicator();
        }
    }

    private static RowGuard Never => new(-1, 0);

    private static RowGuard Always => new(-1, 1);

    public static void Add(Reachable reachable, RelaxationBuilder lp)
    {
        if (16L * (reachable.Nodes.Length + reachable.Edges.Length) > lp.Tuning.LargestRelaxation) return;
        var cuts = new ConnectionCuts(reachable, lp);
        cuts.AddRows(reachable.IsTree);
        lp.AddSeparator(cuts);
    }

    public long Separate(ReadOnlySpan<double> point, List<Row> cuts)
    {
        work = arcs.Length;
        ReadSupport(point);
        bool[] isCut = new bool[nodes.Length];
        for (int tried = 0; tried < nodes.Length && work < lp.Tuning.WorkPerSeparation; tried++)
        {
            target = (target + 1) % nodes.Length;
            double demand = ValueOf(nodes[target], point) - LeastViolation;
            if (isCut[target] || demand <= 0 || CanSupply(point, demand)) continue;
            int neediest = target;
            foreach (int node in side.Members)
            {
                isCut[node] = true;
                if (ValueOf(nodes[node], point) > ValueOf(nodes[neediest], point)) neediest = node;
            }
            if (Entering().Plus(nodes[neediest], -1).ToRow(0, double.PositiveInfinity, RowKind.Subtour) is { } cut)
                cuts.Add(cut);
        }
        return work;
    }

    private static double ValueOf(RowGuard indicator, ReadOnlySpan<double> point) => indicator switch
    {
        { Column: < 0 } => indicator.Value,
        { Value: 1 } => point[indicator.Column],
        _ => 1 - point[indicator.Column],
    };

    private RowGuard Kept(Condition condition)
    {
        var indicator = lp.IndicatorOf(condition);
        lp.Keep(indicator.Column);
        return indicator;
    }

    private RowGuard NewIndicator() => new(lp.Keep(lp.NewAuxiliary()), 1);

    private void AddRows(bool isTree)
    {
        var allRoots = lp.Sum();
        for (int node = 0; node < nodes.Length; node++)
        {
            allRoots.Plus(roots[node]);
            side.StartFrom(node);
            var surplus = Entering().Plus(nodes[node], -1);
            if (!graph.IsDirected) lp.Equal(surplus, 0);
            else if (!isTree) lp.AtLeast(surplus, 0);
        }
        if (graph.IsDirected) return;
        lp.Equal(allRoots, 1);
        for (int edge = 0; edge < graph.Edges.Length; edge++)
        {
            var unused = lp.Sum().Plus(graph.Edges[edge].IsChosen);
            unused.Plus(arcs[2 * edge], -1).Plus(arcs[(2 * edge) + 1], -1);
            if (isTree) lp.Equal(unused, 0);
            else lp.AtLeast(unused, 0);
        }
    }

    /// <summary>The roots within the present side, and the arcs that enter it.</summary>
    private Expression Entering()
    {
        var sum = lp.Sum();
        foreach (int node in side.Members)
        {
            sum.Plus(roots[node]);
            work += 4 * graph.Incoming[node].Length;
            foreach (var arc in graph.Incoming[node])
                if (!side.Contains(arc.Node)) sum.Plus(arcs[arc.Id]);
        }
        return sum;
    }

    private void ReadSupport(ReadOnlySpan<double> point)
    {
        foreach (var entering in support) entering.Clear();
        for (int arc = 0; arc < arcs.Length; arc++) capacities[arc] = ValueOf(arcs[arc], point);
        for (int arc = 0; arc < arcs.Length; arc++)
        {
            bool isUsed = capacities[arc] + capacities[arc ^ 1] > Tolerance;
            if (isUsed) support[graph.HeadOf(arc)].Add(new(graph.TailOf(arc), arc));
        }
    }

    /// <summary>Whether the roots can send so much to the target. If not, the side is that of a minimum cut.</summary>
    private bool CanSupply(ReadOnlySpan<double> point, double demand)
    {
        capacities.CopyTo(residuals, 0);
        for (int node = 0; node < nodes.Length; node++) supplies[node] = ValueOf(roots[node], point);
        work += (arcs.Length / 16) + (nodes.Length / 4);
        while (demand > 0)
        {
            int source = FindSource();
            if (source < 0) return false;
            double flow = supplies[source];
            for (int node = source; node != target; node = leadsTo[node].Node)
                flow = Math.Min(flow, residuals[leadsTo[node].Id]);
            for (int node = source; node != target; node = leadsTo[node].Node)
            {
                residuals[leadsTo[node].Id] -= flow;
                residuals[leadsTo[node].Id ^ 1] += flow;
            }
            supplies[source] -= flow;
            demand -= flow;
        }
        return true;
    }

    /// <summary>Searches backwards from the target for the nearest node with supply left, or else -1.</summary>
    private int FindSource()
    {
        side.StartFrom(target);
        for (int i = 0; i < side.Count; i++)
        {
            int node = side[i];
            if (supplies[node] > Tolerance) return node;
            work += 1 + (support[node].Count / 2);
            foreach (var arc in support[node])
                if (residuals[arc.Id] > Tolerance && side.Add(arc.Node)) leadsTo[arc.Node] = arc with { Node = node };
        }
        return -1;
    }
}
