namespace Isomer.Structures.Colouring;

/// <summary>A search for a proper colouring that can be paused, and never proves that there is none.</summary>
internal interface IColouringHeuristic
{
    int[] Colours { get; }

    long Work { get; }

    /// <summary>Starts afresh from a colour for each vertex. One outside the vertex's list counts as none.</summary>
    void Start(ReadOnlySpan<int> colours);

    /// <summary>True once the colouring is complete and proper.</summary>
    bool Run(long budget);
}
