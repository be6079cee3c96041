using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Isomer.Collections;

namespace Isomer.Structures.CostNetworks;

/// <summary>
/// Proposes assignments of a binary network by sequential tree-reweighted message passing (TRW-S; Kolmogorov 2006).
/// Each sweep gathers on a variable what the earlier ones pass on, and shares it out among the functions to the later
/// ones. That ascends the dual of the linear relaxation, and a greedy choice under the moved costs looks far ahead. The
/// numbers are floats, and nothing is proved by them.
/// </summary>
internal sealed class MessagePassing
{
    // Rows are padded to whole vectors of this length, which gives the same results on any processor.
    private const int Lanes = 4, StepsPerUnitOfWork = 20;
    private const float ForbiddenFactor = 16;

    private readonly SplitMix random;
    private readonly int[] sizes;
    private readonly Link[][] links;
    private readonly float[][] unaries;
    private readonly float[] beliefs, choices;
    private readonly int[] order, places;
    private readonly long workOfSweep, sweepsOfOrder;

    public MessagePassing(CostNetwork network, Tuning tuning, SplitMix random)
    {
        this.random = random;
        sweepsOfOrder = tuning.MessageSweepsPerOrder;
        sizes = network.Sizes;
        float forbidden = ForbiddenFactor * network.Functions.Select(f => f.LargestFiniteCost()).Append(1).Max();
        unaries = Array.ConvertAll(sizes, size => new float[Padded(size)]);
        var lists = Array.ConvertAll(sizes, _ => new List<Link>());
        foreach (var function in network.Functions)
        {
            float[] costs = Array.ConvertAll(function.Costs, cost => Math.Min(cost, forbidden));
            if (function.Scope is not [int x, int y])
            {
                costs.CopyTo(unaries[function.Scope[0]], 0);
                continue;
            }
            float[] onX = new float[Padded(sizes[x])];
            float[] onY = new float[Padded(sizes[y])];
            lists[x].Add(new Link(y, Rows(costs, y, 1, x, sizes[y]), onX, onY));
            lists[y].Add(new Link(x, Rows(costs, x, sizes[y], y, 1), onY, onX));
            workOfSweep += (costs.Length + 400) / StepsPerUnitOfWork;
        }
        links = Array.ConvertAll(lists, list => list.ToArray());
        beliefs = new float[Padded(sizes.Max())];
        choices = new float[beliefs.Length];
        order = [.. Enumerable.Range(0, sizes.Length)];
        places = [.. order];
        Values = new int[sizes.Length];
        workOfSweep += sizes.Sum();
        Work = 20 * workOfSweep;
    }

    /// <summary>The assignment that the last sweep proposes.</summary>
    public int[] Values { get; }

    public long Work { get; private set; }

    public long Sweeps { get; private set; }

    /// <summary>Passes messages in the direction opposite to the last.</summary>
    public void Sweep()
    {
        // In another order the messages settle elsewhere, and propose other assignments.
        if (Sweeps % sweepsOfOrder == 0 && Sweeps > 0) Shuffle();
        Sweeps++;
        Array.Reverse(order);
        for (int place = 0; place < order.Length; place++) places[order[place]] = place;
        foreach (int x in order) Update(x);
        Work += workOfSweep;
    }

    private static int Padded(int size) => (size + Lanes - 1) / Lanes * Lanes;

    /// <summary>For each value of the own variable, the least that a neighbour's value and the pair cost.</summary>
    private static void Gather(Link link, int partners)
    {
        int width = link.Own.Length;
        ref float rows = ref MemoryMarshal.GetArrayDataReference(link.Rows);
        var other = link.Other.AsSpan(0, partners);
        for (int value = 0; value < width; value += Lanes)
        {
            var least = new Vector4(float.MaxValue);
            for (int partner = 0; partner < other.Length; partner++)
            {
                var costs = Vector4.LoadUnsafe(ref Unsafe.Add(ref rows, (partner * width) + value));
                least = Vector4.MinNative(least, costs - new Vector4(other[partner]));
            }
            least.CopyTo(link.Own, value);
        }
    }

    private void Shuffle()
    {
        long[] sample = random.Sample(order.Length, order.Length);
        for (int place = 0; place < order.Length; place++) order[place] = (int)sample[place];
    }

    private float[] Rows(float[] costs, int other, int otherStride, int own, int ownStride)
    {
        int width = Padded(sizes[own]);
        float[] rows = new float[sizes[other] * width];
        for (int partner = 0; partner < sizes[other]; partner++)
        {
            for (int value = 0; value < sizes[own]; value++)
                rows[(partner * width) + value] = costs[(partner * otherStride) + (value * ownStride)];
        }
        return rows;
    }

    private void Update(int x)
    {
        var belief = beliefs.AsSpan(0, sizes[x]);
        var choice = choices.AsSpan(0, sizes[x]);
        unaries[x].AsSpan(0, sizes[x]).CopyTo(belief);
        belief.CopyTo(choice);
        int earlier = 0;
        foreach (var link in links[x])
        {
            var seen = link.Own.AsSpan();
            if (places[link.To] < places[x])
            {
                earlier++;
                Gather(link, sizes[link.To]);
                seen = link.Rows.AsSpan(Values[link.To] * link.Own.Length);
            }
            for (int value = 0; value < belief.Length; value++)
            {
                belief[value] += link.Own[value];
                choice[value] += seen[value];
            }
        }
        Values[x] = Cheapest(choice);
        float least = belief[Cheapest(belief)];
        float share = 1f / Math.Max(earlier, links[x].Length - earlier);
        foreach (var link in links[x])
        {
            if (places[link.To] < places[x]) continue;
            for (int value = 0; value < belief.Length; value++) link.Own[value] -= share * (belief[value] - least);
        }
    }

    private static int Cheapest(ReadOnlySpan<float> costs)
    {
        int best = 0;
        for (int value = 1; value < costs.Length; value++)
            if (costs[value] < costs[best]) best = value;
        return best;
    }

    /// <summary>A function as one variable sees it.</summary>
    /// <param name="To">The other variable.</param>
    /// <param name="Rows">The costs, in a row for each value of that.</param>
    /// <param name="Own">How much has been moved from the function onto each own value.</param>
    /// <param name="Other">The same for the other variable.</param>
    private readonly record struct Link(int To, float[] Rows, float[] Own, float[] Other);
}
