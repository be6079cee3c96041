using Isomer.Engine;

namespace Isomer.Search;

/// <summary>Tells when the next of a kernel's dives is due. Each is made once.</summary>
/// <param name="dives">The dives. None is built until it might be due.</param>
/// <param name="store">The kernel's store.</param>
/// <param name="context">The run.</param>
/// <param name="startsAtOnce">Whether they wait for nothing.</param>
internal sealed class DiveQueue(IEnumerable<Dive> dives, Store store, SearchContext context, bool startsAtOnce)
{
    private Queue<Dive>? waiting;
    private long workAtStart;
    private int deepest, conflicts;

    public Dive? Current { get; private set; }

    /// <summary>Whether the current one has taken too long, or has long got no deeper.</summary>
    public bool IsStuck =>
        store.Work - workAtStart > context.Tuning.WorkOnGreedyDive
        || conflicts >= context.Tuning.ConflictsPerGreedyDive;

    public void OnConflict()
    {
        conflicts = store.Level > deepest ? 0 : conflicts + 1;
        deepest = Math.Max(deepest, store.Level);
    }

    /// <summary>
    /// Asked at the root. The modeller's search comes first, and an easy model is solved without dives.
    /// </summary>
    public bool IsDue(bool hasSearched)
    {
        bool hasSolution = context.Incumbent.Solution is not null;
        bool mayStart = hasSearched && store.Work >= context.Tuning.KernelHeadStart / 4
            && (hasSolution || !context.IsFirstSolutionGuided);
        if (!mayStart && !startsAtOnce) return false;
        waiting ??= new(dives);
        return waiting.TryPeek(out var next) && (startsAtOnce || hasSolution || !next.WaitsForSolution);
    }

    public Dive Take()
    {
        workAtStart = store.Work;
        deepest = 0;
        conflicts = 0;
        Current = waiting!.Dequeue();
        return Current;
    }
}
