namespace Isomer.Search;

/// <summary>
/// Reads values as bins, and empties a few that need not be adjacent. Half of the time the least filled comes first.
/// </summary>
internal sealed class BinsNeighbourhood : INeighbourhood
{
    public string Name => "bins";

    public void Choose(Fragment fragment)
    {
        long[] solution = fragment.Solution;
        var random = fragment.Random;
        var bins = fragment.Decisions.Variables.CountBy(variable => solution[variable]).ToArray();
        long[] order = random.Sample(bins.Length, bins.Length);
        Dictionary<long, int> rankOf = [];
        if (random.NextBool()) rankOf.Add(order.Select(bin => bins[bin]).MinBy(bin => bin.Value).Key, 0);

        // Items can only change places if at least two bins are open, so those share the first rank.
        foreach (long bin in order) rankOf.TryAdd(bins[bin].Key, Math.Max(0, rankOf.Count - 1));
        fragment.FreeByRank(variable => rankOf[solution[variable]]);
        fragment.Work += 4 * fragment.Decisions.Count;
    }
}
