using Isomer.Collections;

namespace Isomer.Structures.CostNetworks;

/// <summary>Changes to an assignment of finite cost that keep it finite.</summary>
internal sealed class NeighbourhoodMoves(Incidence incidence, Tuning tuning, SplitMix random)
{
    private const long WorkOfSearch = 1000;

    private readonly int[] sizes = incidence.Network.Sizes;
    private readonly long[] prices = new long[incidence.Network.Sizes.Max()];
    private ShiftedNetwork? spare;

    public long Work { get; private set; }

    /// <summary>Searches for better values of some variables, and tells whether that ended within the budget.</summary>
    public bool Reoptimise(int[] variables, int[] values, long budget, out long gain)
    {
        var part = new Subnetwork(incidence, variables, values);
        Work += part.Work;
        gain = 0;
        if (part.Network is not { } network) return true;
        var best = new BestAssignment(variables.Length, part.PresentCost);
        var search = SearchOf(network, best);
        search.Run(budget);
        Work += search.Work + WorkOfSearch + (LocalConsistency.WorkToLoadFunction * network.Functions.Length);
        if (best.Values is { } better)
        {
            part.Apply(better, values);
            gain = part.PresentCost - best.Cost;
        }
        return search.IsExhausted;
    }

    /// <summary>Gives a variable any of its cheapest values, and returns the gain.</summary>
    public long Slide(int x, int[] values)
    {
        var price = Price(x, values);
        long present = price[values[x]];
        long least = present;
        foreach (long cost in price) least = Math.Min(least, cost);
        values[x] = AnyUpTo(price, least);
        return present - least;
    }

    /// <summary>Gives a variable any value that is allowed.</summary>
    public void Shake(int x, int[] values) => values[x] = AnyUpTo(Price(x, values), CostNetwork.Forbidden - 1);

    private BestFirstSearch SearchOf(CostNetwork network, BestAssignment best)
    {
        var binary = PairEncoding.Of(network).Network;
        var consistency = new LocalConsistency(binary, SoftConsistency.Edac, SoftOrder.BreadthFirst, tuning, spare);
        spare = consistency.Network;
        return new BestFirstSearch(consistency, best, CancellationToken.None);
    }

    private Span<long> Price(int x, int[] values)
    {
        var price = prices.AsSpan(0, sizes[x]);
        price.Clear();
        foreach (var occurrence in incidence[x]) incidence.AddPrices(x, occurrence, values, price);
        Work += 1 + (incidence[x].Length * (sizes[x] + 8) / 6);
        return price;
    }

    private int AnyUpTo(ReadOnlySpan<long> price, long most)
    {
        int chosen = 0;
        int count = 0;
        for (int value = 0; value < price.Length; value++)
        {
            if (price[value] > most) continue;
            count++;
            if (random.Below(count) == 0) chosen = value;
        }
        return chosen;
    }
}
