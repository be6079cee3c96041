using Isomer.Collections;

namespace Isomer.Structures.Symmetry;

/// <summary>The orbits of the subgroup at one depth of a stabiliser chain, and what they can cost at least.</summary>
internal sealed class ChainOrbits
{
    private readonly long constant;
    private readonly long[] sortedMarks;

    private ChainOrbits(int[] orbitOf, PointCosts? costs)
    {
        OrbitOf = orbitOf;
        if (costs is not null)
        {
            constant = costs.Constant;
            Weighted =
            [
                .. from point in Enumerable.Range(0, orbitOf.Length)
                   group point by orbitOf[point] into orbit
                   let weights = orbit.Select(point => costs.Weights[point]).OrderDescending().ToArray()
                   where weights[0] > 0
                   select (orbit.ToArray(), weights),
            ];
        }
        sortedMarks = new long[Weighted.Select(orbit => orbit.Points.Length).DefaultIfEmpty().Max()];
        WorkPerBound = 2 + Weighted.Sum(orbit => orbit.Points.Length);
    }

    /// <summary>The least point of each point's orbit.</summary>
    public int[] OrbitOf { get; }

    /// <summary>The orbits that cost anything, each with its weights in descending order.</summary>
    public (int[] Points, long[] Weights)[] Weighted { get; } = [];

    public long WorkPerBound { get; }

    /// <summary>Those of each depth, from the whole group to the trivial one.</summary>
    public static ChainOrbits[] Of(StabiliserChain chain, PointCosts? costs)
    {
        var all = new ChainOrbits[chain.Levels.Length + 1];
        var orbits = new DisjointSets(chain.Degree);
        all[^1] = Current();
        for (int depth = chain.Levels.Length - 1; depth >= 0; depth--)
        {
            var level = chain.Levels[depth];
            foreach (var generator in level.Generators)
                if (generator.Moved[0] == level.Point) orbits.JoinCycles(generator);
            all[depth] = Current();
        }
        return all;

        ChainOrbits Current() => new([.. Enumerable.Range(0, chain.Degree).Select(orbits.Find)], costs);
    }

    /// <summary>
    /// A bound on the cost of all images of some marks under the subgroup. By the rearrangement inequality, an orbit
    /// costs least if its smallest marks meet its heaviest weights.
    /// </summary>
    public long Bound(long[] marks)
    {
        long bound = constant;
        foreach (var (points, weights) in Weighted)
        {
            var sorted = sortedMarks.AsSpan(0, points.Length);
            for (int i = 0; i < points.Length; i++) sorted[i] = marks[points[i]];
            sorted.Sort();
            for (int i = 0; i < points.Length; i++) bound += weights[i] * sorted[i];
        }
        return bound;
    }
}
