using Isomer.Modeling;
using Isomer.Structures.Symmetry;

namespace Isomer.Cluster;

/// <summary>
/// Orbital branching: either a literal holds, or none of its orbit does. The orbit is that under the generators which
/// map the path to itself.
/// </summary>
internal sealed class OrbitalForks(Lookahead lookahead, SymmetryGroup group) : ISymmetricForks
{
    private const long ExcludedMark = -1;

    private readonly PointSpace space = group.Space;

    public bool Admits(int variable) => space.BlockOf(variable).Count > 0;

    /// <summary>Going by the order of the points leaves the most generators standing.</summary>
    public Fork? Leading(Condition[] path)
    {
        long[] marks = MarksOf(path);
        var generators = Array.FindAll(group.Generators, generator => generator.Preserves(marks));
        var moved = generators.SelectMany(generator => generator.Moved);
        if (moved.Where(IsOpen).Select(point => (int?)point).Min() is not { } first) return null;

        var orbits = OrbitPartition.Of(space.Points.Length, generators);
        int[] orbit = [.. moved.Distinct().Where(point => orbits.Find(point) == orbits.Find(first))];
        bool canBeStated = orbit.All(point => IsLiteral(point) && lookahead.CanName(space.Points[point].Variable));
        return canBeStated ? new([LiteralOf(first)], [.. orbit.Select(point => !LiteralOf(point))]) : null;
    }

    public Fork? On(int variable, Condition[] path) => null;

    private bool IsLiteral(int point) =>
        space.Points[point].IsValue || space.DomainAt(point) is { IsBounded: true, Span: 1 };

    private bool IsOpen(int point) =>
        IsLiteral(point) && LiteralOf(point) is var (variable, _, value)
        && lookahead.CanSplit(variable) && lookahead.Contains(variable, value);

    /// <summary>What holds if a point has the mark 1.</summary>
    private Condition LiteralOf(int point)
    {
        var (variable, sign, value) = space.Points[point];
        return new(variable, Comparison.Equal, value + sign);
    }

    /// <summary>Marks that a permutation preserves only if it maps the path to itself.</summary>
    private long[] MarksOf(Condition[] path)
    {
        long[] marks = new long[space.Points.Length];
        foreach (var condition in path)
        {
            var (first, count) = space.BlockOf(condition.Variable);
            foreach (int point in Enumerable.Range(first, count))
            {
                if (!IsLiteral(point)) marks[point] = 1 + point;
                else if (!condition.HoldsAt(LiteralOf(point).Value)) marks[point] = ExcludedMark;
            }
        }
        return marks;
    }
}
