namespace Isomer.Search;

/// <summary>How one kernel's free search differs from the others'.</summary>
internal sealed record SearchProfile
{
    /// <summary>The kernels of a run are numbered by their threads, from 0.</summary>
    public int Number { get; init; }

    /// <summary>The ways of deciding that take turns, one from each restart to the next.</summary>
    public Guidance[] Turns { get; init; } = [Guidance.Annotations, Guidance.BestSolution];

    /// <summary>A factor on the length of its runs between restarts.</summary>
    public double RestartFactor { get; init; } = 1;

    /// <summary>A factor on the work that large neighbourhood search gets.</summary>
    public double NeighbourhoodWeight { get; init; } = 1;

    /// <summary>The greedy dives that a free search for an optimum makes early on.</summary>
    public DiveKinds Dives { get; init; }

    /// <summary>Whether it makes them before anything else, there being a solution elsewhere.</summary>
    public bool DivesAtOnce { get; init; }

    /// <summary>Whether it takes cubes before there is a solution.</summary>
    public bool DividesAtOnce { get; init; }

    public LpRole Lp { get; init; }

    /// <summary>The profile of a kernel that is there only to refute parts of the tree.</summary>
    public static SearchProfile ForCubes(int number) => new()
    {
        Number = number,
        Turns = [Guidance.BestSolution, Guidance.LastValues],
        NeighbourhoodWeight = 0,
        DividesAtOnce = true,
    };

    /// <summary>The profile for each thread. Beyond the first few they repeat, with other seeds and orders.</summary>
    public static SearchProfile For(int number)
    {
        if (number == 0) return new SearchProfile { Dives = DiveKinds.Usual };
        (Guidance[] Turns, double Restarts, double Lns) row = (number % 6) switch
        {
            1 => ([Guidance.BestSolution, Guidance.LastValues], 0.5, 6),
            2 => ([Guidance.BestSolution], 2, 0),
            3 => ([Guidance.Annotations, Guidance.LastValues], 0.3, 100),
            4 => ([Guidance.Annotations], 20, 0),
            5 => ([Guidance.LastValues], 0.2, 0.3),
            _ => ([Guidance.Annotations, Guidance.BestSolution], 1, 20),
        };
        return new()
        {
            Number = number,
            Turns = row.Turns,
            RestartFactor = row.Restarts,
            NeighbourhoodWeight = row.Lns,
        };
    }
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
