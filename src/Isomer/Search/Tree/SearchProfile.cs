namespace Isomer.Search;

/// <summary>How one kernel's free search differs from the others'.</summary>
internal sealed record SearchProfile
{
    /// <summary>
    /// The kernels of a run are numbered from 0. That one alone follows a fixed search and takes the analyses' propagators.
    /// </summary>
    public int Number { get; init; }

    /// <summary>The ways of deciding that take turns, one from each restart to the next.</summary>
    public Guidance[] Turns { get; init; } = [Guidance.Annotations, Guidance.BestSolution];

    /// <summary>The conflicts in the shortest run between restarts.</summary>
    public int RestartUnit { get; init; } = 100;

    /// <summary>A factor on the work that neighbourhood search gets.</summary>
    public double NeighbourhoodWeight { get; init; } = 1;

    /// <summary>The profile for each thread. Beyond the first few they repeat, with other seeds and orders.</summary>
    public static SearchProfile For(int number) => (number == 0 ? new SearchProfile() : (number % 6) switch
    {
        1 => new SearchProfile { Turns = [Guidance.BestSolution, Guidance.LastValues], RestartUnit = 50, NeighbourhoodWeight = 6 },
        2 => new SearchProfile { Turns = [Guidance.BestSolution], RestartUnit = 200, NeighbourhoodWeight = 0 },
        3 => new SearchProfile { Turns = [Guidance.Annotations, Guidance.LastValues], RestartUnit = 30, NeighbourhoodWeight = 100 },
        4 => new SearchProfile { Turns = [Guidance.Annotations], RestartUnit = 2000, NeighbourhoodWeight = 0 },
        5 => new SearchProfile { Turns = [Guidance.LastValues], RestartUnit = 20, NeighbourhoodWeight = 0.3 },
        _ => new SearchProfile { NeighbourhoodWeight = 20 },
    }) with
    { Number = number };
}

internal enum Guidance
{
    /// <summary>The modeller's search, and activity for what it leaves.</summary>
    Annotations,

    /// <summary>Activity, toward the values of the best solution.</summary>
    BestSolution,

    /// <summary>Activity, toward the values that literals had last.</summary>
    LastValues,
}
