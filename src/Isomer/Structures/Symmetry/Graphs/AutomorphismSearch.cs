using Isomer.Collections;

namespace Isomer.Structures.Symmetry;

/// <summary>
/// Individualisation and refinement against one first path, as in bliss. As in saucy, a branch ends as soon as the
/// vertices that it has displaced make an automorphism. The first path takes the least vertex that is still free and
/// other paths stay as close to it as they can, so that the base follows the numbering and generators tend to swap
/// neighbours.
/// </summary>
internal sealed class AutomorphismSearch
{
    private readonly ColouredGraph graph;
    private readonly Effort effort;
    private readonly Partition partition;
    private readonly List<(int Vertex, int Cell, PartitionMark Mark)> firstPath = [];
    private readonly List<(int Vertex, List<int>? Untried, int Displaced)> path = [];
    private readonly List<Permutation> generators = [];
    private readonly DisjointSets orbits;
    private int[] firstLeaf = [], images = [], labelTo = [];

    // The positions of singleton cells that hold another vertex than on the first path.
    private Vec<int> displaced = new();

    private AutomorphismSearch(ColouredGraph graph, Effort effort)
    {
        this.graph = graph;
        this.effort = effort;
        partition = new Partition(graph, effort);
        orbits = new DisjointSets(graph.VertexCount);
    }

    /// <summary>Finds the action on the vertices below a degree, whose colours no other vertex may have.</summary>
    /// <param name="graph">The graph.</param>
    /// <param name="degree">How many vertices count.</param>
    /// <param name="effort">The budget.</param>
    /// <param name="onGenerator">Hears of each generator found, and may raise the budget.</param>
    public static Automorphisms Run(
        ColouredGraph graph, int degree, Effort effort, Action<Permutation>? onGenerator = null) =>
        new AutomorphismSearch(graph, effort).Run(degree, onGenerator);

    private Automorphisms Run(int degree, Action<Permutation>? onGenerator)
    {
        if (Enumerable.Range(0, degree).All(partition.IsSingleton)) return new([], [], IsComplete: true);
        for (int vertex = 0; vertex < graph.VertexCount; vertex++)
        {
            if (partition.IsSingleton(vertex)) continue;
            firstPath.Add((vertex, partition.CellOf(vertex), partition.Mark));
            partition.Individualise(vertex);
        }
        partition.StopRecording();
        firstLeaf = partition.Elements.ToArray();
        images = [.. Enumerable.Range(0, graph.VertexCount)];
        labelTo = new int[graph.VertexCount];

        Stack<(int, int)> levels = [];
        int deepest = firstPath.FindLastIndex(step => step.Vertex < degree);
        for (int level = deepest; level >= 0 && !effort.IsUsedUp; level--)
        {
            partition.Undo(firstPath[level].Mark);
            FindOrbit(level, degree, onGenerator);
            int basePoint = firstPath[level].Vertex;
            int orbitLength = orbits.SizeOf(basePoint);
            if (orbitLength > 1) levels.Push((basePoint, orbitLength));
        }
        var restricted = generators.Select(generator => generator.Restrict(degree));
        return new([.. restricted.Reverse()], [.. levels], IsComplete: !effort.IsUsedUp);
    }

    private void FindOrbit(int level, int degree, Action<Permutation>? onGenerator)
    {
        var (vertex, cell, _) = firstPath[level];
        int size = partition.Members(cell).Length;
        // The next base point alone often completes the orbit, which spares sorting the cell.
        bool isNextInCell = level + 1 < firstPath.Count && partition.CellOf(firstPath[level + 1].Vertex) == cell;
        int next = isNextInCell ? firstPath[level + 1].Vertex : vertex;
        if (isNextInCell) Try(next);
        if (orbits.SizeOf(vertex) == size) return;
        // The least member stands for each orbit, so one that is not the least has been reached or refuted already.
        foreach (int candidate in SortedMembers(cell))
        {
            if (candidate == vertex || candidate == next) continue;
            if (orbits.Find(candidate) == candidate && !effort.IsUsedUp) Try(candidate);
        }

        void Try(int image)
        {
            if (FindAutomorphism(level, image) is not { } found) return;
            generators.Add(found);
            orbits.JoinCycles(found);
            onGenerator?.Invoke(found.Restrict(degree));
        }
    }

    /// <summary>
    /// An automorphism that fixes the base points above a level and takes the level's own to an image.
    /// </summary>
    private Permutation? FindAutomorphism(int level, int image)
    {
        Permutation? found = null;
        path.Clear();
        displaced.Clear();
        path.Add((image, null, 0));
        while (!effort.IsUsedUp)
        {
            int depth = level + path.Count;
            bool agrees = partition.Individualise(path[^1].Vertex);
            if (agrees) found = TryClose(firstPath[depth - 1].Mark);
            if (found is not null) break;
            if (agrees && depth < firstPath.Count) path.Add((ClosestChoice(level, depth), null, displaced.Count));
            else if (!Backtrack(level)) break;
        }
        partition.Undo(firstPath[level].Mark);
        return found;
    }

    private int ClosestChoice(int level, int depth)
    {
        var (vertex, cell, _) = firstPath[depth];
        if (partition.CellOf(vertex) == cell) return vertex;
        int least = firstPath[level].Vertex;
        if (partition.CellOf(least) == cell) return least;
        least = int.MaxValue;
        foreach (int member in partition.Members(cell)) least = Math.Min(least, member);
        effort.Spent += partition.Members(cell).Length / 8;
        return least;
    }

    /// <summary>Replaces the deepest choice that has an alternative; false if only the first is left.</summary>
    private bool Backtrack(int level)
    {
        while (path.Count > 1)
        {
            var (failed, untried, displacedCount) = path[^1];
            path.RemoveAt(path.Count - 1);
            var (_, cell, mark) = firstPath[level + path.Count];
            partition.Undo(mark);
            while (displaced.Count > displacedCount) displaced.Pop();
            untried ??= SortedMembers(cell);
            RemoveOrbit(failed, untried);
            if (untried.Count == 0) continue;
            path.Add((untried[0], untried, displacedCount));
            return true;
        }
        return false;
    }

    /// <summary>
    /// Drops the vertices that fail like a given one: its orbit under the generators that fix the path.
    /// </summary>
    private void RemoveOrbit(int failed, List<int> untried)
    {
        var fixing = generators.FindAll(generator => path.TrueForAll(step => generator[step.Vertex] == step.Vertex));
        HashSet<int> orbit = [failed];
        Queue<int> open = new(orbit);
        while (open.TryDequeue(out int vertex))
        {
            foreach (var generator in fixing)
                if (orbit.Add(generator[vertex])) open.Enqueue(generator[vertex]);
        }
        effort.Spent += 20 + untried.Count + ((long)generators.Count * path.Count) + (2L * fixing.Count * orbit.Count);
        untried.RemoveAll(orbit.Contains);
    }

    private List<int> SortedMembers(int cell)
    {
        List<int> members = [.. partition.Members(cell)];
        members.Sort();
        effort.Spent += 2 * members.Count;
        return members;
    }

    /// <summary>
    /// The permutation that moves just the displaced vertices, if there is one and it keeps every edge.
    /// </summary>
    private Permutation? TryClose(PartitionMark before)
    {
        var elements = partition.Elements;
        int known = displaced.Count;
        foreach (int position in partition.Singletons[before.Singletons..])
            if (elements[position] != firstLeaf[position]) displaced.Add(position);
        if (displaced.Count == known) return null;
        for (int i = displaced.Count - 1; i >= 0; i--)
            if (!partition.IsSingleton(firstLeaf[displaced[i]])) return null;

        effort.Spent += displaced.Count;
        foreach (int position in displaced.Span) images[firstLeaf[position]] = elements[position];
        int[] moved = new int[displaced.Count];
        for (int i = 0; i < moved.Length; i++) moved[i] = firstLeaf[displaced[i]];
        Permutation? found = null;
        if (Array.TrueForAll(moved, KeepsEdges))
            found = new Permutation(moved, Array.ConvertAll(moved, vertex => images[vertex]));
        foreach (int vertex in moved) images[vertex] = vertex;
        return found;
    }

    private bool KeepsEdges(int vertex)
    {
        var arcs = graph.ArcsOf(vertex);
        var imageArcs = graph.ArcsOf(images[vertex]);
        bool keeps = arcs.Length == imageArcs.Length;
        foreach (var (target, label) in imageArcs) labelTo[target] = label + 1;
        foreach (var (target, label) in arcs) keeps &= labelTo[images[target]] == label + 1;
        foreach (var (target, _) in imageArcs) labelTo[target] = 0;
        effort.Spent += 1 + (arcs.Length / 2);
        return keeps;
    }
}
