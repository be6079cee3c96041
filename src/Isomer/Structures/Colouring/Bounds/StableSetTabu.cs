using Isomer.Collections;

namespace Isomer.Structures.Colouring;

/// <summary>
/// Tabu search for heavy stable sets. A move puts in the vertex that gains most and pushes out its neighbours, which
/// then have to stay out for a while.
/// </summary>
internal sealed class StableSetTabu(Graph graph, SplitMix random)
{
    private const int ShortestTenure = 5, TenureSpread = 10;

    // The search starts again this often, as it would else stay in one region.
    private const int StepsPerStart = 100;

    private readonly long[] gains = new long[graph.Order];
    private readonly int[] tabuUntil = new int[graph.Order];
    private readonly ulong[] keys = [.. graph.Neighbours.Select(_ => (ulong)random.Below(long.MaxValue))];
    private readonly List<int> members = [];
    private readonly HashSet<ulong> seen = [];
    private long[] weights = [];
    private long weight;
    private ulong key;

    public long Work { get; private set; }

    /// <summary>The heaviest sets that so many steps meet, of those that reach a weight and are new.</summary>
    public IEnumerable<int[]> Search(long[] vertexWeights, int steps, long least, int mostSets)
    {
        weights = vertexWeights;
        PriorityQueue<(int[] Set, ulong Key), long> heaviest = new();
        for (int step = 0; step < steps; step++)
        {
            int vertex = step % StepsPerStart == 0 ? -1 : BestVertex(step);
            if (vertex < 0 || gains[vertex] <= 0) KeepIfHeavy();
            if (vertex < 0)
            {
                Clear();
                vertex = random.Below(graph.Order);
            }
            Push(vertex, step);
        }
        KeepIfHeavy();
        Clear();
        return heaviest.UnorderedItems.Select(item => item.Element.Set);

        void KeepIfHeavy()
        {
            if (members.Count == 0 || weight < least || !seen.Add(key)) return;
            heaviest.Enqueue(([.. members], key), weight);
            Work += 10;
            if (heaviest.Count <= mostSets) return;
            heaviest.TryDequeue(out var dropped, out least);
            seen.Remove(dropped.Key);
        }
    }

    private void Clear()
    {
        members.Clear();
        weights.CopyTo(gains, 0);
        Array.Clear(tabuUntil);
        weight = 0;
        key = 0;
    }

    private int BestVertex(int step)
    {
        int best = -1;
        long most = long.MinValue;
        for (int vertex = 0; vertex < gains.Length; vertex++)
        {
            if (gains[vertex] <= most || tabuUntil[vertex] > step) continue;
            best = vertex;
            most = gains[vertex];
        }
        Work += 5 + (gains.Length / 16);
        return best;
    }

    private void Push(int vertex, int step)
    {
        for (int i = members.Count - 1; i >= 0; i--)
        {
            int member = members[i];
            if (!graph.AreAdjacent(vertex, member)) continue;
            members.RemoveAt(i);
            Account(member, -weights[member]);
            tabuUntil[member] = step + ShortestTenure + random.Below(TenureSpread);
        }
        members.Add(vertex);
        Account(vertex, weights[vertex]);
        tabuUntil[vertex] = int.MaxValue;
        Work += members.Count / 6;
    }

    private void Account(int vertex, long change)
    {
        weight += change;
        key ^= keys[vertex];
        long[] all = gains;
        foreach (int neighbour in graph.Neighbours[vertex]) all[neighbour] -= change;
        Work += 1 + (graph.Neighbours[vertex].Length / 24);
    }
}
