namespace Isomer.Search;

internal enum SearchOutcome
{
    /// <summary>The budget is spent, or the search was told to stop.</summary>
    Unfinished,

    /// <summary>No further or better solution exists.</summary>
    Exhausted,

    /// <summary>None exists within the solver's range of integers, which proves nothing of those beyond.</summary>
    ExhaustedWithinRange,

    /// <summary>No solution is better by more than the gap that was asked for. Only a whole run ends so.</summary>
    WithinGap,

    /// <summary>There is a solution, and there are ever better ones. Only a whole run ends so.</summary>
    Unbounded,

    /// <summary>The worker has nothing more to give, and claims nothing.</summary>
    Retired,
}

/// <summary>
/// A search that can be paused. Workers of different analyses, or on different threads, share only the
/// <see cref="Incumbent"/> and, if they are kernels, short clauses.
/// </summary>
internal interface IWorker
{
    /// <summary>A factor on the share that the table of workers gives it, by what it achieves. At 0 it waits.</summary>
    double Share => 1;

    /// <summary>Units of work done so far. A unit is meant to take about 10 ns.</summary>
    long Work { get; }

    /// <summary>Searches on from where it stopped, for about so much work.</summary>
    SearchOutcome Run(long budget);
}
