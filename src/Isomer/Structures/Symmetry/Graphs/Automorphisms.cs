using System.Numerics;

namespace Isomer.Structures.Symmetry;

/// <summary>The automorphisms of a graph, as they act on its first vertices.</summary>
/// <param name="Generators">A strong generating set for the base.</param>
/// <param name="Base">The base points in ascending order, each with the length of its basic orbit.</param>
/// <param name="IsComplete">False if the effort ran out; the generators then give a subgroup.</param>
internal sealed record Automorphisms(Permutation[] Generators, (int Point, int OrbitLength)[] Base, bool IsComplete)
{
    /// <summary>A lower bound if the search is incomplete.</summary>
    public BigInteger Order { get; } = Product(Base);

    /// <summary>The order of the action on the points below a count, which the group must map to each other.</summary>
    public BigInteger OrderBelow(int degree) => Product(Array.FindAll(Base, level => level.Point < degree));

    // By halves, which keeps a long base from taking quadratic time.
    private static BigInteger Product(ReadOnlySpan<(int Point, int OrbitLength)> levels)
    {
        if (levels.Length <= 1) return levels.IsEmpty ? 1 : levels[0].OrbitLength;
        int half = levels.Length / 2;
        return Product(levels[..half]) * Product(levels[half..]);
    }
}
