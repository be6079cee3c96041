using Isomer.Collections;
using Isomer.Lp;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>
/// Subtour elimination: an arc leaves each set of nodes, unless all of it or all of the rest loops. Candidate sets come
/// from shrinking the heavy edges (Padberg and Rinaldi 1990) and then from the phases of Stoer and Wagner's minimum
/// cut.
/// </summary>
internal sealed class SubtourCuts : ISeparator
{
    private const double Tolerance = 1e-6;

    // The minimum cut takes cubic time in the nodes that shrinking leaves.
    private const int MostNodesForMinimumCut = 150;

    private readonly RelaxationBuilder lp;
    private readonly (int To, RowGuard IsUsed)[][] arcs;
    private readonly double[] loops;
    private readonly bool[] isInside;
    private readonly List<(int From, int To, double Value)> support = [];
    private readonly List<int[]> candidates = [];
    private long work;

    private SubtourCuts(Affine[] successors, RelaxationBuilder lp)
    {
        this.lp = lp;
        arcs = Array.ConvertAll(successors, next => lp.ValuesOf(next)
            .Where(node => node >= 0 && node < successors.Length)
            .Select(node => ((int)node, lp.IndicatorOf(next.EqualTo(node))))
            .ToArray());
        foreach (var (_, isUsed) in arcs.SelectMany(leaving => leaving)) lp.Keep(isUsed.Column);
        loops = new double[successors.Length];
        isInside = new bool[successors.Length];
    }

    public static void Add(Circuit circuit, RelaxationBuilder lp)
    {
        if (!Array.TrueForAll(circuit.Successors, lp.IsEncodable)) return;
        long arcCount = circuit.Successors.Sum(next => lp.Model.Domains[next.Variable].Count);
        if (4 * arcCount <= lp.Tuning.LargestRelaxation) lp.AddSeparator(new SubtourCuts(circuit.Successors, lp));
    }

    public long Separate(ReadOnlySpan<double> point, List<Row> cuts)
    {
        work = 0;
        ReadSupport(point);
        candidates.Clear();
        var components = Shrink(leastWeight: Tolerance);
        if (components.Length > 1) candidates.AddRange(components);
        else FindSmallCuts(Shrink(leastWeight: 1 - Tolerance));

        HashSet<(int Count, long Sum)> seen = [];
        foreach (int[] nodes in candidates)
        {
            int[] smaller = 2 * nodes.Length <= arcs.Length
                ? nodes
                : [.. Enumerable.Range(0, arcs.Length).Except(nodes)];
            if (smaller.Length < 2 || !seen.Add((smaller.Length, smaller.Sum(node => (long)node * node * node))))
                continue;
            if (CutOf(smaller) is { } cut && cut.Violation(point) > ISeparator.LeastViolation) cuts.Add(cut);
        }
        return work;
    }

    private void ReadSupport(ReadOnlySpan<double> point)
    {
        support.Clear();
        for (int from = 0; from < arcs.Length; from++)
        {
            loops[from] = 0;
            foreach (var (to, (column, usedAt)) in arcs[from])
            {
                double value = column < 0 ? usedAt : usedAt == 1 ? point[column] : 1 - point[column];
                if (value <= Tolerance) continue;
                if (to == from) loops[from] = value;
                else support.Add((from, to, value));
            }
            work += 1 + (arcs[from].Length / 6);
        }
    }

    /// <summary>
    /// The sets of nodes that edges of at least some weight connect, both directions counting together.
    /// </summary>
    private int[][] Shrink(double leastWeight)
    {
        var sets = new DisjointSets(arcs.Length);
        Dictionary<(int, int), double> weights = [];
        foreach (var (from, to, value) in support)
        {
            var edge = (Math.Min(from, to), Math.Max(from, to));
            weights[edge] = weights.GetValueOrDefault(edge) + value;
            if (weights[edge] >= leastWeight) sets.Join(from, to);
        }
        work += 6 * (support.Count + arcs.Length);
        var visited = Enumerable.Range(0, arcs.Length).Where(node => loops[node] < 1 - Tolerance);
        return [.. visited.GroupBy(sets.Find).Select(nodes => nodes.ToArray())];
    }

    private void FindSmallCuts(int[][] groups)
    {
        int count = groups.Length;
        int[] groupOf = new int[arcs.Length];
        double[] degrees = new double[count];
        for (int group = 0; group < count; group++)
            foreach (int node in groups[group]) groupOf[node] = group;
        double[,]? weights = count <= MostNodesForMinimumCut ? new double[count, count] : null;
        foreach (var (from, to, value) in support)
        {
            var (a, b) = (groupOf[from], groupOf[to]);
            if (a == b) continue;
            degrees[a] += value;
            degrees[b] += value;
            weights?[a, b] += value;
            weights?[b, a] += value;
        }
        candidates.AddRange(groups.Where((_, group) => IsSmall(degrees[group]) && groups[group].Length > 1));
        if (weights is not null && candidates.Count == 0) RunPhases(groups, weights);
    }

    /// <summary>A tour crosses the border of a set twice.</summary>
    private static bool IsSmall(double crossing) => crossing < 2 - (2 * ISeparator.LeastViolation);

    /// <summary>
    /// Each phase orders the groups by maximum adjacency, cuts off the last, and merges it into the one before.
    /// </summary>
    private void RunPhases(int[][] groups, double[,] weights)
    {
        int[] alive = [.. Enumerable.Range(0, groups.Length)];
        double[] attachment = new double[groups.Length];
        for (int count = groups.Length; count > 2; count--)
        {
            Array.Clear(attachment);
            for (int placed = 1; placed < count; placed++)
            {
                int best = placed;
                for (int i = placed; i < count; i++)
                {
                    attachment[alive[i]] += weights[alive[placed - 1], alive[i]];
                    if (attachment[alive[i]] > attachment[alive[best]]) best = i;
                }
                (alive[placed], alive[best]) = (alive[best], alive[placed]);
            }
            int last = alive[count - 1], before = alive[count - 2];
            if (IsSmall(attachment[last])) candidates.Add(groups[last]);
            groups[before] = [.. groups[before], .. groups[last]];
            foreach (int other in alive.AsSpan(0, count - 2))
            {
                weights[before, other] += weights[last, other];
                weights[other, before] = weights[before, other];
            }
            work += count * count / 6;
        }
    }

    /// <summary>
    /// The arcs within a set number one fewer than its nodes, unless a given node inside or outside loops.
    /// </summary>
    private Row? CutOf(int[] nodes)
    {
        Array.Clear(isInside);
        foreach (int node in nodes) isInside[node] = true;
        int inner = nodes.MinBy(node => loops[node]);
        int outer = Enumerable.Range(0, arcs.Length).Where(node => !isInside[node]).MinBy(node => loops[node]);
        var within = lp.Sum();
        foreach (int from in nodes)
        {
            foreach (var (to, isUsed) in arcs[from])
                if (isInside[to] && (from, to) != (inner, inner)) within.Plus(isUsed);
            work += arcs[from].Length;
        }
        foreach (var (to, isUsed) in arcs[outer])
            if (to == outer) within.Plus(isUsed, -1);
        return within.ToRow(double.NegativeInfinity, nodes.Length - 1, RowKind.Subtour);
    }
}
