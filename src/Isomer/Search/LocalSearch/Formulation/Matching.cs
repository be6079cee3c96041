using Isomer.Collections;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// Gives operands distinct values: greedily from a random start, and by augmenting paths where that fails.
/// </summary>
internal static class Matching
{
    /// <summary>The rank of each operand's value among the sorted values, or null if there is no matching.</summary>
    public static int[]? Find(IntSet[] domains, long[] values, SplitMix random)
    {
        int[] ranks = new int[domains.Length], holders = new int[values.Length], reachedFrom = new int[values.Length];
        Array.Fill(ranks, -1);
        Array.Fill(holders, -1);
        List<int> free = [.. Enumerable.Range(0, values.Length)];
        foreach (int operand in Enumerable.Range(0, domains.Length).OrderBy(operand => domains[operand].Count))
            if (!TakeFreeValue(operand) && !Augment(operand)) return null;
        return ranks;

        bool TakeFreeValue(int operand)
        {
            int start = random.Below(free.Count);
            for (int i = 0; i < free.Count; i++)
            {
                int place = (start + i) % free.Count, rank = free[place];
                if (!domains[operand].Contains(values[rank])) continue;
                free[place] = free[^1];
                free.RemoveAt(free.Count - 1);
                ranks[operand] = rank;
                holders[rank] = operand;
                return true;
            }
            return false;
        }

        bool Augment(int operand)
        {
            Array.Fill(reachedFrom, -1);
            Queue<int> pending = new([operand]);
            while (pending.TryDequeue(out int taker))
            {
                foreach (long value in domains[taker].Values)
                {
                    int rank = Array.BinarySearch(values, value);
                    if (reachedFrom[rank] >= 0) continue;
                    reachedFrom[rank] = taker;
                    if (holders[rank] < 0) return Flip(rank);
                    pending.Enqueue(holders[rank]);
                }
            }
            return false;
        }

        bool Flip(int rank)
        {
            free.Remove(rank);
            while (rank >= 0)
            {
                int taker = reachedFrom[rank], released = ranks[taker];
                ranks[taker] = rank;
                holders[rank] = taker;
                rank = released;
            }
            return true;
        }
    }
}
