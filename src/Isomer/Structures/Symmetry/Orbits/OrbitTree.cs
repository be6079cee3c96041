using Isomer.Search;

namespace Isomer.Structures.Symmetry;

/// <summary>
/// Searches the orbit of one solution of the symmetric part for solutions of the whole model. A path takes one
/// transversal element from each level of the chain, so no symmetry is met twice, and each step leaves the points
/// smaller orbits to move in. The child with the least bound on its cost comes first.
/// </summary>
internal sealed class OrbitTree
{
    private readonly SymmetricPart part;
    private readonly SymmetryGroup group;
    private readonly ChainLevel[] levels;
    private readonly RestFilter filter;
    private readonly Incumbent incumbent;
    private readonly bool hasCosts;
    private readonly Node[] path;
    private long[] values = [];
    private long ownWork;
    private int depth = -1;

    public OrbitTree(ChainedPart chained, RestFilter filter, Incumbent incumbent)
    {
        (part, group, var chain, var costs) = chained;
        this.filter = filter;
        this.incumbent = incumbent;
        levels = chain.Levels;
        hasCosts = costs is not null;
        path = Array.ConvertAll(ChainOrbits.Of(chain, costs), orbits => new Node(new long[chain.Degree], orbits));
    }

    public bool IsFinished => depth < 0;

    public int Improvements { get; private set; }

    public long Work => ownWork + filter.Work;

    public void Start(long[] solution)
    {
        values = solution;
        group.Space.Mark(solution, path[0].Marks);
        filter.Backtrack(0);
        if (MayImprove(BoundOf(path[0]))) Enter();
    }

    /// <summary>Visits the next node.</summary>
    public void Step()
    {
        var node = path[depth];
        ownWork += 2;
        if (!node.Children.TryDequeue(out int point, out var rank) || !MayImprove(rank.Bound))
        {
            depth--;
            return;
        }
        levels[depth].Pull(point, node.Marks, path[depth + 1].Marks);
        filter.Backtrack(node.FilterLevel);
        Enter();
    }

    private bool MayImprove(long bound) => !hasCosts || bound <= incumbent.Best.Ceiling;

    private long BoundOf(Node node)
    {
        ownWork += node.Orbits.WorkPerBound;
        return node.Orbits.Bound(node.Marks);
    }

    private void Enter()
    {
        var node = path[depth + 1];
        if (!filter.Narrow(node.Marks, node.Orbits.OrbitOf, incumbent.Cost)) return;
        if (depth + 1 == levels.Length)
        {
            Offer(node.Marks);
            return;
        }
        depth++;
        node.FilterLevel = filter.Level;
        ListChildren(node, levels[depth], path[depth + 1]);
    }

    private void ListChildren(Node node, ChainLevel level, Node child)
    {
        node.Children.Clear();
        foreach (var (place, point) in level.Orbit.Index())
        {
            ownWork += 2 + level.Generators.Length;
            if (level.RepeatsLowerPoint(point, node.Marks)) continue;
            if (hasCosts) level.Pull(point, node.Marks, child.Marks);
            node.Children.Enqueue(point, (BoundOf(child), place));
        }
    }

    private void Offer(long[] marks)
    {
        group.Space.Assign(marks, values);
        part.Complete(group, values);
        ownWork += marks.Length + (10 * part.Whole.Constraints.Length);
        if (part.IsSolution(values) && incumbent.Offer([.. values])) Improvements++;
    }

    /// <summary>A coset, as the marks of one of its images, and the orbits within which those can still move.</summary>
    private sealed record Node(long[] Marks, ChainOrbits Orbits)
    {
        /// <summary>The points of the level's orbit whose cosets are yet to be visited.</summary>
        public PriorityQueue<int, (long Bound, int Place)> Children { get; } = new();

        public int FilterLevel { get; set; }
    }
}
