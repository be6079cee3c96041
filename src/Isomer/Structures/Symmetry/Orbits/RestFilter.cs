using Isomer.Constraints;
using Isomer.Engine;

namespace Isomer.Structures.Symmetry;

/// <summary>
/// Propagates the rest of a model, and the bound on its cost, over the values that an orbit can still reach.
/// </summary>
internal sealed class RestFilter
{
    private readonly Kernel kernel;
    private readonly View? cost;

    // Each exposed point with its mark: the value's literal as 0 or 1, or the distance from the end.
    private readonly (int Point, View Mark)[] exposed;
    private readonly long[] largestMarks;

    public RestFilter(SymmetricPart part, PointSpace space, Tuning tuning, CancellationToken cancellation)
    {
        // A cancelled kernel would stop short of its fixpoint, and so this one does not hear of it.
        kernel = new Kernel(tuning);
        var encoding = ModelPosting.Post(kernel, part.Whole with { Constraints = part.Rest }, cancellation);
        cost = part.Whole.Objective is { } objective ? encoding.View(objective.Cost) : null;
        largestMarks = new long[space.Points.Length];
        var points = part.Exposed.Select(space.BlockOf).SelectMany(block => Enumerable.Range(block.First, block.Count));
        exposed = [.. points.Select(point => (point, space.Points[point].MarkIn(encoding)))];
        IsRefuted = kernel.IsRefuted || !kernel.Propagate();
    }

    /// <summary>The rest alone has no solution.</summary>
    public bool IsRefuted { get; }

    /// <summary>Whether a failure may be owed to the limits of the kernel's integers.</summary>
    public bool IsNarrowed => kernel.Store.IsNarrowed;

    public long Work => kernel.Store.Work;

    /// <summary>The level to which <see cref="Backtrack"/> returns to undo all that follows.</summary>
    public int Level => kernel.Store.Level;

    public void Backtrack(int level) => kernel.Backtrack(level);

    /// <summary>
    /// Keeps each point's mark within those of its orbit; false if that leaves no solution below the cost to beat.
    /// </summary>
    public bool Narrow(long[] marks, int[] orbitOf, long? costToBeat)
    {
        Array.Fill(largestMarks, long.MinValue);
        for (int point = 0; point < marks.Length; point++)
            largestMarks[orbitOf[point]] = Math.Max(largestMarks[orbitOf[point]], marks[point]);
        kernel.Store.Work += 5 + (marks.Length / 3) + exposed.Length;
        if (cost is { } objective && costToBeat is { } best && !Assume(objective.AtMost(best - 1))) return false;
        foreach (var (point, mark) in exposed)
            if (!Assume(mark.AtMost(largestMarks[orbitOf[point]]))) return false;
        return kernel.Propagate();
    }

    private bool Assume(Atom atom)
    {
        if (kernel.Store.Holds(!atom)) return false;
        if (!kernel.Store.Holds(atom)) kernel.Decide(atom);
        return true;
    }
}
