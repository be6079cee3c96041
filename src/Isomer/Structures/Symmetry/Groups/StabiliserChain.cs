using System.Numerics;

namespace Isomer.Structures.Symmetry;

/// <summary>
/// A permutation group by the Schreier-Sims method. The base is chosen through the numbering: it is the points in
/// ascending order, less those that the earlier ones fix. If the effort runs out, orbits may lack points but hold no
/// wrong ones.
/// </summary>
internal sealed class StabiliserChain
{
    private readonly List<Permutation> strong;
    private readonly ChainLevel?[] levelAt;
    private readonly Effort effort;

    /// <summary>
    /// With the order of the group, if it is known, the method stops as soon as the orbits account for it.
    /// </summary>
    public StabiliserChain(
        int degree, IEnumerable<Permutation> generators, Effort effort, BigInteger? knownOrder = null)
    {
        this.effort = effort;
        Degree = degree;
        levelAt = new ChainLevel?[degree];
        strong = [.. generators.Where(generator => !generator.IsIdentity)];
        RebuildUpTo(degree - 1);
        for (int point = degree - 1; point >= 0 && Order != knownOrder && !effort.IsUsedUp; point--)
        {
            if (levelAt[point] is not { } level || FindMissingGenerator(level) is not { } missing) continue;
            strong.Add(missing);
            RebuildUpTo(missing.Moved[0]);
            point = missing.Moved[0] + 1;
        }
        IsComplete = Order == knownOrder || !effort.IsUsedUp;
    }

    public int Degree { get; }

    public bool IsComplete { get; }

    public BigInteger Order { get; private set; }

    /// <summary>One level for each base point, in the base's order.</summary>
    public ChainLevel[] Levels { get; private set; } = [];

    public ChainLevel? LevelAt(int point) => levelAt[point];

    public bool Contains(Permutation permutation)
    {
        int[] images = permutation.Map([.. Enumerable.Range(0, Degree)]);
        return Sifts(images);
    }

    private void RebuildUpTo(int last)
    {
        foreach (int point in strong.Select(generator => generator.Moved[0]).Where(point => point <= last).Distinct())
        {
            var fixingEarlier = strong.Where(generator => generator.Moved[0] >= point);
            levelAt[point] = new ChainLevel(Degree, point, [.. fixingEarlier], effort);
        }
        Levels = [.. levelAt.OfType<ChainLevel>()];
        Order = Levels.Aggregate(BigInteger.One, (order, level) => order * level.Orbit.Count);
    }

    /// <summary>What is left of a Schreier generator of the level that the deeper levels do not yield.</summary>
    private Permutation? FindMissingGenerator(ChainLevel level)
    {
        foreach (int point in level.Orbit)
        {
            foreach (var generator in level.Generators)
            {
                if (effort.IsUsedUp) return null;
                int[] product = generator.Map(level.Transversal(point));
                if (!Sifts(product)) return Permutation.Of(product);
            }
        }
        return null;
    }

    /// <summary>
    /// Divides a permutation by transversal elements as far as that goes; true if the identity is left.
    /// </summary>
    private bool Sifts(int[] images)
    {
        effort.Spent += Degree;
        for (int point = 0; point < Degree; point++)
        {
            if (images[point] == point) continue;
            if (levelAt[point] is not { } level || !level.Reaches(images[point])) return false;
            int[] inverse = level.InverseTransversal(images[point]);
            for (int i = point; i < Degree; i++) images[i] = inverse[images[i]];
            effort.Spent += 2 + (Degree / 8);
        }
        return true;
    }
}
