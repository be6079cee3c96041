namespace Isomer.Structures.Symmetry;

internal enum SymmetryMode
{
    /// <summary>All methods that fit, within a budget.</summary>
    Auto,
    Off,

    /// <summary>Lex constraints for the group of the whole model.</summary>
    Lex,

    /// <summary>Local search in the orbit of each incumbent.</summary>
    Greedy,

    /// <summary>Tree search in the orbit of each canonical solution of the symmetric part.</summary>
    Tree,
}

/// <summary>Which improving symmetry the orbit local search applies.</summary>
internal enum OrbitMove
{
    /// <summary>The one that improves most.</summary>
    Best,

    /// <summary>The one that moves the fewest points, and of those the best.</summary>
    Smallest,
}

internal sealed record SymmetryOptions
{
    public SymmetryMode Mode { get; init; }

    public OrbitMove Move { get; init; }

    /// <summary>Whether an enumeration lists only one solution of each orbit.</summary>
    public bool IsCanonical { get; init; }

    /// <summary>Whether the log or the statistics are read, and so want the group even if the search did not.</summary>
    public bool IsReported { get; init; }
}
