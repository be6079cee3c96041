using System.Numerics;
using Isomer.Modeling;
using Isomer.Search;
using Isomer.Solving;
using Isomer.Structures;
using Isomer.Structures.CostNetworks;
using Isomer.Structures.Symmetry;

namespace Isomer;

/// <summary>What a search looks for, how, and for how long.</summary>
public sealed class SolveOptions
{
    /// <summary>Whether to list all solutions or, if there is an objective, all optimal ones.</summary>
    public bool AllSolutions { get; init; }

    /// <summary>Whether hints, search orders and the search annotations of loaded FlatZinc are only advice.</summary>
    public bool FreeSearch { get; init; }

    /// <summary>How many threads search: 1 by default, at most 64, and for 0 one for each processor.</summary>
    public int Threads { get; init => field = NotNegative(value); } = 1;

    /// <summary>
    /// Seeds the random choices. On one thread, the same problem, options and seed give the same search.
    /// </summary>
    public ulong Seed { get; init; }

    /// <summary>The wall time after which the search stops; null means never.</summary>
    public TimeSpan? TimeLimit { get; init => field = value < TimeSpan.Zero ? TimeSpan.Zero : value; }

    /// <summary>
    /// The search stops after so many solutions; null means no limit. Without an objective, it lists up to so many.
    /// </summary>
    public long? SolutionLimit { get; init => field = Positive(value); }

    /// <summary>
    /// The search stops when the working set of the whole process reaches so many bytes; null means never. It is
    /// checked every 10 ms, so leave some room below a hard limit.
    /// </summary>
    public long? MemoryLimit { get; init => field = Positive(value); }

    /// <summary>The search stops once no solution can be better by more than this.</summary>
    public double AbsoluteGap { get; init => field = NotNegative(value); }

    /// <summary>
    /// The search stops once no solution can be better by more than this share of the objective, up to 1.
    /// </summary>
    public double RelativeGap { get; init => field = NotNegative(value); }

    /// <summary>The search stops at a solution whose objective is at least this good.</summary>
    public double? Target { get; init; }

    /// <summary>Conditions that must hold in this search alone, and that an explanation may name.</summary>
    public IReadOnlyList<BoolExpr> Assumptions { get; init => field = [.. value]; } = [];

    /// <summary>
    /// Gets the lines of the log, one at a time, on any of the solver's threads. They are for people, and their wording
    /// may change.
    /// </summary>
    public Action<string>? Log { get; init; }

    /// <summary>Value dominance in not-equal networks, as <c>--dominance</c> sets it.</summary>
    public DominanceChoice Dominance { get; init => field = Enums.Defined(value); }

    /// <summary>One search algorithm to run alone, as <c>--algorithm</c> sets it.</summary>
    public AlgorithmChoice Algorithm { get; init => field = Enums.Defined(value); }

    /// <summary>The variable order of the searches on networks, as <c>--branching</c> sets it.</summary>
    public BranchingChoice Branching { get; init => field = Enums.Defined(value); }

    /// <summary>How to use symmetry, as <c>--symmetry</c> sets it.</summary>
    public SymmetryChoice Symmetry { get; init => field = Enums.Defined(value); }

    /// <summary>Which symmetry greedy search applies, as <c>--orbit-move</c> sets it.</summary>
    public OrbitMoveChoice OrbitMove { get; init => field = Enums.Defined(value); }

    /// <summary>Whether to list only one of symmetric solutions, as <c>--canonical</c> does.</summary>
    public bool Canonical { get; init; }

    /// <summary>How to bound a sum of penalties, as <c>--soft-consistency</c> sets it.</summary>
    public SoftConsistencyChoice SoftConsistency { get; init => field = Enums.Defined(value); }

    /// <summary>The variable order for moving penalties, as <c>--soft-order</c> sets it.</summary>
    public SoftOrderChoice SoftOrder { get; init => field = Enums.Defined(value); }

    /// <summary>Whether cost function networks get a search of their own, as <c>--soft-search</c> sets it.</summary>
    public SoftSearchChoice SoftSearch { get; init => field = Enums.Defined(value); }

    /// <summary>When to solve the linear relaxation, as <c>--lp</c> sets it.</summary>
    public LpChoice Lp { get; init => field = Enums.Defined(value); }

    /// <summary>
    /// The options that differ from their defaults, but for the threads and the seed, which the log has.
    /// </summary>
    internal IEnumerable<string> DescribeChanges()
    {
        var changed = Settings().Except(new SolveOptions().Settings());
        return changed.Select(setting => FormattableString.Invariant($"{setting.Name} = {setting.Value}"));
    }

    internal SolverOptions ForSolver() => new()
    {
        SolutionLimit = SolutionLimit ?? (AllSolutions ? 0 : 1),
        ListsOptimal = AllSolutions,
        FreeSearch = FreeSearch,
        Threads = Threads,
        Seed = Seed,
        Gap = new Gap(AbsoluteGap, Math.Min(RelativeGap, 1)),
        Target = Target,
        Binary = new BinaryOptions
        {
            Dominance = Enums.Namesake<DominanceChoice, Dominance>(Dominance),
            Algorithm = Enums.Namesake<AlgorithmChoice, Algorithm>(Algorithm),
            Branching = Enums.Namesake<BranchingChoice, Branching>(Branching),
        },
        Symmetry = new SymmetryOptions
        {
            Mode = Enums.Namesake<SymmetryChoice, SymmetryMode>(Symmetry),
            Move = Enums.Namesake<OrbitMoveChoice, OrbitMove>(OrbitMove),
            IsCanonical = Canonical,
            IsReported = Log is not null,
        },
        Soft = new SoftOptions
        {
            Consistency = Enums.Namesake<SoftConsistencyChoice, SoftConsistency>(SoftConsistency),
            Order = Enums.Namesake<SoftOrderChoice, SoftOrder>(SoftOrder),
            Search = Enums.Namesake<SoftSearchChoice, SoftSearch>(SoftSearch),
        },
        Lp = Enums.Namesake<LpChoice, LpMode>(Lp),
    };

    private static long? Positive(long? value) => value is null or > 0
        ? value
        : throw new ArgumentOutOfRangeException(nameof(value), value, "it must be positive");

    private static T NotNegative<T>(T value) where T : INumber<T> =>
        value >= T.Zero
            ? value
            : throw new ArgumentOutOfRangeException(nameof(value), value, "it must not be negative");

    private (string Name, object? Value)[] Settings() =>
    [
        (nameof(AllSolutions), AllSolutions),
        (nameof(FreeSearch), FreeSearch),
        (nameof(TimeLimit), TimeLimit),
        (nameof(SolutionLimit), SolutionLimit),
        (nameof(MemoryLimit), MemoryLimit),
        (nameof(AbsoluteGap), AbsoluteGap),
        (nameof(RelativeGap), RelativeGap),
        (nameof(Target), Target),
        (nameof(Assumptions), Assumptions.Count),
        (nameof(Dominance), Dominance),
        (nameof(Algorithm), Algorithm),
        (nameof(Branching), Branching),
        (nameof(Symmetry), Symmetry),
        (nameof(OrbitMove), OrbitMove),
        (nameof(Canonical), Canonical),
        (nameof(SoftConsistency), SoftConsistency),
        (nameof(SoftOrder), SoftOrder),
        (nameof(SoftSearch), SoftSearch),
        (nameof(Lp), Lp),
    ];
}
