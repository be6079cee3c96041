namespace Isomer.Structures.CostNetworks;

/// <summary>A function as one of its variables sees it.</summary>
/// <param name="Function">The function.</param>
/// <param name="Strides">How far apart the cells for successive values lie, for each variable of the scope.</param>
/// <param name="Stride">The same for this variable.</param>
internal readonly record struct Occurrence(CostFunction Function, int[] Strides, int Stride);

/// <summary>The functions of each variable of a network.</summary>
internal sealed class Incidence
{
    private readonly Occurrence[][] occurrences;

    public Incidence(CostNetwork network)
    {
        Network = network;
        var lists = Array.ConvertAll(network.Sizes, _ => new List<Occurrence>());
        foreach (var function in network.Functions)
        {
            int[] strides = Array.ConvertAll(function.Scope, x => function.Stride(x, network.Sizes));
            for (int i = 0; i < strides.Length; i++) lists[function.Scope[i]].Add(new(function, strides, strides[i]));
        }
        occurrences = Array.ConvertAll(lists, list => list.ToArray());
    }

    public CostNetwork Network { get; }

    public Occurrence[] this[int variable] => occurrences[variable];

    /// <summary>Adds what a function costs with each value of a variable, beside the values of the others.</summary>
    public void AddPrices(int x, Occurrence occurrence, int[] values, Span<long> prices)
    {
        var (function, _, stride) = occurrence;
        long[] costs = function.Costs;
        int cell = function.IndexOf(values, Network.Sizes) - (values[x] * stride);
        for (int value = 0; value < prices.Length; value++, cell += stride)
            prices[value] = CostNetwork.Add(prices[value], costs[cell]);
    }

    /// <summary>What the functions of a variable cost under an assignment.</summary>
    public long CostAt(int x, int[] values)
    {
        long cost = 0;
        foreach (var occurrence in occurrences[x])
            cost = CostNetwork.Add(cost, occurrence.Function.At(values, Network.Sizes));
        return cost;
    }
}
