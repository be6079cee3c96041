using Isomer.Engine;

namespace Isomer.Search;

/// <summary>
/// Follows a priority_search annotation: of the unfinished searches it takes the one whose operand ranks first, even
/// if that is fixed, and stays with it until it has nothing left to decide. Ties go to the earliest.
/// </summary>
internal sealed class PriorityBrancher(Store store, IntegerBrancher ranking, IBrancher[][] searches) : IBrancher
{
    private const int None = -1;

    private readonly Reversible current = store.NewReversible(None);
    private readonly Reversible[] isFinished = Array.ConvertAll(searches, _ => store.NewReversible(0));

    public bool TryChoose(out Atom decision)
    {
        for (int search = store[current] == None ? Select() : (int)store[current]; search != None; search = Select())
        {
            bool hasChosen = searches[search].TryChoose(out decision);
            store[current] = hasChosen ? search : None;
            if (hasChosen) return true;
            store[isFinished[search]] = 1;
        }
        decision = default;
        return false;
    }

    public void OnConflict(ReadOnlySpan<IntVar> involved)
    {
        ranking.OnConflict(involved);
        foreach (var search in searches)
        {
            foreach (var brancher in search) brancher.OnConflict(involved);
        }
    }

    private int Select()
    {
        int best = None;
        (long, double) bestRank = default;
        store.Work += searches.Length;
        for (int search = 0; search < searches.Length; search++)
        {
            if (store[isFinished[search]] == 1) continue;
            var rank = ranking.Rank(search);
            if (best != None && rank.CompareTo(bestRank) >= 0) continue;
            best = search;
            bestRank = rank;
        }
        return best;
    }
}
