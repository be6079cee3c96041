namespace Isomer.Structures.CostNetworks;

/// <summary>
/// A network read as a choice of items that exclude each other in pairs or triples, which is a maximum weight
/// independent set. Each variable has an idle value that conflicts with nothing; an item is a cheaper value, and weighs
/// what it saves.
/// </summary>
internal sealed class Packing
{
    private readonly int[] idleValues, order;
    private readonly (int Variable, int Value)[] items;

    private Packing(CostNetwork network, int[] idleValues, long[][] unaries, int[] order)
    {
        Network = network;
        this.idleValues = idleValues;
        this.order = order;
        IdleCost = network.Constant + order.Sum(x => unaries[x][idleValues[x]]);
        items = [.. order.SelectMany(x => ValuesBelow(unaries[x], idleValues[x]).Select(value => (x, value)))];
        Weights = Array.ConvertAll(items, Saving);
        var exclusions = Array.ConvertAll(items, _ => new List<int>());
        var itemsOf = Array.ConvertAll(idleValues, _ => new List<int>());
        for (int item = 0; item < items.Length; item++)
        {
            var siblings = itemsOf[items[item].Variable];
            foreach (int sibling in siblings) Exclude(exclusions, item, sibling);
            siblings.Add(item);
        }
        var triples = Array.ConvertAll(items, _ => new List<(int, int)>());
        foreach (var function in network.Functions) AddConflicts(function, itemsOf, exclusions, triples);
        Exclusions = Array.ConvertAll(exclusions, list => list.ToArray());
        Triples = Array.ConvertAll(triples, list => list.ToArray());

        long Saving((int Variable, int Value) item) =>
            unaries[item.Variable][idleValues[item.Variable]] - unaries[item.Variable][item.Value];
    }

    public CostNetwork Network { get; }

    /// <summary>What the network costs if no item is chosen.</summary>
    public long IdleCost { get; }

    public long[] Weights { get; }

    /// <summary>For each item, those that cannot be chosen with it.</summary>
    public int[][] Exclusions { get; }

    /// <summary>For each item, the pairs of later items that cannot both be chosen with it.</summary>
    public (int First, int Second)[][] Triples { get; }

    /// <summary>Whether a network is a packing.</summary>
    public static bool Fits(CostNetwork network) => IdleValues(network, Unaries(network)) is not null;

    /// <summary>Null if the network is no packing. Items that conflict lie close together.</summary>
    public static Packing? Of(CostNetwork network)
    {
        long[][] unaries = Unaries(network);
        if (IdleValues(network, unaries) is not { } idleValues) return null;
        return new Packing(network, idleValues, unaries, NarrowOrder.Of(network.Neighbours()));
    }

    /// <summary>The same with its variables in the opposite order.</summary>
    public Packing Reversed() => new(Network, idleValues, Unaries(Network), [.. order.Reverse()]);

    /// <summary>The assignment that chooses some items.</summary>
    public int[] Assignment(ReadOnlySpan<int> chosen)
    {
        int[] values = [.. idleValues];
        foreach (int item in chosen) values[items[item].Variable] = items[item].Value;
        return values;
    }

    private static IEnumerable<int> ValuesBelow(long[] costs, int idle) =>
        Enumerable.Range(0, costs.Length).Where(value => costs[value] < costs[idle]).OrderBy(value => costs[value]);

    private static long[][] Unaries(CostNetwork network)
    {
        long[][] unaries = Array.ConvertAll(network.Sizes, size => new long[size]);
        foreach (var function in network.Functions)
            if (function.Scope is [int x]) unaries[x] = function.Costs;
        return unaries;
    }

    /// <summary>The cheapest value of each variable that is in no forbidden tuple, if all have one.</summary>
    private static int[]? IdleValues(CostNetwork network, long[][] unaries)
    {
        if (network.Constant >= CostNetwork.Forbidden) return null;
        long[][] idleCosts = Array.ConvertAll(unaries, costs => costs.ToArray());
        int[] values = new int[unaries.Length];
        foreach (var function in network.Functions.Where(function => function.Scope.Length > 1))
        {
            foreach (long cost in function.Costs)
            {
                if (cost is > 0 and < CostNetwork.Forbidden) return null;
                foreach (int x in cost > 0 ? function.Scope : []) idleCosts[x][values[x]] = CostNetwork.Forbidden;
                CostFunction.Advance(function.Scope, network.Sizes, values);
            }
        }
        if (Array.Exists(idleCosts, costs => costs.Min() == CostNetwork.Forbidden)) return null;
        return Array.ConvertAll(idleCosts, costs => Array.IndexOf(costs, costs.Min()));
    }

    private void AddConflicts(
        CostFunction function, List<int>[] itemsOf, List<int>[] exclusions, List<(int, int)>[] triples)
    {
        int[] scope = function.Scope;
        int[] sizes = Network.Sizes;
        if (scope.Length == 1) return;
        foreach (int a in itemsOf[scope[0]])
        {
            foreach (int b in itemsOf[scope[1]])
            {
                int cell = (items[a].Value * sizes[scope[1]]) + items[b].Value;
                if (scope.Length == 2 && function.Costs[cell] > 0) Exclude(exclusions, a, b);
                if (scope.Length == 2) continue;
                foreach (int c in itemsOf[scope[2]])
                {
                    if (function.Costs[(cell * sizes[scope[2]]) + items[c].Value] == 0) continue;
                    int first = Math.Min(a, Math.Min(b, c));
                    int last = Math.Max(a, Math.Max(b, c));
                    triples[first].Add((a + b + c - first - last, last));
                }
            }
        }
    }

    private static void Exclude(List<int>[] exclusions, int a, int b)
    {
        exclusions[a].Add(b);
        exclusions[b].Add(a);
    }
}
