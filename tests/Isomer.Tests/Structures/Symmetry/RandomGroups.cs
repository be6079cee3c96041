using Isomer.Structures.Symmetry;
using Isomer.Tests.Support;

namespace Isomer.Tests.Structures.Symmetry;

/// <summary>Small permutation groups as plain arrays, listed without any of the library's algorithms.</summary>
internal static class RandomGroups
{
    public static Effort Ample => new(Effort.Unlimited);

    public static int[] Shuffled(this Random random, int count)
    {
        int[] points = [.. Enumerable.Range(0, count)];
        random.Shuffle(points);
        return points;
    }

    /// <summary>Products of a few cycles of one length, which seldom generate the whole symmetric group.</summary>
    public static int[][] Generators(Random random, int degree) => Seeds.Many(random.Between(1, 3), () =>
    {
        int length = random.Pick(2, 2, 3, degree);
        int[] images = [.. Enumerable.Range(0, degree)];
        foreach (int[] cycle in random.Shuffled(degree).Chunk(length).Take(random.Between(1, 3)))
            for (int i = 0; i < cycle.Length; i++) images[cycle[i]] = cycle[(i + 1) % cycle.Length];
        return images;
    });

    public static List<int[]> Elements(int degree, int[][] generators) =>
        Orbit([.. Enumerable.Range(0, degree)], generators,
            (int[] element, int[] generator) => Array.ConvertAll(element, point => generator[point]));

    public static List<T[]> Orbit<T, TMove>(T[] start, IEnumerable<TMove> moves, Func<T[], TMove, T[]> apply)
    {
        List<T[]> orbit = [start];
        HashSet<string> seen = [Name(start)];
        for (int i = 0; i < orbit.Count; i++)
            orbit.AddRange(moves.Select(move => apply(orbit[i], move)).Where(image => seen.Add(Name(image))).ToArray());
        return orbit;
    }

    public static string Name<T>(IEnumerable<T> items) => string.Join(',', items);
}
