namespace Isomer.Structures;

internal sealed record BinaryOptions
{
    public Dominance Dominance { get; init; }

    public Algorithm Algorithm { get; init; }

    public Branching Branching { get; init; }
}

/// <summary>After x = a has failed, which variables have to show that x = b would fail too.</summary>
internal enum Dominance
{
    Auto,

    /// <summary>No value is skipped, and by default not-equal networks get no treatment of their own.</summary>
    Off,

    /// <summary>All unassigned variables have both values or neither.</summary>
    Symmetry,

    /// <summary>As <see cref="Symmetry"/>, but a neighbour of x may have b alone.</summary>
    AllVariables,

    /// <summary>
    /// As <see cref="AllVariables"/>, but only the variables of the refutation are asked, and the search backjumps.
    /// </summary>
    FailureTree,
}

/// <summary>The one search to run, unless it is <see cref="Auto"/>.</summary>
internal enum Algorithm
{
    Auto,
    Kernel,
    Dominance,
    Backtracking,
    ForwardChecking,
    LookAhead,
    Mac,
}

/// <summary>How the searches on networks choose a variable.</summary>
internal enum Branching
{
    Auto,
    InputOrder,
    DomDeg,
    Dsatur,
}
