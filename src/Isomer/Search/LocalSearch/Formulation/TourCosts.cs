using Isomer.Collections;
using Isomer.Evaluation;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// The part of the cost that is a sum over the arcs of a tour, as a matrix. It only guides and filters moves: the
/// evaluator has the last word, so it need not be exact. An arc that a domain forbids costs infinitely much.
/// </summary>
internal sealed class TourCosts
{
    private const int FewestPositions = 5, MostPositions = 4096;

    private readonly float[] costs;

    private TourCosts(Arrangement arrangement, int nodes)
    {
        Arrangement = arrangement;
        Nodes = nodes;
        costs = new float[nodes * nodes];
        IsAnchor = new bool[nodes];
    }

    /// <summary>A circuit, or else positions whose values are the nodes by rank.</summary>
    public Arrangement Arrangement { get; }

    /// <summary>If positions form a path, there is one node more, which closes it.</summary>
    public int Nodes { get; }

    /// <summary>The terms of the cost that the matrix does not hold.</summary>
    public List<(int Gate, double Weight)> Rest { get; } = [];

    /// <summary>The nodes that part one route from the next.</summary>
    public bool[] IsAnchor { get; }

    public float this[int from, int to] => costs[(from * Nodes) + to];

    public static TourCosts OfSuccessors(
        Arrangement circuit, Model model, List<(int Gate, double Weight)> terms, Gate[] gates)
    {
        var arcs = new TourCosts(circuit, circuit.Count);
        foreach (var (number, weight) in terms)
        {
            var gate = gates[number];
            int source = gate is { Kind: GateKind.Lookup, Terms: [var only] } ? only.Variable : 0;
            int tail = circuit.MemberOf(source), head = circuit.RankHeldBy(source);
            if (tail < 0 && head < 0)
            {
                arcs.Rest.Add((number, weight));
                continue;
            }
            for (int node = 0; node < arcs.Nodes; node++)
                arcs.Add(tail < 0 ? node : tail, tail < 0 ? head : node, weight * EntryOf(gate, node, 0));
        }
        foreach (var (from, successor) in circuit.Operands.Index())
        {
            var domain = model.Domains[successor.Variable];
            for (int to = 0; to < arcs.Nodes; to++)
                if (!successor.CanEqual(to, domain)) arcs.Add(from, to, float.PositiveInfinity);
            if (successor.IsConstant) arcs.IsAnchor[from] = arcs.IsAnchor[successor.Offset] = true;
        }
        return arcs;
    }

    /// <summary>
    /// Null unless each position and the next index one matrix, in the arrangement or in its inverse.
    /// </summary>
    public static TourCosts? OfPositions(
        Arrangement arrangement, List<(int Gate, double Weight)> terms, Gate[] gates, SplitMix random)
    {
        bool mayFit = arrangement.Count is >= FewestPositions and <= MostPositions
            && arrangement.Count == arrangement.Operands.Length && terms.Count >= arrangement.Count - 1;
        if (!mayFit) return null;
        return OfOrder(arrangement, terms, gates, random)
            ?? (arrangement.Inverse is { } inverse ? OfOrder(inverse, terms, gates, random) : null);
    }

    /// <summary>The successors in a tour that always takes the cheapest arc, and keeps the fixed ones.</summary>
    public int[] NearestNeighbourTour()
    {
        var successors = Arrangement.Operands;
        int[] next = new int[Nodes];
        var fixedHeads = successors.Where(x => x.IsConstant).Select(x => (int)x.Offset);
        List<int> left = [.. Enumerable.Range(0, Nodes).Except(fixedHeads)];
        int first = left[0], node = first;
        left.RemoveAt(0);
        for (int step = 1; step < Nodes; step++)
        {
            int from = node;
            node = successors[from].IsConstant ? (int)successors[from].Offset : left.MinBy(to => this[from, to]);
            left.Remove(node);
            next[from] = node;
        }
        next[node] = first;
        return next;
    }

    /// <summary>Whether the arcs that are allowed in both directions cost the same in both.</summary>
    public bool IsSymmetric()
    {
        for (int a = 0; a < Nodes; a++)
        {
            for (int b = 0; b < a; b++)
                if (this[a, b] != this[b, a] && float.IsFinite(this[a, b] + this[b, a])) return false;
        }
        return true;
    }

    private static TourCosts? OfOrder(
        Arrangement order, List<(int Gate, double Weight)> terms, Gate[] gates, SplitMix random)
    {
        int count = order.Count;
        long[] values = order.Values;
        var steps = new Func<int, int, double>?[count];
        List<(int Gate, double Weight)> others = [];
        foreach (var (number, weight) in terms)
        {
            var gate = gates[number];
            var (first, second) = gate is { Kind: GateKind.Lookup, Terms: [var x, var y] }
                ? (order.MemberOf(x.Variable), order.MemberOf(y.Variable))
                : (-1, -1);
            if (first >= 0 && second == first + 1 && steps[first] is null)
                steps[first] = (from, to) => weight * EntryOf(gate, values[from], values[to]);
            else if (first == 0 && second == count - 1 && steps[second] is null)
                steps[second] = (from, to) => weight * EntryOf(gate, values[to], values[from]);
            else others.Add((number, weight));
        }
        if (steps.SkipLast(1).Contains(null)) return null;
        var step = steps[count / 2]!;
        if (!steps.All(other => other is null || MostlyAgree(step, other, count, random))) return null;

        bool isPath = steps[^1] is null;
        var arcs = new TourCosts(order, isPath ? count + 1 : count);
        for (int from = 0; from < count; from++)
            for (int to = 0; to < count; to++) arcs.Add(from, to, step(from, to));
        foreach (var (number, weight) in others)
        {
            var gate = gates[number];
            int end = gate is { Kind: GateKind.Lookup, Terms: [var only] } ? order.MemberOf(only.Variable) : -1;
            if (!isPath || (end != 0 && end != count - 1))
            {
                arcs.Rest.Add((number, weight));
                continue;
            }
            for (int node = 0; node < count; node++)
                arcs.Add(end == 0 ? count : node, end == 0 ? node : count, weight * EntryOf(gate, values[node], 0));
        }
        return arcs;
    }

    /// <summary>
    /// Compares a sample of arcs. Presolve may have dropped some from one position and not from another.
    /// </summary>
    private static bool MostlyAgree(
        Func<int, int, double> one, Func<int, int, double> other, int nodes, SplitMix random)
    {
        const int Samples = 32;
        int agreeing = 0;
        for (int i = 0; i < Samples; i++)
        {
            int from = random.Below(nodes), to = random.Below(nodes);
            if (one(from, to) == other(from, to)) agreeing++;
        }
        return 2 * agreeing > Samples;
    }

    /// <summary>The value of a lookup with one or two terms, for values of their gates.</summary>
    private static long EntryOf(Gate lookup, long first, long second)
    {
        var terms = lookup.Terms;
        long position = lookup.Constant + (terms[0].Coefficient * first) + (terms[^1].Coefficient * second);
        return lookup.Table![Math.Clamp(position, 0, lookup.Table.Length - 1)];
    }

    private void Add(int from, int to, double cost) => costs[(from * Nodes) + to] += (float)cost;
}
