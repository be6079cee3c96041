using Isomer.Search;

namespace Isomer.Structures.Symmetry;

/// <summary>
/// GreedySym (Verroust and Prcovic): descends from each incumbent through its images under the symmetries of the
/// symmetric part. It only ever offers solutions, so the other workers stay complete.
/// </summary>
internal sealed class OrbitLocalSearch : IWorker
{
    // Asked for by name, it has the search wait until it has descended, as the paper does.
    private const double ShareIfAskedFor = 1e6;

    private readonly SymmetricPart part;
    private readonly SymmetryGroup group;
    private readonly SymmetryMove[] moves;
    private readonly Incumbent incumbent;
    private readonly bool prefersFewest;
    private readonly long[] image;
    private readonly long workPerImage;
    private readonly FadingShare? share;
    private readonly int mostWaiting;

    // The incumbents that it has yet to descend from, the latest last. Any thread may add to them.
    private readonly LinkedList<long[]> waiting = [];

    // Where the descent stands, unless it has reached a local optimum, and what it has last offered.
    private long[]? current;
    private volatile long[]? offered;

    public OrbitLocalSearch(SymmetricPart part, SymmetryGroup group, SymmetryMove[] moves, AnalysisContext context)
    {
        this.part = part;
        this.group = group;
        this.moves = moves;
        incumbent = context.Run.Incumbent;
        prefersFewest = context.Options.Move == OrbitMove.Smallest;
        var tuning = context.Run.Tuning;
        if (context.IsAuto) share = new FadingShare(tuning.LeastOrbitShare, tuning.OrbitPatience);
        mostWaiting = context.IsAuto ? tuning.MostWaitingDescents : int.MaxValue;
        image = new long[part.Whole.Domains.Length];
        long restSize = ModelSize.Of(part.Rest);
        workPerImage = 10 + (image.Length / 16) + group.Links.Length + (restSize / 2);
        incumbent.Improved += Enqueue;
        if (incumbent.Solution is { } solution) Enqueue(solution);
    }

    public double Share
    {
        get
        {
            lock (waiting) return current is null && waiting.Count == 0 ? 0 : share?.At(Work) ?? ShareIfAskedFor;
        }
    }

    /// <summary>How many incumbents it has started from.</summary>
    public int Starts { get; private set; }

    /// <summary>How many times it has bettered the incumbent.</summary>
    public int Improvements { get; private set; }

    public long Work { get; private set; }

    public SearchOutcome Run(long budget)
    {
        long end = Work + budget;
        while (Work < end && (current ??= TakeLatest()) is { } start)
        {
            long[] reached = start;
            while (current is not null && Work < end)
            {
                current = Improve(reached);
                reached = current ?? reached;
            }
            if (reached != start) Offer(reached);
        }
        return SearchOutcome.Unfinished;
    }

    private void Enqueue(long[] solution)
    {
        if (solution == offered) return;
        lock (waiting)
        {
            waiting.AddLast(solution);
            if (waiting.Count > mostWaiting) waiting.RemoveFirst();
        }
    }

    private long[]? TakeLatest()
    {
        lock (waiting)
        {
            if (waiting.Last is not { Value: var latest }) return null;
            waiting.RemoveLast();
            Starts++;
            return latest;
        }
    }

    private void Offer(long[] solution)
    {
        offered = solution;
        if (!incumbent.Offer(solution)) return;
        Improvements++;
        share?.RecordGain(Work);
    }

    /// <summary>
    /// The best neighbour, or the best of those that move the fewest points; null at a local optimum.
    /// </summary>
    private long[]? Improve(long[] solution)
    {
        var cost = part.Whole.Objective!.Cost;
        long[]? best = null;
        int bestSize = 0;
        Work++;
        foreach (var move in moves)
        {
            if (prefersFewest && best is not null && move.Size > bestSize) break;
            solution.CopyTo(image, 0);
            move.Apply(solution, image);
            part.Complete(group, image);
            Work += workPerImage + move.Size;
            if (cost.ValueIn(image) >= cost.ValueIn(best ?? solution)) continue;
            Work += 10 * part.Whole.Constraints.Length;
            if (!part.IsSolution(image)) continue;
            best = [.. image];
            bestSize = move.Size;
        }
        return best;
    }
}
