using Isomer.Collections;

namespace Isomer.Search;

/// <summary>A few good solutions that differ from each other, for workers on any threads to start from.</summary>
internal sealed class SolutionPool
{
    public const int Capacity = 8;

    private readonly Lock gate = new();

    // The cheapest first, and among equals the latest, so that the pool drifts across a plateau.
    private readonly List<(long[] Solution, long Cost)> members = [];

    /// <summary>Keeps the array, unless it has that solution or enough better ones.</summary>
    public void Add(long[] solution, long cost)
    {
        lock (gate)
        {
            if (members.Exists(member => member.Cost == cost && member.Solution.SequenceEqual(solution))) return;
            members.Insert(members.FindLastIndex(member => member.Cost < cost) + 1, (solution, cost));
            if (members.Count > Capacity) members.RemoveAt(Capacity);
        }
    }

    /// <summary>Null if there is none.</summary>
    public long[]? DrawAny(SplitMix random)
    {
        lock (gate) return members.Count == 0 ? null : members[random.Below(members.Count)].Solution;
    }

    /// <summary>The better of two draws, or null if there is none.</summary>
    public long[]? DrawGood(SplitMix random)
    {
        lock (gate)
        {
            if (members.Count == 0) return null;
            return members[Math.Min(random.Below(members.Count), random.Below(members.Count))].Solution;
        }
    }
}
