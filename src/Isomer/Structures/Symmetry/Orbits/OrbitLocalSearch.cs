using Isomer.Search;

namespace Isomer.Structures.Symmetry;

/// <summary>
/// GreedySym (Verroust and Prcovic): descends from each incumbent through its images under the symmetries of the
/// symmetric part. It only ever offers solutions, so the other workers stay complete.
/// </summary>
internal sealed class OrbitLocalSearch : IWorker
{
    private readonly SymmetricPart part;
    private readonly SymmetryGroup group;
    private readonly Incumbent incumbent;
    private readonly bool prefersFewest;
    private readonly Permutation[] moves;
    private readonly long[] image;
    private readonly long workPerImage;
    private readonly FadingShare share;

    // The incumbent that the descent started from, and where it stands unless it has reached a local optimum.
    private long[]? source;
    private long[]? current;

    public OrbitLocalSearch(SymmetricPart part, SymmetryGroup group, SearchContext context, OrbitMove heuristic)
    {
        this.part = part;
        this.group = group;
        incumbent = context.Incumbent;
        prefersFewest = heuristic == OrbitMove.Smallest;
        var tuning = context.Tuning;
        share = new FadingShare(tuning.LeastOrbitShare, tuning.OrbitPatience);
        var effort = new Effort(tuning.WorkOnOrbitMoves);
        var swaps = ShortProducts.Conjugates(group.Generators, group.Generators, 4 * group.Generators.Length, effort);
        var products = ShortProducts.Products(group.Generators, tuning.MostOrbitMoves, effort);
        moves = [.. swaps.Union(products).OrderBy(move => move.Moved.Length)];
        image = new long[part.Whole.Domains.Length];
        long restSize = ModelSize.Of(part.Rest);
        workPerImage = 10 + (image.Length / 16) + group.Links.Length + (restSize / 2);
    }

    public double Share => current is not null || incumbent.Solution != source ? share.At(Work) : 0;

    /// <summary>How many times it has bettered the incumbent.</summary>
    public int Improvements { get; private set; }

    public long Work { get; private set; }

    public SearchOutcome Run(long budget)
    {
        long[]? latest = incumbent.Solution;
        if (latest != source)
        {
            source = latest;
            current = latest;
        }
        long end = Work + budget;
        long[]? reached = current;
        while (current is not null && Work < end)
        {
            current = Improve(current);
            reached = current ?? reached;
        }
        if (reached is null || !incumbent.Offer(reached)) return SearchOutcome.Unfinished;
        Improvements++;
        share.RecordGain(Work);
        source = reached;
        return SearchOutcome.Unfinished;
    }

    /// <summary>
    /// The best neighbour, or the best of those that move the fewest points; null at a local optimum.
    /// </summary>
    private long[]? Improve(long[] solution)
    {
        var cost = part.Whole.Objective!.Cost;
        long[]? best = null;
        int bestSize = 0;
        foreach (var move in moves)
        {
            if (prefersFewest && best is not null && move.Moved.Length > bestSize) break;
            solution.CopyTo(image, 0);
            group.Space.Apply(move, solution, image);
            part.Complete(group, image);
            Work += workPerImage + move.Moved.Length;
            if (cost.ValueIn(image) >= cost.ValueIn(best ?? solution)) continue;
            Work += 10 * part.Whole.Constraints.Length;
            if (!part.IsSolution(image)) continue;
            best = [.. image];
            bestSize = move.Moved.Length;
        }
        return best;
    }
}
