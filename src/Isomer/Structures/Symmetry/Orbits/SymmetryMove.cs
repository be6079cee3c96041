using Isomer.Search;

namespace Isomer.Structures.Symmetry;

/// <summary>A symmetry of the symmetric part, as a move from one assignment to the next.</summary>
internal sealed class SymmetryMove(PointSpace space, Permutation symmetry) : IOrbitMove
{
    public int[] Variables { get; } = [.. space.VariablesMovedBy(symmetry)];

    /// <summary>How many points it moves.</summary>
    public int Size => symmetry.Moved.Length;

    /// <summary>
    /// The generators, and some of their conjugates and short products, the smallest first. Those that move nothing
    /// which the rest reads change no cost, and are left out.
    /// </summary>
    public static SymmetryMove[] ListFor(SymmetricPart part, SymmetryGroup group, Tuning tuning)
    {
        var effort = new Effort(tuning.WorkOnOrbitMoves);
        var swaps = ShortProducts.Conjugates(group.Generators, group.Generators, 4 * group.Generators.Length, effort);
        var products = ShortProducts.Products(group.Generators, tuning.MostOrbitMoves, effort);
        HashSet<int> exposed = [.. part.Exposed];
        var moves = swaps.Union(products).Select(symmetry => new SymmetryMove(group.Space, symmetry));
        return [.. moves.Where(move => exposed.Overlaps(move.Variables)).OrderBy(move => move.Size)];
    }

    public void Apply(long[] values, long[] copy) => space.Apply(symmetry, values, copy);
}
