using Isomer.Search;

namespace Isomer.Structures.Symmetry;

/// <summary>Holds the seat of a worker that an analysis may supply after the search has begun.</summary>
internal sealed class ReservedSeat : IWorker
{
    public IWorker? Worker { get; set; }

    public double Share => Worker?.Share ?? 0;

    public long Work => Worker?.Work ?? 0;

    public SearchOutcome Run(long budget) => Worker?.Run(budget) ?? SearchOutcome.Retired;
}
