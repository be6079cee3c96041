using System.Numerics;

namespace Isomer.Structures.Symmetry;

/// <summary>Decides exactly whether marks are the lexicographically greatest of their orbit.</summary>
internal sealed class LeaderTest(StabiliserChain chain, CancellationToken cancellation = default)
{
    private readonly long[][] images = Array.ConvertAll(chain.Levels, _ => new long[chain.Degree]);

    /// <summary>The size of the orbit if the marks lead it, else null.</summary>
    public BigInteger? OrbitSize(long[] marks)
    {
        // Deeper levels come first. A coset with a symmetry of the marks then has the same images as the subgroup.
        var stabiliser = BigInteger.One;
        for (int depth = chain.Levels.Length - 1; depth >= 0; depth--)
        {
            int ties = 1;
            var orbit = chain.Levels[depth].Orbit;
            for (int i = 1; i < orbit.Count; i++)
            {
                int comparison = Compare(depth, orbit[i], marks, marks);
                if (comparison > 0) return null;
                if (comparison == 0) ties++;
            }
            stabiliser *= ties;
        }
        return chain.Order / stabiliser;
    }

    /// <summary>Whether marks that lead their orbit are an image of some others.</summary>
    public bool Leads(long[] leader, long[] others)
    {
        if (chain.Levels is not [var top, ..]) return leader.AsSpan().SequenceEqual(others);
        // No symmetry moves the points before the first level.
        if (!leader.AsSpan(..top.Point).SequenceEqual(others.AsSpan(..top.Point))) return false;
        return top.Orbit.Any(point => Compare(0, point, others, leader) == 0);
    }

    /// <summary>
    /// Compares the marks with the first image in a coset that is no smaller; negative if there is none.
    /// </summary>
    private int Compare(int depth, int point, long[] from, long[] marks)
    {
        var level = chain.Levels[depth];
        if (from[point] != marks[level.Point]) return from[point].CompareTo(marks[level.Point]);
        cancellation.ThrowIfCancellationRequested();
        long[] image = images[depth];
        level.Pull(point, from, image);
        var next = depth + 1 < chain.Levels.Length ? chain.Levels[depth + 1] : null;
        var settled = level.Point..(next?.Point ?? chain.Degree);
        int comparison = image.AsSpan(settled).SequenceCompareTo(marks.AsSpan(settled));
        if (comparison != 0 || next is null) return comparison;
        foreach (int child in next.Orbit)
        {
            if (image[child] < marks[next.Point] || next.RepeatsLowerPoint(child, image)) continue;
            comparison = Compare(depth + 1, child, image, marks);
            if (comparison >= 0) return comparison;
        }
        return -1;
    }
}
