using System.Diagnostics;

namespace Isomer.Search;

/// <summary>
/// An order of the operations on each machine, with the longest paths to each node (its head) and from it to the sink
/// (its tail). It keeps a topological order, so that a move recomputes only the heads after it and the tails before.
/// </summary>
internal sealed class ShopSchedule
{
    /// <summary>The length of a path that does not exist.</summary>
    public const int NoPath = -4 * Shop.LongestPath;

    private readonly Shop shop;
    private readonly State[] states;
    private readonly int[] order, ranks, displaced;
    private readonly bool[] isDisplaced;

    // Stands before the first and after the last operation of each machine.
    private readonly int nobody;

    public ShopSchedule(Shop shop)
    {
        this.shop = shop;
        nobody = shop.Nodes.Length;
        states = new State[nobody + 1];
        order = new int[nobody];
        ranks = new int[nobody];
        displaced = new int[nobody];
        isDisplaced = new bool[nobody + 1];
        Sequences = Array.ConvertAll(shop.Machines, machine => new int[machine.Length]);
        for (int node = 0; node < nobody; node++)
        {
            ref var state = ref states[node];
            state.Duration = shop.Nodes[node].Duration;
            state.Release = shop.Nodes[node].Release;
            state.FirstIn = shop.Predecessors[node].FirstOrDefault(new ShopArc(nobody, 0));
            state.FirstOut = shop.Successors[node].FirstOrDefault(new ShopArc(nobody, 0));
            int mostArcs = Math.Max(shop.Predecessors[node].Length, shop.Successors[node].Length);
            state.IsSimple = mostArcs <= 1 && node != shop.Sink;
        }
        states[nobody].Head = NoPath;
        states[nobody].Tail = NoPath;
    }

    /// <summary>The operations of each machine in their order.</summary>
    public int[][] Sequences { get; }

    public int Makespan => states[shop.Sink].Head;

    public long Work { get; private set; }

    public ref readonly State this[int node] => ref states[node];

    public void CopyHeadsTo(int[] times)
    {
        for (int node = 0; node < nobody; node++) times[node] = states[node].Head;
        Work += nobody / 8;
    }

    /// <summary>Sequences the machines as in an order of all nodes that the precedences allow.</summary>
    public void Load(int[] nodes)
    {
        int[] filled = new int[Sequences.Length];
        foreach (var (rank, node) in nodes.Index())
        {
            Place(node, rank);
            states[node].Previous = nobody;
            states[node].Next = nobody;
            int machine = shop.Nodes[node].Machine;
            if (machine >= 0) Sequences[machine][filled[machine]++] = node;
        }
        foreach (int[] sequence in Sequences) Link(sequence, 0, sequence.Length - 1);
        Update(0, nobody - 1);
    }

    /// <summary>Moves an operation to another position on its machine, unless that would close a cycle.</summary>
    public bool TryMove(int machine, int from, int to)
    {
        int[] sequence = Sequences[machine];
        int moved = sequence[from];
        int passed = sequence[to];
        int lowest = Math.Min(ranks[moved], ranks[passed]);
        int highest = Math.Max(ranks[moved], ranks[passed]);
        Shift(sequence, from, to);
        if (!TryReorder(moved, passed))
        {
            Shift(sequence, to, from);
            return false;
        }
        Update(lowest, highest);
        return true;
    }

    private void Shift(int[] sequence, int from, int to)
    {
        int moved = sequence[from];
        if (from < to) Array.Copy(sequence, from + 1, sequence, from, to - from);
        else Array.Copy(sequence, to, sequence, to + 1, from - to);
        sequence[to] = moved;
        Link(sequence, Math.Max(0, Math.Min(from, to) - 1), Math.Min(sequence.Length - 1, Math.Max(from, to) + 1));
    }

    private void Link(int[] sequence, int first, int last)
    {
        for (int position = first; position <= last; position++)
        {
            ref var state = ref states[sequence[position]];
            state.Position = position;
            state.Previous = position > 0 ? sequence[position - 1] : nobody;
            state.Next = position + 1 < sequence.Length ? sequence[position + 1] : nobody;
        }
    }

    /// <summary>
    /// Takes the moved node, and all that it drags along, past the other in the topological order. There is a cycle if
    /// it drags that one too.
    /// </summary>
    private bool TryReorder(int moved, int passed)
    {
        int first = ranks[moved];
        int last = ranks[passed];
        int step = Math.Sign(last - first);
        var arcs = step > 0 ? shop.Predecessors : shop.Successors;
        int count = 0;
        for (int rank = first; rank != last + step; rank += step)
        {
            int node = order[rank];
            bool isDragged = node == moved || isDisplaced[step > 0 ? states[node].Previous : states[node].Next];
            foreach (var arc in arcs[node]) isDragged |= isDisplaced[arc.Node];
            if (!isDragged) continue;
            isDisplaced[node] = true;
            displaced[count++] = node;
        }
        Work += Math.Abs(last - first);
        bool isAcyclic = !isDisplaced[passed];
        if (isAcyclic)
        {
            int free = first;
            for (int rank = first; rank != last + step; rank += step)
            {
                if (isDisplaced[order[rank]]) continue;
                Place(order[rank], free);
                free += step;
            }
            for (int i = 0; i < count; i++) Place(displaced[i], free + (i * step));
        }
        foreach (int node in displaced.AsSpan(0, count)) isDisplaced[node] = false;
        return isAcyclic;
    }

    private void Place(int node, int rank)
    {
        order[rank] = node;
        ranks[node] = rank;
    }

    private void Update(int lowest, int highest)
    {
        var all = states;
        foreach (int node in order.AsSpan(lowest))
        {
            ref var state = ref all[node];
            int head = state.IsSimple ? all[state.FirstIn.Node].Head + state.FirstIn.Lag : LongestInto(node);
            ref var previous = ref all[state.Previous];
            state.FixedHead = Larger(head, state.Release);
            state.Head = Larger(state.FixedHead, previous.Head + previous.Duration);
        }
        for (int rank = highest; rank >= 0; rank--)
        {
            int node = order[rank];
            ref var state = ref all[node];
            state.FixedTail = state.IsSimple ? all[state.FirstOut.Node].Tail + state.FirstOut.Lag : LongestOutOf(node);
            state.Tail = Larger(state.FixedTail, all[state.Next].Tail + state.Duration);
        }
        Work += (nobody - lowest + highest) / 2;
        Debug.Assert(all[shop.Sink].Tail == 0);
    }

    /// <summary>The maximum without a branch, which the processor could not predict.</summary>
    public static int Larger(int a, int b) => a - ((a - b) & ((a - b) >> 31));

    private int LongestInto(int node)
    {
        int head = NoPath;
        foreach (var (before, lag) in shop.Predecessors[node]) head = Larger(head, states[before].Head + lag);
        Work += shop.Predecessors[node].Length / 4;
        return head;
    }

    private int LongestOutOf(int node)
    {
        int tail = node == shop.Sink ? 0 : NoPath;
        foreach (var (after, lag) in shop.Successors[node]) tail = Larger(tail, states[after].Tail + lag);
        Work += shop.Successors[node].Length / 4;
        return tail;
    }

    /// <summary>What is known of a node. Its tail counts from its start.</summary>
    public struct State
    {
        public int Head, Tail;

        /// <summary>The head and the tail by way of the fixed arcs alone.</summary>
        public int FixedHead, FixedTail;

        /// <summary>Its neighbours and its place on its machine.</summary>
        public int Previous, Next, Position;
        public int Duration, Release;
        public ShopArc FirstIn, FirstOut;

        /// <summary>Whether those two are all its fixed arcs.</summary>
        public bool IsSimple;
    }
}
