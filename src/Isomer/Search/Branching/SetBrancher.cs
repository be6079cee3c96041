using Isomer.Collections;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// Follows a set_search annotation. The undecided elements of a set play the part of a domain: indomain choices include
/// one of them and outdomain choices exclude it.
/// </summary>
internal sealed class SetBrancher(
    Store store, SplitMix random, SetPhase phase, (long Element, View Member)[][] sets, int[] degrees) : IBrancher
{
    private Vec<int> open = new();

    public bool TryChoose(out Atom decision)
    {
        int best = LeastRankedSet();
        decision = default;
        if (best < 0) return false;

        ListOpen(best);
        int index = phase.Choice switch
        {
            ValueChoice.Max or ValueChoice.ExcludeMax or ValueChoice.ReverseSplit => open.Count - 1,
            ValueChoice.Median or ValueChoice.ExcludeMedian or ValueChoice.Middle => (open.Count - 1) / 2,
            ValueChoice.Random or ValueChoice.ExcludeRandom or ValueChoice.SplitRandom => random.Below(open.Count),
            _ => 0,
        };
        var included = sets[best][open[index]].Member.AtLeast(1);
        decision = phase.Choice >= ValueChoice.ExcludeMin ? !included : included;
        return true;
    }

    /// <summary>The undecided set of least rank, or -1.</summary>
    private int LeastRankedSet()
    {
        int best = -1;
        (long, double) bestRank = default;
        for (int set = 0; set < sets.Length; set++)
        {
            ListOpen(set);
            if (open.Count == 0) continue;
            if (phase.Selection == VariableSelection.InputOrder) return set;
            var rank = Rank(set);
            if (best >= 0 && rank.CompareTo(bestRank) >= 0) continue;
            best = set;
            bestRank = rank;
        }
        return best;
    }

    private void ListOpen(int set)
    {
        open.Clear();
        store.Work += sets[set].Length;
        for (int i = 0; i < sets[set].Length; i++)
            if (!store.IsFixed(sets[set][i].Member)) open.Add(i);
    }

    private (long, double) Rank(int set) => phase.Selection switch
    {
        VariableSelection.FirstFail => (open.Count, 0),
        VariableSelection.AntiFirstFail => (-open.Count, 0),
        VariableSelection.Smallest => (sets[set][open[0]].Element, 0),
        VariableSelection.Largest => (-sets[set][open.Last].Element, 0),
        VariableSelection.SmallestLargest => (sets[set][open.Last].Element, 0),
        VariableSelection.LargestSmallest => (-sets[set][open[0]].Element, 0),
        VariableSelection.Random => (random.Below(long.MaxValue), 0),
        VariableSelection.Occurrence => (-degrees[set], 0),
        VariableSelection.MostConstrained => (open.Count, -degrees[set]),
        VariableSelection.MaxRegret =>
            (sets[set][open[0]].Element - sets[set][open[Math.Min(1, open.Count - 1)]].Element, 0),
        VariableSelection.DomainOverWeightedDegree => (0, open.Count / (1.0 + degrees[set])),
        _ => (0, 0),
    };
}
