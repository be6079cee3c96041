using System.Numerics;
using Isomer.Collections;

namespace Isomer.Structures.Colouring;

/// <summary>
/// Decides whether so many of some stable sets cover the vertices. It branches on the sets of the vertex that has
/// fewest, and keeps only sets that take enough of the uncovered weight: fixing by reduced cost, in exact arithmetic.
/// A node inherits its weights, and improves them unless it has a single branch.
/// </summary>
internal sealed class CoverSearch
{
    private const double LeastSlack = 0.05;

    private readonly StableSets sets;
    private readonly int colours;
    private readonly Tuning tuning;
    private readonly FractionalCover relaxation;
    private readonly List<Node> path = [];
    private readonly int[] counts;
    private readonly ulong[] taken;
    private int depth;
    private long ownWork;

    /// <param name="sets">Each maximal stable set that is heavy enough to be a class.</param>
    /// <param name="weights">Weights for one or more vertices.</param>
    /// <param name="colours">How many sets may be chosen.</param>
    /// <param name="tuning">The tuning.</param>
    public CoverSearch(StableSets sets, long[] weights, int colours, Tuning tuning)
    {
        this.sets = sets;
        this.colours = colours;
        this.tuning = tuning;
        relaxation = new FractionalCover(sets, tuning);
        counts = new int[sets.Order];
        taken = new ulong[sets.Words];
        var root = NodeAt(0);
        for (int set = 0; set < sets.Count; set++) root.Candidates.Add(new(set, sets.WeightOf(set, weights)));
        Bits.Full(sets.Order).CopyTo(root.Uncovered, 0);
        root.Weights = weights;
        root.Total = weights.Sum();
        depth = TryBranch(root, colours) ? 0 : -1;
    }

    public long Work => ownWork + relaxation.Work;

    public long Nodes { get; private set; }

    public ColouringResult Run(long budget)
    {
        for (long end = Work + budget; depth >= 0 && Work < end;)
        {
            var node = path[depth];
            bool isOpen = IsDueForReweighing(node) ? TryBranchAgain(node) && Advance(node) : Advance(node);
            if (!isOpen) depth--;
            else if (Descend()) return ColouringResult.Found;
        }
        return depth < 0 ? ColouringResult.Refuted : ColouringResult.Paused;
    }

    /// <summary>The colouring just found.</summary>
    public int[] ReadColours()
    {
        int[] colouring = new int[counts.Length];
        for (int colour = 0; colour <= depth; colour++)
            foreach (int vertex in sets[path[colour].Chosen.Set]) colouring[vertex] = colour;
        return colouring;
    }

    private Node NodeAt(int index)
    {
        if (index == path.Count) path.Add(new Node(sets.Words));
        return path[index];
    }

    /// <summary>Moves a node on to the next set with its vertex.</summary>
    private bool Advance(Node node)
    {
        int from = node.Position;
        do node.Position++;
        while (node.Position < node.Candidates.Count && !sets.BitsOf(node.Chosen.Set).Has(node.Vertex));
        ownWork += 1 + ((node.Position - from) / 8);
        return node.Position < node.Candidates.Count;
    }

    /// <summary>Takes the chosen set, and enters the child unless it fails. True if all is covered.</summary>
    private bool Descend()
    {
        var node = path[depth];
        var child = NodeAt(depth + 1);
        sets.BitsOf(node.Chosen.Set).CopyTo(taken);
        taken.Keep(node.Uncovered);
        node.Uncovered.CopyTo(child.Uncovered, 0);
        child.Uncovered.DropAll(taken);
        if (child.Uncovered.FirstFrom(0) < 0) return true;

        Nodes++;
        int left = colours - depth - 1;
        child.Weights = node.Weights;
        child.Total = node.Total - node.Chosen.Weight;
        Inherit(node, child, least: child.Total - ((left - 1) * node.Heaviest));
        if (TryBranch(child, left)) depth++;
        return false;
    }

    private void Inherit(Node node, Node child, long least)
    {
        child.Candidates.Clear();
        var candidates = node.Candidates.Span;
        int position = 0;
        for (; position < candidates.Length && candidates[position].Weight >= least; position++)
        {
            var (set, weight) = candidates[position];
            if (IsRefuted(node, position)) continue;
            weight -= sets.WeightWithin(set, taken, node.Weights);
            if (weight >= least) child.Candidates.Add(new(set, weight));
        }
        ownWork += 5 + (position * (6 + taken.Length) / 10);
    }

    private bool IsRefuted(Node node, int position) =>
        position <= node.Position && sets.BitsOf(node.Candidates[position].Set).Has(node.Vertex);

    /// <summary>Without its refuted sets, a node has better weights to gain.</summary>
    private bool IsDueForReweighing(Node node) => node.Position >= 0 && Work >= node.ReweighingDue;

    private bool TryBranchAgain(Node node)
    {
        int kept = 0;
        for (int position = 0; position < node.Candidates.Count; position++)
            if (!IsRefuted(node, position)) node.Candidates[kept++] = node.Candidates[position];
        node.Candidates.Truncate(kept);
        return TryBranch(node, colours - depth);
    }

    /// <summary>Chooses a node's vertex and sorts its sets; false if so many of them cannot cover the rest.</summary>
    private bool TryBranch(Node node, int left)
    {
        long before = Work;
        int branches = left == 0 ? 0 : ChooseVertex(node, left);
        if (branches > 1) branches = TryReweigh(node, left) ? ChooseVertex(node, left) : 0;
        if (branches == 0) return false;
        node.Candidates.Span.Sort();
        ownWork += node.Candidates.Count * BitOperations.Log2((uint)node.Candidates.Count) / 3;
        node.Position = -1;
        node.ReweighingDue = Work + (long)(tuning.CoverWorkPerReweighing * (Work - before));
        return true;
    }

    /// <summary>Returns the number of its sets, or 0 if the node fails.</summary>
    private int ChooseVertex(Node node, int left)
    {
        int steps = 0;
        Array.Clear(counts);
        node.Heaviest = 0;
        foreach (var (set, weight) in node.Candidates.Span)
        {
            node.Heaviest = Math.Max(node.Heaviest, weight);
            foreach (int vertex in sets[set]) counts[vertex]++;
            steps += 8 + sets[set].Length;
        }
        ownWork += (steps + (2 * counts.Length)) / 16;
        if (left * node.Heaviest < node.Total) return 0;

        node.Vertex = node.Uncovered.FirstFrom(0);
        for (int vertex = node.Vertex; vertex >= 0; vertex = node.Uncovered.FirstFrom(vertex + 1))
            if (counts[vertex] < counts[node.Vertex]) node.Vertex = vertex;
        return counts[node.Vertex];
    }

    /// <summary>
    /// Improves a node's weights at a rising sharpness, and drops the sets that any of them show to be too light. False
    /// if the node fails.
    /// </summary>
    private bool TryReweigh(Node node, int left)
    {
        var best = new Weighting(node.Weights, node.Total, node.Heaviest);
        var latest = best;
        int[] vertices = node.Uncovered.Members();
        // Smoothing costs the bound about left / sharpness, which should be less than what it lacks.
        double sharpness = 2 * left / Math.Max(left - best.Value, LeastSlack);
        for (int stage = 0; stage < tuning.ReweighingStages; stage++, sharpness *= 2)
        {
            latest = relaxation.Reweigh(node.Candidates.Span, vertices, latest.Weights, sharpness);
            if (left * latest.Heaviest < latest.Total) return false;
            if (latest.Value > best.Value) best = latest;
            DropLighterThan(latest.LightestClass(left), node);
        }
        if (best != latest) relaxation.Weigh(node.Candidates.Span, best.Weights);
        node.Weights = best.Weights;
        node.Total = best.Total;
        return true;
    }

    private static void DropLighterThan(long least, Node node)
    {
        int kept = 0;
        foreach (var candidate in node.Candidates.Span)
            if (candidate.Weight >= least) node.Candidates[kept++] = candidate;
        node.Candidates.Truncate(kept);
    }

    private sealed class Node(int words)
    {
        public Vec<WeighedSet> Candidates = new();

        public ulong[] Uncovered { get; } = new ulong[words];

        public long[] Weights { get; set; } = [];

        /// <summary>The weight of the uncovered vertices.</summary>
        public long Total { get; set; }

        public long Heaviest { get; set; }

        public long ReweighingDue { get; set; }

        /// <summary>The vertex whose sets are tried. Those before the present position are refuted.</summary>
        public int Vertex { get; set; }

        public int Position { get; set; }

        public WeighedSet Chosen => Candidates[Position];
    }
}
