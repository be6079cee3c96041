using Isomer.Search;

namespace Isomer.Soft;

/// <summary>
/// Local search for good assignments. Each move changes the one value that gains most or loses least, and a value that was left
/// is barred for a while. A walk that has stalled starts again from the best assignment, partly shaken.
/// </summary>
internal sealed class TabuSearch
{
    private const int MostVariablesScanned = 256, StalledMovesPerVariable = 20, StepsPerUnitOfWork = 8;

    private readonly Champion champion;
    private readonly SplitMix random;
    private readonly int[] sizes, values;

    // For each variable, its functions, once for each other variable that they have.
    private readonly (CostFunction Function, int Other, int Stride)[][] influences;

    // For each value, what its functions would cost beside the other variables' present values, and the move that frees it.
    private readonly long[][] prices, barredUntil;

    // A forbidden tuple counts as this, so that the walk can leave it and sums stay exact.
    private readonly long penalty;
    private long cost, moves, walkBest, stalled, steps;

    public TabuSearch(CostNetwork network, Champion champion, SplitMix random)
    {
        (this.champion, this.random, sizes) = (champion, random, network.Sizes);
        values = new int[sizes.Length];
        penalty = Math.Min(network.Ceiling(), CostNetwork.Forbidden / (network.Functions.Length + 1));
        (prices, barredUntil) = (Array.ConvertAll(sizes, size => new long[size]), Array.ConvertAll(sizes, size => new long[size]));
        var lists = Array.ConvertAll(sizes, _ => new List<(CostFunction, int, int)>());
        foreach (var function in network.Functions)
        {
            cost += Math.Min(function.Costs[0], penalty);
            foreach (int other in function.Scope)
            {
                int stride = function.Stride(other, sizes);
                for (int value = 0; value < sizes[other]; value++) prices[other][value] += Math.Min(function.Costs[value * stride], penalty);
                foreach (int x in function.Scope)
                    if (x != other) lists[x].Add((function, other, stride));
            }
        }
        influences = Array.ConvertAll(lists, list => list.ToArray());
        walkBest = long.MaxValue;
    }

    public long Work => steps / StepsPerUnitOfWork;

    public void Run(long budget)
    {
        for (long end = Work + budget; Work < end;)
        {
            MoveOnce();
            // Below the penalty no tuple was counted for less than it costs.
            if (cost < penalty) champion.Offer(values, cost);
            if (cost < walkBest) (walkBest, stalled) = (cost, 0);
            else if (++stalled > (long)StalledMovesPerVariable * sizes.Length) Shake();
        }
    }

    private void MoveOnce()
    {
        var (chosen, chosenValue, least, ties) = (-1, 0, long.MaxValue, 0);
        moves++;
        int x = (int)random.Below(sizes.Length);
        for (int left = Math.Min(sizes.Length, MostVariablesScanned); left > 0; left--, x = x + 1 == sizes.Length ? 0 : x + 1)
        {
            long[] price = prices[x];
            long present = price[values[x]];
            steps += 4;
            if (present == 0) continue;
            steps += price.Length;
            for (int value = 0; value < price.Length; value++)
            {
                long change = price[value] - present;
                if (change > least || value == values[x] || (barredUntil[x][value] > moves && cost + change >= walkBest)) continue;
                ties = change < least ? 1 : ties + 1;
                if (ties == 1 || random.Below(ties) == 0) (chosen, chosenValue, least) = (x, value, change);
            }
        }
        if (chosen < 0) return;
        barredUntil[chosen][values[chosen]] = moves + 5 + random.Below(10 + Math.Min(sizes.Length, MostVariablesScanned));
        Assign(chosen, chosenValue);
    }

    private void Shake()
    {
        long share = 1 + random.Below(8);
        for (int x = 0; x < sizes.Length; x++)
            Assign(x, random.Below(8) < share ? (int)random.Below(sizes[x]) : champion.Values?[x] ?? values[x]);
        (walkBest, stalled) = (cost, 0);
    }

    private void Assign(int x, int value)
    {
        int old = values[x];
        if (value == old) return;
        cost += prices[x][value] - prices[x][old];
        foreach (var (function, other, stride) in influences[x])
        {
            values[x] = old;
            int before = function.IndexOf(values, sizes) - (values[other] * stride);
            int after = before + ((value - old) * function.Stride(x, sizes));
            long[] price = prices[other], costs = function.Costs;
            for (int i = 0; i < price.Length; i++, before += stride, after += stride)
                price[i] += Math.Min(costs[after], penalty) - Math.Min(costs[before], penalty);
            steps += (2 * price.Length) + 8;
        }
        values[x] = value;
    }
}
