using Isomer.Modeling;

namespace Isomer.Structures.Symmetry;

/// <summary>
/// Maps a solution to an image that satisfies the lex constraints, so that it can guide a kernel which has them. The
/// true leader of an orbit is hard to find, and is not needed. Threads can share it.
/// </summary>
internal sealed class LeaderSearch
{
    private const int MostTies = 16;

    // The transversals of a chain are dense, so a larger one would take too much memory.
    private const long MostChainEntries = 16_000_000;

    private readonly SymmetryGroup group;
    private readonly Permutation[] symmetries;
    private readonly ChainLevel[] levels = [];
    private readonly long budget;
    private readonly Lock chainGate = new();

    public LeaderSearch(SymmetryGroup group, LexPlan plan, Tuning tuning)
    {
        this.group = group;
        symmetries = [.. plan.Symmetries];
        budget = tuning.WorkOnALeader;
        int degree = group.Space.Points.Length;
        long entries = degree * group.Automorphisms.Base.Sum(level => (long)level.OrbitLength);
        if (!plan.HasPrefixes || entries > MostChainEntries) return;
        levels = new StabiliserChain(degree, group.Generators, new Effort(budget), group.Automorphisms.Order).Levels;
    }

    /// <summary>The very same array if the solution satisfies them already.</summary>
    public long[] LeaderOf(long[] solution)
    {
        var space = group.Space;
        long[] own = new long[space.Points.Length];
        space.Mark(solution, own);
        long[] marks = [.. own];
        lock (chainGate) marks = DescendChain(marks);
        Climb(marks);
        if (marks.AsSpan().SequenceCompareTo(own) <= 0) return solution;
        long[] leader = [.. solution];
        space.Assign(marks, leader);
        Definition.Evaluate(group.Links, leader);
        return leader;
    }

    private static bool Raises(Permutation symmetry, long[] marks, ref long work)
    {
        int i = 0;
        while (i < symmetry.Moved.Length && marks[symmetry.Images[i]] == marks[symmetry.Moved[i]]) i++;
        work += 1 + (i / 4);
        return i < symmetry.Moved.Length && marks[symmetry.Images[i]] > marks[symmetry.Moved[i]];
    }

    /// <summary>
    /// Prefixes stand for too many symmetries to try. So each level of the chain settles its points as well as it can,
    /// and keeps a few images that tie on them (Linton 2004).
    /// </summary>
    private long[] DescendChain(long[] marks)
    {
        List<long[]> best = [marks];
        for (int depth = 0; depth < levels.Length; depth++)
        {
            var level = levels[depth];
            int end = depth + 1 < levels.Length ? levels[depth + 1].Point : marks.Length;
            List<long[]> ties = [];
            foreach (long[] parent in best)
            {
                foreach (int point in level.Orbit)
                {
                    int comparison = ties.Count == 0 ? 1 : Compare(parent, level, point, ties[0], end);
                    if (comparison > 0) ties.Clear();
                    if (comparison < 0 || ties.Count == MostTies) continue;
                    long[] image = new long[marks.Length];
                    level.Pull(point, parent, image);
                    ties.Add(image);
                }
            }
            best = ties;
        }
        return best[0];
    }

    /// <summary>Compares an image of some marks with others, from the level's point to an end.</summary>
    private static int Compare(long[] marks, ChainLevel level, int point, long[] others, int end)
    {
        int[] element = level.Transversal(point);
        for (int i = level.Point; i < end; i++)
            if (marks[element[i]] != others[i]) return marks[element[i]].CompareTo(others[i]);
        return 0;
    }

    /// <summary>
    /// Applies each symmetry whose constraint is violated. That raises the marks, and so comes to an end.
    /// </summary>
    private void Climb(long[] marks)
    {
        long[] pulled = new long[marks.Length];
        long work = 0;
        for (bool hasRisen = true; hasRisen && work < budget;)
        {
            hasRisen = false;
            foreach (var symmetry in symmetries)
            {
                if (!Raises(symmetry, marks, ref work)) continue;
                for (int i = 0; i < symmetry.Moved.Length; i++) pulled[i] = marks[symmetry.Images[i]];
                for (int i = 0; i < symmetry.Moved.Length; i++) marks[symmetry.Moved[i]] = pulled[i];
                work += symmetry.Moved.Length / 4;
                hasRisen = true;
            }
        }
    }
}
