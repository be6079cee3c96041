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

    /// <summary>The worker has nothing more to give, and claims nothing.</summary>
    Retired,
}

/// <summary>A search that can be paused. Workers on one model share only their <see cref="Incumbent"/>.</summary>
internal interface IWorker
{
    /// <summary>Its claim to turns, beside the kernel's 1. It may change as the worker sees what it achieves; at 0 it waits.</summary>
    double Share { get; }

    /// <summary>Units of work done so far. A unit is meant to take about 10 ns.</summary>
    long Work { get; }

    /// <summary>Searches on from where it stopped, for about so much work.</summary>
    SearchOutcome Run(long budget);
}
