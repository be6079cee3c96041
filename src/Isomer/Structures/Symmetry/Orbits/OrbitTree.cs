using Isomer.Collections;
using Isomer.Search;

namespace Isomer.Structures.Symmetry;

/// <summary>
/// Searches the orbit of one solution of the symmetric part for solutions of the whole model. A path takes one
/// transversal element from each level of the chain, so no symmetry is met twice, and each step leaves the points
/// smaller orbits to move in.
/// </summary>
internal sealed class OrbitTree
{
    private readonly SymmetricPart part;
    private readonly SymmetryGroup group;
    private readonly ChainLevel[] levels;
    private readonly RestFilter filter;
    private readonly Incumbent incumbent;
    private readonly Node[] path;
    private long[] values = [];
    private long ownWork;
    private int depth = -1;

    public OrbitTree(
        SymmetricPart part, SymmetryGroup group, StabiliserChain chain, RestFilter filter, Incumbent incumbent)
    {
        this.part = part;
        this.group = group;
        this.filter = filter;
        this.incumbent = incumbent;
        levels = chain.Levels;
        path = new Node[levels.Length + 1];
        var orbits = new DisjointSets(chain.Degree);
        path[^1] = NewNode();
        for (int level = levels.Length - 1; level >= 0; level--)
        {
            foreach (var generator in levels[level].Generators)
                if (generator.Moved[0] == levels[level].Point) orbits.JoinCycles(generator);
            path[level] = NewNode();
        }

        Node NewNode() => new(new long[chain.Degree], [.. Enumerable.Range(0, chain.Degree).Select(orbits.Find)]);
    }

    public bool IsFinished => depth < 0;

    public int Improvements { get; private set; }

    public long Work => ownWork + filter.Work;

    public void Start(long[] solution)
    {
        values = solution;
        group.Space.Mark(solution, path[0].Marks);
        filter.Backtrack(0);
        Enter();
    }

    /// <summary>Visits the next node.</summary>
    public void Step()
    {
        var node = path[depth];
        var level = levels[depth];
        if (node.NextChild == level.Orbit.Count)
        {
            depth--;
            return;
        }
        int point = level.Orbit[node.NextChild];
        node.NextChild++;
        ownWork += 2 + level.Generators.Length;
        if (level.RepeatsLowerPoint(point, node.Marks)) return;
        level.Pull(point, node.Marks, path[depth + 1].Marks);
        filter.Backtrack(node.FilterLevel);
        Enter();
    }

    private void Enter()
    {
        var node = path[depth + 1];
        if (!filter.Narrow(node.Marks, node.OrbitOf, incumbent.Cost)) return;
        node.NextChild = 0;
        node.FilterLevel = filter.Level;
        if (depth + 1 < levels.Length) depth++;
        else Offer(node.Marks);
    }

    private void Offer(long[] marks)
    {
        for (int point = 0; point < marks.Length; point++) group.Space.Points[point].Assign(marks[point], values);
        part.Complete(group, values);
        ownWork += marks.Length + (10 * part.Whole.Constraints.Length);
        if (part.IsSolution(values) && incumbent.Offer([.. values])) Improvements++;
    }

    /// <summary>A coset, as the marks of one of its images, and the orbits within which those can still move.</summary>
    private sealed record Node(long[] Marks, int[] OrbitOf)
    {
        public int NextChild { get; set; }

        public int FilterLevel { get; set; }
    }
}
