using Isomer.Collections;

namespace Isomer.Structures.Colouring;

internal enum ColouringResult
{
    Paused,
    Found,

    /// <summary>There is no colouring, or none beyond those already found.</summary>
    Refuted,
}

/// <summary>What colouring searches have done, added up.</summary>
internal sealed class ColouringCounters
{
    /// <summary>Colours tried on vertices.</summary>
    public long Nodes { get; set; }

    /// <summary>Values skipped because one that dominates them had failed.</summary>
    public long DominatedValues { get; set; }

    /// <summary>Stable sets tried as colour classes.</summary>
    public long CoverNodes { get; set; }
}

/// <summary>
/// Forward checking that skips dominated values and backjumps. It can be paused, and goes on after a colouring.
/// </summary>
internal sealed class DominanceSearch
{
    private readonly Graph graph;
    private readonly Dominance dominance;
    private readonly ColouringCounters counters;
    private readonly Frame[] frames;

    // For each depth: the vertices that lost its colour, the failure tree so far, and the colours found to be
    // dominated.
    private readonly BitMatrix losers, trees, dominated;
    private readonly ulong[] failure;
    private int depth;

    // The frames up to this depth have a colouring below their present value, whose end is then no failure.
    private int fruitfulDepth;
    private bool isDescending;

    public DominanceSearch(ListColouring problem, Dominance dominance, Branching branching, ColouringCounters counters)
    {
        graph = problem.Graph;
        this.dominance = dominance == Dominance.Auto ? Dominance.FailureTree : dominance;
        this.counters = counters;
        Domains = new ColourDomains(problem, branching);
        frames = new Frame[graph.Order];
        losers = new BitMatrix(graph.Order, graph.Order);
        trees = new BitMatrix(graph.Order, graph.Order);
        dominated = new BitMatrix(graph.Order, problem.ColourCount);
        failure = new ulong[losers.Words];
        WorkPerNode = 6 + (graph.Order / 24) + (int)(graph.EdgeCount / Math.Max(1, 8 * graph.Order));
        Start(Bits.Full(graph.Order));
    }

    public ColourDomains Domains { get; }

    /// <summary>An estimate, in the units of work that workers count.</summary>
    public int WorkPerNode { get; }

    /// <summary>
    /// After a refutation with failure trees, vertices that cannot all be coloured from the domains at the start.
    /// </summary>
    public ReadOnlySpan<ulong> FailureTree => failure;

    /// <summary>Starts afresh on some of the vertices.</summary>
    public void Start(ReadOnlySpan<ulong> vertices)
    {
        Domains.Reset(vertices);
        depth = -1;
        fruitfulDepth = -1;
        isDescending = true;
    }

    /// <summary>The colouring just found.</summary>
    public int[] ReadColours()
    {
        int[] colours = new int[graph.Order];
        foreach (var frame in frames.AsSpan(0, depth + 1)) colours[frame.Vertex] = frame.Colour;
        return colours;
    }

    public ColouringResult Run(long nodes)
    {
        for (long end = counters.Nodes + nodes; counters.Nodes < end;)
        {
            if (isDescending && !TryOpenFrame())
            {
                fruitfulDepth = depth;
                isDescending = false;
                return ColouringResult.Found;
            }
            if (depth < 0) return ColouringResult.Refuted;
            isDescending = Advance(ref frames[depth]);
            if (isDescending) continue;
            Domains.Reopen(frames[depth].Vertex);
            depth--;
        }
        return ColouringResult.Paused;
    }

    private bool TryOpenFrame()
    {
        int vertex = Domains.CloseBest();
        if (vertex < 0) return false;
        depth++;
        frames[depth] = new Frame { Vertex = vertex, Colour = ListColouring.Uncoloured };
        trees[depth].Clear();
        dominated[depth].Clear();
        return true;
    }

    /// <summary>
    /// Moves a frame on to its next colour that survives forward checking; false, with its failure tree, if it has
    /// none.
    /// </summary>
    private bool Advance(ref Frame frame)
    {
        if (frame.Colour != ListColouring.Uncoloured)
        {
            Domains.GiveBack(frame.Colour, losers[depth]);
            if (depth <= fruitfulDepth) fruitfulDepth = depth - 1;
            else if (LearnFromFailure(frame)) return false;
        }
        var holders = Domains.Holders;
        var skipped = dominated[depth];
        for (int colour = frame.Colour + 1; colour < holders.Rows; colour++)
        {
            if (!Holds(holders, colour, frame.Vertex) || skipped.Has(colour)) continue;
            counters.Nodes++;
            frame.Colour = colour;
            int wiped = Domains.ForwardCheck(graph.Adjacency[frame.Vertex], colour, losers[depth]);
            if (wiped < 0) return true;
            failure.AsSpan().Clear();
            failure.Put(wiped);
            LearnFromFailure(frame);
        }
        trees[depth].CopyTo(failure);
        failure.Put(frame.Vertex);
        return false;
    }

    private static bool Holds(BitMatrix holders, int colour, int vertex) =>
        (holders.Cells[(colour * holders.Words) + (vertex >> 6)] >> vertex & 1) != 0;

    /// <summary>
    /// Marks the colours that the frame's failed one dominates; true if the whole frame fails for the same cause.
    /// </summary>
    private bool LearnFromFailure(Frame frame)
    {
        if (dominance == Dominance.Off) return false;
        var holders = Domains.Holders;
        ulong[] witnesses = dominance == Dominance.FailureTree ? failure : Domains.Open;
        var rule = new DominanceRule(graph.Adjacency[frame.Vertex], holders[frame.Colour], witnesses);
        if (dominance == Dominance.FailureTree && rule.OwesNothingToTheChoice()) return true;
        trees[depth].PutAll(failure);
        var skipped = dominated[depth];
        for (int colour = frame.Colour + 1; colour < holders.Rows; colour++)
        {
            if (!Holds(holders, colour, frame.Vertex) || skipped.Has(colour)) continue;
            if (!rule.Dominates(holders[colour], dominance == Dominance.Symmetry)) continue;
            skipped.Put(colour);
            counters.DominatedValues++;
        }
        return false;
    }

    private struct Frame
    {
        public int Vertex;
        public int Colour;
    }
}
