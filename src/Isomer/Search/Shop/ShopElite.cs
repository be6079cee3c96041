using Isomer.Collections;

namespace Isomer.Search;

/// <summary>Good schedules that lie far apart. Each is given by the times of its nodes.</summary>
internal sealed class ShopElite(Shop shop, SplitMix random, int capacity)
{
    // Two schedules are alike if they order fewer pairs differently than this part of the nodes.
    private const int NodesPerDifferingPair = 20;

    private readonly List<int[]> members = [];

    public bool IsFull => members.Count >= capacity;

    public long Work { get; private set; }

    /// <summary>Takes a schedule in place of one like it, or else of the worst; false if that one is better.</summary>
    public bool TryAdd(int[] times)
    {
        int[]? rival = members.Find(member => Distance(member, times) <= shop.Nodes.Length / NodesPerDifferingPair);
        if (IsFull) rival ??= members.MaxBy(MakespanOf);
        if (rival is not null && MakespanOf(rival) <= MakespanOf(times)) return false;
        if (rival is not null) members.Remove(rival);
        members.Add(times);
        return true;
    }

    /// <summary>
    /// An order of the nodes about halfway between two members, which keeps each pair that both order alike. It stands
    /// for path relinking (Nowicki and Smutnicki 2005).
    /// </summary>
    public int[] Blend()
    {
        long[] chosen = random.Sample(2, members.Count);
        int[] one = members[(int)chosen[0]];
        int[] other = members[(int)chosen[1]];
        double weight = (35 + random.Below(31)) / 100.0;
        Work += 20 * one.Length;
        return shop.OrderBy(node => (weight * one[node]) + ((1 - weight) * other[node]));
    }

    private int MakespanOf(int[] times) => times[shop.Sink];

    private int Distance(int[] one, int[] other)
    {
        int distance = 0;
        foreach (int[] machine in shop.Machines)
        {
            Work += (long)machine.Length * machine.Length / 8;
            foreach (var (count, a) in machine.Index())
            {
                foreach (int b in machine.AsSpan(0, count))
                    distance += one[a] < one[b] == other[a] < other[b] ? 0 : 1;
            }
        }
        return distance;
    }
}
