using Isomer.Collections;

namespace Isomer.Structures.CostNetworks;

/// <summary>
/// Covers the weights of items by cliques of exclusions, from each of which at most one is chosen. The cliques' weights
/// therefore bound that of any choice. An item's weight may be split among several cliques.
/// </summary>
internal sealed class ExclusionCover(BitMatrix exclusions)
{
    private readonly int words = exclusions.Words;

    // For each clique, the items that exclude all of its members, and its weight.
    private Vec<ulong> joinable = new();
    private Vec<long> weights = new();

    public long Weight { get; private set; }

    public long Steps { get; private set; }

    public void Clear()
    {
        joinable.Clear();
        weights.Clear();
        Weight = 0;
    }

    /// <summary>Covers an item that comes after all those so far.</summary>
    public void Add(int item, long weight)
    {
        int word = item >> 6;
        ReadOnlySpan<ulong> excluded = exclusions[item];
        Steps += weights.Count + words;
        for (int clique = 0; clique < weights.Count && weight > 0; clique++)
        {
            if ((joinable[(clique * words) + word] >> item & 1) == 0) continue;
            if (weights[clique] > weight)
            {
                // The item takes part in only as much of the clique as it needs.
                var rest = Open(weights[clique] - weight);
                Joinable(clique).CopyTo(rest);
                weights[clique] = weight;
            }
            weight -= weights[clique];
            Joinable(clique)[word..].Keep(excluded[word..]);
        }
        if (weight == 0) return;
        excluded.CopyTo(Open(weight));
        Weight += weight;
    }

    private Span<ulong> Open(long weight)
    {
        weights.Add(weight);
        joinable.Extend(words);
        return Joinable(weights.Count - 1);
    }

    private Span<ulong> Joinable(int clique) => joinable.Span.Slice(clique * words, words);
}
