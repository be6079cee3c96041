namespace Isomer.Structures.Colouring;

/// <summary>
/// What the failure of x = a says of x's other values (Benhamou and Saïdi 2006, corrected as the docs explain).
/// </summary>
/// <param name="neighbours">The neighbours of x.</param>
/// <param name="holdersOfFailed">The vertices that had a in their domain before x took it.</param>
/// <param name="witnesses">Vertices that cannot all be coloured once x = a.</param>
internal readonly ref struct DominanceRule(
    ReadOnlySpan<ulong> neighbours, ReadOnlySpan<ulong> holdersOfFailed, ReadOnlySpan<ulong> witnesses)
{
    private readonly ReadOnlySpan<ulong> neighbours = neighbours;
    private readonly ReadOnlySpan<ulong> holdersOfFailed = holdersOfFailed;
    private readonly ReadOnlySpan<ulong> witnesses = witnesses;

    /// <summary>Whether x = a took nothing from the witnesses, which then fail whatever x is.</summary>
    public bool OwesNothingToTheChoice()
    {
        for (int word = 0; word < witnesses.Length; word++)
            if ((witnesses[word] & neighbours[word] & holdersOfFailed[word]) != 0) return false;
        return true;
    }

    /// <summary>
    /// Whether x = b fails too: each witness has both values or neither, though a neighbour may have b alone.
    /// </summary>
    public bool Dominates(ReadOnlySpan<ulong> holdersOfOther, bool needsSymmetry = false)
    {
        for (int word = 0; word < witnesses.Length; word++)
        {
            ulong excused = needsSymmetry ? 0 : neighbours[word] & holdersOfOther[word];
            if (((holdersOfFailed[word] ^ holdersOfOther[word]) & witnesses[word] & ~excused) != 0) return false;
        }
        return true;
    }
}
