using Isomer.Collections;

namespace Isomer.Structures.CostNetworks;

/// <summary>
/// Local search for good assignments. Each move changes the one value that gains most or loses least, and a value that
/// was left is tabu for a while. A walk that has stalled starts again from the best assignment, partly shaken.
/// </summary>
internal sealed class TabuSearch
{
    private const int StepsPerUnitOfWork = 8;

    private readonly CostNetwork network;
    private readonly BestAssignment best;
    private readonly Tuning tuning;
    private readonly SplitMix random;
    private readonly int[] sizes, values;
    private readonly Incidence functionsOn;

    // For each value, what its functions would cost beside the other variables' present values, and the move that frees
    // it.
    private readonly long[][] prices, tabuUntil;

    // A forbidden tuple counts as the penalty. It adapts so that walks stay near the edge of what is allowed, where the
    // best are.
    private readonly long largestPenalty, largestCost;
    private long penalty, violations;

    private long cost, moves, steps, tenure;
    private (long Start, long Best, long LastGain, long AllowedMoves) walk;

    /// <summary>Takes a network without a constant.</summary>
    public TabuSearch(CostNetwork network, BestAssignment best, Tuning tuning, SplitMix random)
    {
        this.tuning = tuning;
        this.network = network;
        this.best = best;
        this.random = random;
        sizes = network.Sizes;
        values = new int[sizes.Length];
        largestCost = network.Functions.Select(function => function.LargestFiniteCost()).Append(1).Max();
        largestPenalty = Math.Min(network.Ceiling(), CostNetwork.Forbidden / (network.Functions.Length + 1));
        penalty = largestPenalty;
        prices = Array.ConvertAll(sizes, size => new long[size]);
        tabuUntil = Array.ConvertAll(sizes, size => new long[size]);
        functionsOn = new Incidence(network);
        StartWalk();
    }

    public long Work => steps / StepsPerUnitOfWork;

    /// <summary>The work that had been done when it last beat the best.</summary>
    public long WorkAtLastSuccess { get; private set; }

    public void Run(long budget)
    {
        for (long end = Work + budget; Work < end;)
        {
            if (violations == 0) walk.AllowedMoves++;
            if (violations == 0 && cost < best.Cost)
            {
                best.Offer(values, cost);
                WorkAtLastSuccess = Work;
            }
            if (cost < walk.Best)
            {
                walk.Best = cost;
                walk.LastGain = moves;
            }
            if (moves - walk.LastGain > (long)tuning.NetworkTabuStall * sizes.Length) Shake();
            else MoveOnce();
        }
    }

    private void MoveOnce()
    {
        int chosen = -1;
        int chosenValue = 0;
        long least = long.MaxValue;
        int ties = 0;
        moves++;
        int x = random.Below(sizes.Length);
        for (int left = Math.Min(sizes.Length, tuning.NetworkTabuScan); left > 0; left--)
        {
            long[] price = prices[x];
            long present = price[values[x]];
            steps += price.Length + 8;
            for (int value = 0; value < price.Length; value++)
            {
                long change = price[value] - present;
                if (change > least || value == values[x]) continue;

                // Aspiration: a tabu move is allowed if it beats the best of this walk.
                if (tabuUntil[x][value] > moves && cost + change >= walk.Best) continue;
                ties = change < least ? 1 : ties + 1;
                if (ties == 1 || random.Below(ties) == 0)
                {
                    chosen = x;
                    chosenValue = value;
                    least = change;
                }
            }
            x = x + 1 == sizes.Length ? 0 : x + 1;
        }
        if (chosen < 0) return;
        tabuUntil[chosen][values[chosen]] = moves + 2 + random.Below(tenure);
        Assign(chosen, chosenValue);
    }

    private void Shake()
    {
        bool wasMostlyForbidden = 10 * walk.AllowedMoves < moves - walk.Start;
        long adapted = wasMostlyForbidden ? 2 * penalty : Math.Min(penalty / 2, 4 * largestCost);
        penalty = Math.Clamp(adapted, 1, largestPenalty);
        int eighths = 1 + random.Below(8);
        for (int x = 0; x < sizes.Length; x++)
            values[x] = random.Below(8) < eighths ? random.Below(sizes[x]) : best.Values?[x] ?? values[x];
        StartWalk();
    }

    /// <summary>Prices all values anew, and draws a tenure, since no one length suits all networks.</summary>
    private void StartWalk()
    {
        cost = 0;
        violations = 0;
        foreach (var function in network.Functions) Count(function.At(values, sizes), +1);
        for (int x = 0; x < sizes.Length; x++)
        {
            Array.Clear(prices[x]);
            foreach (var (function, _, stride) in functionsOn[x])
            {
                int cell = function.IndexOf(values, sizes) - (values[x] * stride);
                for (int value = 0; value < sizes[x]; value++, cell += stride)
                    prices[x][value] += Priced(function.Costs[cell]);
                steps += sizes[x] + 8;
            }
        }
        tenure = Math.Min(4 << random.Below(6), 2 * sizes.Length);
        walk = (moves, long.MaxValue, moves, 0);
    }

    private void Assign(int x, int value)
    {
        foreach (var (function, strides, ownStride) in functionsOn[x])
        {
            int[] scope = function.Scope;
            long[] costs = function.Costs;
            int cell = function.IndexOf(values, sizes);
            int shift = (value - values[x]) * ownStride;
            Count(costs[cell], -1);
            Count(costs[cell + shift], +1);
            for (int place = 0; place < scope.Length; place++)
            {
                if (scope[place] == x) continue;
                long[] price = prices[scope[place]];
                int stride = strides[place];
                int before = cell - (values[scope[place]] * stride);
                for (int i = 0; i < price.Length; i++, before += stride)
                    price[i] += Priced(costs[before + shift]) - Priced(costs[before]);
                steps += (2 * price.Length) + 12;
            }
        }
        values[x] = value;
    }

    private void Count(long entry, int sign)
    {
        cost += sign * Priced(entry);
        if (entry == CostNetwork.Forbidden) violations += sign;
    }

    private long Priced(long entry) => entry == CostNetwork.Forbidden ? penalty : entry;
}
