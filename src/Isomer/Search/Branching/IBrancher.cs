using Isomer.Engine;

namespace Isomer.Search;

/// <summary>Chooses decisions. There is no second branch: what a failed decision teaches takes its place.</summary>
internal interface IBrancher
{
    /// <summary>Finds an open atom to make true; false if the brancher has nothing left to decide.</summary>
    bool TryChoose(out Atom decision);

    /// <summary>Hears of a conflict, with the variables that it was traced through.</summary>
    void OnConflict(ReadOnlySpan<IntVar> involved)
    {
    }
}

internal static class BrancherChains
{
    /// <summary>The choice of the first brancher that has one.</summary>
    public static bool TryChoose(this IBrancher[] branchers, out Atom decision)
    {
        foreach (var brancher in branchers)
            if (brancher.TryChoose(out decision)) return true;
        decision = default;
        return false;
    }
}
