using System.Diagnostics;
using Isomer.Collections;

namespace Isomer.Structures.Colouring;

/// <summary>
/// Bounds the chromatic number by images of generalised Mycielski graphs. Such a graph stacks layers of copies on a
/// base, each copy next to its original's neighbours in the layer below, and puts an apex next to all of the top layer.
/// Each time that this is done, starting from a clique, one more colour is needed (Stiebitz 1985). Copies may coincide.
/// Hebrard and Katsirelos (2020) look for a single layer; here layers are added while they get nearer to the apex.
/// </summary>
internal sealed class MycielskiSearch(Graph graph, SplitMix random)
{
    private const int Unreachable = 1 << 16;

    private readonly int[]?[] distancesTo = new int[graph.Order][];

    // The vertices, those that are best for a low layer first, and the place of each in that order.
    private readonly int[] preferred = new int[graph.Order];
    private readonly int[] ranks = new int[graph.Order];
    private readonly ulong[] common = new ulong[graph.Adjacency.Words];

    // The edges of the image so far. It needs as many colours as the graph of which it is an image.
    private readonly BitMatrix image = new(graph.Order, graph.Order);
    private readonly Queue<int> apexes = [];

    // The image as the base of the next layers: its vertices, and the places among them of the neighbours of each.
    private int[] vertices = [];
    private int[][] neighbours = [];

    /// <summary>The colours that the present image needs.</summary>
    public int Needed { get; private set; }

    public long Work { get; private set; }

    /// <summary>Tries the next apex on the present image, or if none is left starts again from a clique.</summary>
    public void Step()
    {
        if (apexes.TryDequeue(out int apex)) TryApex(apex);
        else Start();
    }

    private void Start()
    {
        Peel();
        var members = Cliques.Grow([], preferred, graph.AreAdjacent);
        Array.Clear(image.Cells);
        foreach (int u in members)
            foreach (int v in members.Where(v => v < u)) AddEdge(u, v);
        Needed = members.Count;
        Work += (15 * graph.Order) + (image.Cells.Length / 16);
        TakeImageAsBase();
    }

    private void TryApex(int apex)
    {
        if (StackLayers(apex) is not { } layers) return;
        foreach (var (below, above) in layers.Zip(layers.Skip(1)))
        {
            for (int i = 0; i < vertices.Length; i++)
                foreach (int neighbour in neighbours[i]) AddEdge(above[i], below[neighbour]);
        }
        foreach (int copy in layers[^1]) AddEdge(apex, copy);
        Needed++;
        TakeImageAsBase();
    }

    /// <summary>
    /// Ranks the vertices by taking the construction apart. An apex tends to have the highest degree, and its base to
    /// be what lies farthest from it. The noise on the degrees varies, from next to none to much.
    /// </summary>
    private void Peel()
    {
        int noise = 1 << random.Below(12);
        ulong[] left = Bits.Full(graph.Order);
        for (int count = graph.Order; count > 0; count = left.Size())
        {
            int[] byDegree = [.. left.Members().OrderByDescending(NoisyDegree)];
            left = FarthestFrom(byDegree[0], left);
            int rank = left.Size();
            foreach (int vertex in byDegree.Where(vertex => !left.Has(vertex)))
            {
                preferred[rank] = vertex;
                ranks[vertex] = rank++;
            }
            Work += 20 + (count * (12 + (left.Length / 4)));
        }

        long NoisyDegree(int vertex)
        {
            graph.Adjacency[vertex].CopyTo(common);
            common.Keep(left);
            return common.Size() * (1024L + random.Below(noise));
        }
    }

    /// <summary>The last layer of a breadth-first search within some vertices, not counting its root.</summary>
    private ulong[] FarthestFrom(int root, ulong[] vertices)
    {
        ulong[] unseen = [.. vertices];
        unseen.Drop(root);
        ulong[] farthest = new ulong[unseen.Length];
        for (int[] layer = [root]; layer.Length > 0; layer = common.Members())
        {
            Array.Clear(common);
            foreach (int vertex in layer) common.PutAll(graph.Adjacency[vertex]);
            common.Keep(unseen);
            unseen.DropAll(common);
            if (common.FirstFrom(0) >= 0) common.CopyTo(farthest, 0);
        }
        return farthest;
    }

    private void AddEdge(int u, int v)
    {
        Debug.Assert(graph.AreAdjacent(u, v));
        image[u].Put(v);
        image[v].Put(u);
        Work++;
    }

    private void TakeImageAsBase()
    {
        vertices = [.. Enumerable.Range(0, graph.Order).Where(vertex => image[vertex].FirstFrom(0) >= 0)];
        neighbours = Array.ConvertAll(
            vertices, vertex => Array.ConvertAll(image[vertex].Members(), v => Array.BinarySearch(vertices, v)));
        apexes.Clear();
        Work += (15 * graph.Order) + (image.Cells.Length / 8) + (3 * neighbours.Sum(list => (long)list.Length));
        if (vertices.Length == 0) return;
        foreach (int apex in preferred) apexes.Enqueue(apex);
    }

    /// <summary>The base and layers on it, the last next to the apex; null if they stop getting nearer.</summary>
    private List<int[]>? StackLayers(int apex)
    {
        int[] distances = distancesTo[apex] ??= DistancesTo(apex);
        List<int[]> layers = [vertices];
        // A copy can always be the one of two layers below, so progress is measured against that layer.
        long twoBelow = long.MaxValue;
        long oneBelow = long.MaxValue;
        while (true)
        {
            long remoteness = layers[^1].Sum(copy => (long)distances[copy]);
            if (remoteness == vertices.Length) return layers;
            if (remoteness >= twoBelow) return null;
            twoBelow = oneBelow;
            oneBelow = remoteness;
            layers.Add(Array.ConvertAll(neighbours, around => NearestCopy(around, layers[^1], distances)));
        }
    }

    private int NearestCopy(int[] around, int[] below, int[] distances)
    {
        graph.Adjacency[below[around[0]]].CopyTo(common);
        foreach (int neighbour in around.AsSpan(1)) common.Keep(graph.Adjacency[below[neighbour]]);
        int best = common.FirstFrom(0);
        int looks = 0;
        for (int copy = best; copy >= 0; copy = common.FirstFrom(copy + 1), looks++)
        {
            int nearer = distances[best] - distances[copy];
            if (nearer > 0 || (nearer == 0 && ranks[copy] < ranks[best])) best = copy;
        }
        Work += 4 + (looks / 2) + (around.Length * (4 + common.Length) / 16);
        return best;
    }

    /// <summary>The lengths of the shortest walks to a vertex that have an edge at least.</summary>
    private int[] DistancesTo(int apex)
    {
        int[] distances = new int[graph.Order];
        Array.Fill(distances, Unreachable);
        Queue<(int Vertex, int Distance)> queue = new([(apex, 0)]);
        while (queue.TryDequeue(out var reached))
        {
            foreach (int neighbour in graph.Neighbours[reached.Vertex])
            {
                if (distances[neighbour] != Unreachable) continue;
                distances[neighbour] = reached.Distance + 1;
                queue.Enqueue((neighbour, reached.Distance + 1));
            }
            Work += 1 + (graph.Neighbours[reached.Vertex].Length / 16);
        }
        return distances;
    }
}
