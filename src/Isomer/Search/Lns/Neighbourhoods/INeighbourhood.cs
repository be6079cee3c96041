namespace Isomer.Search;

/// <summary>A way of choosing the part of a solution that is searched anew. Any choice is right.</summary>
internal interface INeighbourhood
{
    /// <summary>What the log calls it.</summary>
    string Name { get; }

    /// <summary>Frees decisions until the fragment is full.</summary>
    void Choose(Fragment fragment);
}
