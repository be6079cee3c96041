using Isomer.Modeling;
using Isomer.Solving;

namespace Isomer;

/// <summary>What <see cref="Problem.Solve"/> looks for, and for how long.</summary>
public sealed class SolveOptions
{
    /// <summary>Whether to list all solutions or, if there is an objective, all optimal ones.</summary>
    public bool AllSolutions { get; init; }

    /// <summary>Whether the search annotations of loaded FlatZinc are only advice.</summary>
    public bool FreeSearch { get; init; }

    /// <summary>How many threads search: 1 by default, at most 64, and for 0 one for each processor.</summary>
    public int Threads { get; init => field = NotNegative(value); } = 1;

    /// <summary>
    /// Seeds the random choices. On one thread, the same problem, options and seed give the same search.
    /// </summary>
    public ulong Seed { get; init; }

    /// <summary>The wall time after which the search stops; null means never.</summary>
    public TimeSpan? TimeLimit { get; init => field = value < TimeSpan.Zero ? TimeSpan.Zero : value; }

    /// <summary>The search stops once no solution can be better by more than this.</summary>
    public double AbsoluteGap { get; init => field = NotNegative(value); }

    /// <summary>
    /// The search stops once no solution can be better by more than this share of the objective, up to 1.
    /// </summary>
    public double RelativeGap { get; init => field = NotNegative(value); }

    /// <summary>The search stops at a solution whose objective is at least this good.</summary>
    public double? Target { get; init; }

    internal SolverOptions ForSolver() => new()
    {
        SolutionLimit = AllSolutions ? 0 : 1,
        ListsOptimal = AllSolutions,
        FreeSearch = FreeSearch,
        Threads = Threads,
        Seed = Seed,
        Gap = new Gap(AbsoluteGap, Math.Min(RelativeGap, 1)),
        Target = Target,
    };

    private static T NotNegative<T>(T value) where T : System.Numerics.INumber<T> =>
        value >= T.Zero
            ? value
            : throw new ArgumentOutOfRangeException(nameof(value), value, "it must not be negative");
}
