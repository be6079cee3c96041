using Isomer.Collections;
using static Isomer.Search.ShopSchedule;

namespace Isomer.Search;

/// <summary>
/// Tabu search on a critical path. A move takes an operation of a block to either end of it, or one from an end inside
/// (N7 of Zhang, Li, Guan and Rao 2007), and is judged by the paths through the operations that it shifts (Balas and
/// Vazacopoulos 1998). It may not soon restore the order of a pair that an earlier move has reversed.
/// </summary>
internal sealed class ShopTabuSearch
{
    private readonly Shop shop;
    private readonly ShopSchedule schedule;
    private readonly SplitMix random;
    private readonly int shortestTenure;

    // For each operation and each other on its machine, the step until which it may not be put before that.
    private readonly long[][] tabuUntil;
    private readonly int[] slots;
    private long step, work;
    private int aspiration;
    private Choice best, fallback;

    public ShopTabuSearch(Shop shop, ShopSchedule schedule, SplitMix random, Tuning tuning)
    {
        this.shop = shop;
        this.schedule = schedule;
        this.random = random;
        shortestTenure = tuning.ShopTenure;
        tabuUntil = Array.ConvertAll(
            shop.Nodes, node => new long[node.Machine < 0 ? 0 : shop.Machines[node.Machine].Length]);
        slots = new int[shop.Nodes.Length];
        foreach (var (slot, node) in shop.Machines.SelectMany(machine => machine.Index())) slots[node] = slot;
    }

    public long Work => work;

    /// <summary>Lets all moves be made again.</summary>
    public void Forget() => step += 2 * shortestTenure;

    /// <summary>
    /// Makes the best move that is allowed or promises to beat a makespan; false if there is no move.
    /// </summary>
    public bool TryStep(int makespanToBeat)
    {
        step++;
        aspiration = makespanToBeat;
        best = new Choice { Estimate = int.MaxValue };
        fallback = default;
        WalkCriticalPath();
        if (fallback.Ties == 0) return false;
        var (machine, from, to) = best.Ties > 0 ? best.Move : fallback.Move;
        int[] sequence = schedule.Sequences[machine];
        int moved = sequence[from];
        long until = step + shortestTenure + random.Below(shortestTenure + 1);

        // A move that would close a cycle is forbidden in place of its reverse.
        bool isMade = schedule.TryMove(machine, from, to);
        for (int position = Math.Min(from, to); position <= Math.Max(from, to); position++)
        {
            if (isMade == from < to) tabuUntil[moved][slots[sequence[position]]] = until;
            else tabuUntil[sequence[position]][slots[moved]] = until;
        }
        return true;
    }

    /// <summary>Goes back from the sink, at random where several arcs are critical, and considers each block.</summary>
    private void WalkCriticalPath()
    {
        bool isLast = true;
        int blockEnd = shop.Sink;
        for (int node = shop.Sink; node >= 0;)
        {
            work += 2;
            ref readonly var state = ref schedule[node];
            ref readonly var previous = ref schedule[state.Previous];
            bool followsOnMachine = previous.Head + previous.Duration == state.Head;
            if (followsOnMachine && (state.FixedHead < state.Head || random.NextBool()))
            {
                node = state.Previous;
                continue;
            }
            int before = CriticalPredecessorOf(node);
            int machine = shop.Nodes[node].Machine;
            if (node != blockEnd)
                ConsiderBlock(machine, state.Position, schedule[blockEnd].Position, before < 0, isLast);
            isLast &= machine < 0;
            node = before;
            blockEnd = before;
        }
    }

    private int CriticalPredecessorOf(int node)
    {
        int chosen = -1;
        int ties = 0;
        foreach (var (before, lag) in shop.Predecessors[node])
        {
            if (schedule[before].Head + lag != schedule[node].Head) continue;
            ties++;
            if (ties == 1 || random.Below(ties) == 0) chosen = before;
        }
        return chosen;
    }

    private void ConsiderBlock(int machine, int first, int last, bool isFirst, bool isLast)
    {
        // At an end of the path, another operation in the outermost place helps only if it has more room there.
        int[] sequence = schedule.Sequences[machine];
        bool opensFront = !isFirst;
        bool opensBack = !isLast;
        ref readonly var final = ref schedule[sequence[last]];
        for (int position = first; position <= last && !(opensFront && opensBack); position++)
        {
            ref readonly var state = ref schedule[sequence[position]];
            opensFront |= state.FixedHead < schedule[sequence[first]].Head;
            opensBack |= state.FixedTail - state.Duration < final.Tail - final.Duration;
        }
        if (!opensFront && !opensBack) return;

        Consider(machine, first, last);
        if (last > first + 1) Consider(machine, last, first);
        for (int inner = first + 1; inner < last; inner++)
        {
            if (opensFront) Consider(machine, inner, first);
            if (opensFront && inner > first + 1) Consider(machine, first, inner);
            if (opensBack) Consider(machine, inner, last);
            if (opensBack && inner < last - 1) Consider(machine, last, inner);
        }
    }

    private void Consider(int machine, int from, int to)
    {
        int[] sequence = schedule.Sequences[machine];
        work++;
        if (Math.Abs(from - to) > 1 && MayCloseCycle(sequence, from, to)) return;
        fallback.Offer((machine, from, to), random);
        int estimate = from < to ? EstimateLater(sequence, from, to) : EstimateEarlier(sequence, from, to);
        work += 2 + (Math.Abs(from - to) / 2);
        if (estimate > best.Estimate || (estimate >= aspiration && IsTabu(sequence, from, to))) return;
        if (estimate < best.Estimate) best = new Choice { Estimate = estimate };
        best.Offer((machine, from, to), random);
    }

    /// <summary>Whether the heads or tails leave room for a path between the two by way of a fixed arc.</summary>
    private bool MayCloseCycle(int[] sequence, int from, int to)
    {
        ref readonly var moved = ref schedule[sequence[from]];
        ref readonly var passed = ref schedule[sequence[to]];
        return from < to
            ? passed.Tail < moved.FixedTail - moved.Duration
            : passed.Head + passed.Duration < moved.FixedHead;
    }

    private bool IsTabu(int[] sequence, int from, int to)
    {
        int moved = sequence[from];
        for (int position = from + 1; position <= to; position++)
            if (tabuUntil[sequence[position]][slots[moved]] > step) return true;
        for (int position = to; position < from; position++)
            if (tabuUntil[moved][slots[sequence[position]]] > step) return true;
        return false;
    }

    /// <summary>
    /// The longest path through the shifted operations if one moves later. Each such path leaves them by a fixed arc or
    /// after the last, so one pass forward finds it.
    /// </summary>
    private int EstimateLater(int[] sequence, int from, int to)
    {
        ref readonly var moved = ref schedule[sequence[from]];
        int free = schedule[moved.Previous].Head + schedule[moved.Previous].Duration;
        int longest = NoPath;
        foreach (int node in sequence.AsSpan(from + 1, to - from))
        {
            ref readonly var state = ref schedule[node];
            int head = Larger(free, state.FixedHead);
            longest = Larger(longest, head + state.FixedTail);
            free = head + state.Duration;
        }
        int tail = Larger(moved.FixedTail, moved.Duration + schedule[schedule[sequence[to]].Next].Tail);
        return Larger(longest, Larger(free, moved.FixedHead) + tail);
    }

    private int EstimateEarlier(int[] sequence, int from, int to)
    {
        ref readonly var moved = ref schedule[sequence[from]];
        ref readonly var previous = ref schedule[schedule[sequence[to]].Previous];
        int head = Larger(previous.Head + previous.Duration, moved.FixedHead);
        int longest = head + moved.FixedTail;
        int free = head + moved.Duration;
        foreach (int node in sequence.AsSpan(to, from - to))
        {
            ref readonly var state = ref schedule[node];
            head = Larger(free, state.FixedHead);
            longest = Larger(longest, head + state.FixedTail);
            free = head + state.Duration;
        }
        return Larger(longest, free + schedule[moved.Next].Tail);
    }

    /// <summary>One of the moves offered so far, each being as likely.</summary>
    private struct Choice
    {
        public (int Machine, int From, int To) Move;
        public int Estimate, Ties;

        public void Offer((int, int, int) move, SplitMix random)
        {
            Ties++;
            if (random.Below(Ties) == 0) Move = move;
        }
    }
}
