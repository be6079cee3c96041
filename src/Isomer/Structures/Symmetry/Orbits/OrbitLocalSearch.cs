using Isomer.Search;

namespace Isomer.Structures.Symmetry;

/// <summary>
/// GreedySym (Verroust and Prcovic): descends from each incumbent through its images under the symmetries of the relaxation. It
/// only ever offers solutions, so the other workers stay complete.
/// </summary>
internal sealed class OrbitLocalSearch : IWorker
{
    // A small group is searched in full, as all its elements are moves.
    private const int MostMoves = 200;
    private const long MostWorkForMoves = 500_000;

    private readonly SymmetricPart part;
    private readonly SymmetryGroup group;
    private readonly Incumbent incumbent;
    private readonly bool prefersFewest;
    private readonly Permutation[] moves;
    private readonly long[] image;
    private readonly long workPerImage;
    private readonly FadingShare share;
    private long[]? source, current;

    public OrbitLocalSearch(SymmetricPart part, SymmetryGroup group, SearchContext context, OrbitMove heuristic)
    {
        (this.part, this.group, this.incumbent, prefersFewest) = (part, group, context.Incumbent, heuristic == OrbitMove.Smallest);
        share = new FadingShare(context.Tuning.LeastOrbitShare, context.Tuning.OrbitPatience);
        var effort = new Effort(MostWorkForMoves);
        var swaps = ShortProducts.Conjugates(group.Generators, group.Generators, 4 * group.Generators.Length, effort);
        moves = [.. swaps.Union(ShortProducts.Products(group.Generators, MostMoves, effort)).OrderBy(move => move.Moved.Length)];
        image = new long[part.Whole.Domains.Length];
        long restSize = Incidence.SizeOf(part.Whole with { Domains = [], Constraints = part.Rest });
        workPerImage = 10 + (image.Length / 16) + group.Links.Length + (restSize / 2);
    }

    public double Share => current is not null || incumbent.Solution != source ? share.At(Work) : 0;

    /// <summary>How many times it has bettered the incumbent.</summary>
    public int Improvements { get; private set; }

    public long Work { get; private set; }

    public SearchOutcome Run(long budget)
    {
        if (incumbent.Solution is var latest && latest != source) current = source = latest;
        long start = Work;
        var reached = current;
        for (; current is not null && Work < start + budget; reached = current ?? reached) current = Improve(current);
        if (reached is null || !incumbent.Offer(reached)) return SearchOutcome.Unfinished;
        Improvements++;
        share.RecordGain(Work);
        source = reached;
        return SearchOutcome.Unfinished;
    }

    /// <summary>The best neighbour, or the best of those that move the fewest points; null at a local optimum.</summary>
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
            if (part.IsSolution(image)) (best, bestSize) = ([.. image], move.Moved.Length);
        }
        return best;
    }
}
