using Isomer.Collections;

namespace Isomer.Structures.Symmetry;

/// <summary>The orbits of a permutation group, as disjoint sets of points.</summary>
internal static class OrbitPartition
{
    public static DisjointSets Of(int degree, IEnumerable<Permutation> generators)
    {
        var orbits = new DisjointSets(degree);
        foreach (var generator in generators) orbits.JoinCycles(generator);
        return orbits;
    }

    public static void JoinCycles(this DisjointSets orbits, Permutation permutation)
    {
        for (int i = 0; i < permutation.Moved.Length; i++) orbits.Join(permutation.Moved[i], permutation.Images[i]);
    }
}
