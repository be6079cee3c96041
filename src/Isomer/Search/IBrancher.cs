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
