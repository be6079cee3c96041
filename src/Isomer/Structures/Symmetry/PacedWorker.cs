using Isomer.Search;

namespace Isomer.Structures.Symmetry;

/// <summary>A piece of an analysis.</summary>
/// <param name="Price">About how much work it takes.</param>
/// <param name="Run">Does it, and tells how much it took.</param>
internal sealed record Stage(long Price, Func<long> Run)
{
    /// <summary>A factor on the share of the work that pays for it.</summary>
    public double Share { get; init; } = 1;
}

/// <summary>
/// Runs the stages of an analysis beside the search, each once a small share of the search's work has paid for it. So a
/// model loses no more than that share to the attempt, however soon it is solved.
/// </summary>
internal sealed class PacedWorker(IEnumerable<Stage> stages, long credit = 0) : IWorker
{
    private const long Instalment = 5000;

    private readonly IEnumerator<Stage> remaining = stages.GetEnumerator();
    private Stage? next;
    private long saved = credit;

    public double Share => next?.Share ?? 1;

    public long Work { get; private set; }

    public SearchOutcome Run(long budget)
    {
        Work += Instalment;
        saved += Instalment;
        while (next is not null || remaining.MoveNext())
        {
            next ??= remaining.Current;
            if (saved < next.Price) return SearchOutcome.Unfinished;
            saved -= next.Run();
            next = null;
        }
        return SearchOutcome.Retired;
    }
}
