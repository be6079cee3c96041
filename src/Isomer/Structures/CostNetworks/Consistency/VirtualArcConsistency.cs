using Isomer.Collections;

namespace Isomer.Structures.CostNetworks;

/// <summary>
/// Raises the bound by virtual arc consistency (Cooper et al. 2010). Plain arc consistency runs on the values and pairs
/// that cost less than a threshold. If it empties a domain, the deletions are traced back to the costs behind them, and
/// as much of those as the trace allows is moved forward into the bound.
/// </summary>
internal sealed class VirtualArcConsistency(ShiftedNetwork network, Tuning tuning)
{
    private const int Alive = -2, OwnCost = -1;
    private const long MostRequests = 1 << 20;

    // For each value, the arc on which it lost its support, and how many quanta of cost it has to pass on.
    private readonly int[] killers = new int[network.SlotCount];
    private readonly long[] requests = new long[network.SlotCount];

    // Beside each offset, the last support of its value, and the quanta that the value has to extend into that arc.
    private readonly int[] supports = new int[network.CellCount];
    private readonly long[] extensions = new long[network.CellCount];

    private readonly int[] survivors = new int[network.VariableCount];
    private readonly bool[] isPending = new bool[network.VariableCount];
    private readonly Queue<int> pending = [];
    private Vec<(int Variable, int Value)> deletions = new();

    public void Raise(long top, CancellationToken cancellation)
    {
        long end = network.Steps + Math.Min(tuning.VacPasses * (long)network.CellCount, tuning.VacSteps);
        long threshold = 1;
        foreach (int x in network.Free) threshold = Math.Max(threshold, network.Dearest(x));
        int smallGains = 0;
        while (threshold > 0 && network.Bound < top && network.Steps < end && !cancellation.IsCancellationRequested)
        {
            int emptied = FindWipeOut(threshold);
            long quantum = emptied < 0 ? 0 : Trace(emptied, threshold, top - network.Bound);
            if (quantum > 0)
            {
                Move(quantum);
                network.Normalise(emptied);
                if (quantum * tuning.VacSmallGains < network.Scale) smallGains++;
                if (smallGains < tuning.VacSmallGains) continue;
            }
            threshold /= 2;
            smallGains = 0;
        }
    }

    /// <summary>The variable whose domain empties, or -1.</summary>
    private int FindWipeOut(long threshold)
    {
        deletions.Clear();
        pending.Clear();
        Array.Clear(isPending);
        network.Steps += (2 * network.SlotCount) + (8 * network.VariableCount);
        foreach (int x in network.Free)
        {
            survivors[x] = network.Size(x);
            killers.AsSpan(network.Slot(x, 0), network.Width(x)).Fill(OwnCost);
            foreach (int value in network.Values(x))
            {
                killers[network.Slot(x, value)] = Alive;
                if (network.Unary(x, value) >= threshold) Delete(x, value, OwnCost);
            }
            Enqueue(x);
        }
        while (pending.TryDequeue(out int x))
        {
            isPending[x] = false;
            foreach (int number in network.ArcsOf(x))
            {
                ref readonly var arc = ref network.ArcAt(number ^ 1);
                network.Steps += (2 * network.Size(arc.From)) + 8;
                foreach (int value in network.Values(arc.From))
                {
                    if (IsAlive(arc.From, value) && !HasSupport(arc, value, threshold))
                        Delete(arc.From, value, number ^ 1);
                }
                if (survivors[arc.From] == 0) return arc.From;
            }
        }
        return -1;
    }

    private bool HasSupport(in Arc arc, int value, long threshold)
    {
        ref int support = ref supports[arc.Offsets + value];
        if (IsAlive(arc.To, support) && network.Cost(arc, value, support) < threshold) return true;
        network.Steps += network.Size(arc.To);
        foreach (int partner in network.Values(arc.To))
        {
            if (!IsAlive(arc.To, partner) || network.Cost(arc, value, partner) >= threshold) continue;
            support = partner;
            return true;
        }
        return false;
    }

    private bool IsAlive(int x, int value) => killers[network.Slot(x, value)] == Alive;

    private void Delete(int x, int value, int killer)
    {
        killers[network.Slot(x, value)] = killer;
        survivors[x]--;
        deletions.Add((x, value));
        Enqueue(x);
    }

    private void Enqueue(int x)
    {
        if (!isPending[x]) pending.Enqueue(x);
        isPending[x] = true;
    }

    /// <summary>
    /// Counts the quanta that each cost must supply for one to reach the bound, and returns how large they can be.
    /// </summary>
    private long Trace(int emptied, long threshold, long quantum)
    {
        Array.Clear(requests);
        Array.Clear(extensions);
        network.Steps += network.CellCount / 4;
        foreach (int value in network.Values(emptied)) requests[network.Slot(emptied, value)] = 1;
        for (int i = deletions.Count - 1; i >= 0; i--)
        {
            var (x, value) = deletions[i];
            long wanted = requests[network.Slot(x, value)];
            int killer = killers[network.Slot(x, value)];
            if (wanted == 0) continue;
            if (wanted > MostRequests) return 0;
            long available = killer == OwnCost ? network.Unary(x, value) : CostNetwork.LargestTotal;
            quantum = Math.Min(quantum, available / wanted);
            if (killer == OwnCost) continue;
            ref readonly var arc = ref network.ArcAt(killer);
            network.Steps += 2 * network.Size(arc.To);
            foreach (int partner in network.Values(arc.To))
            {
                int slot = network.Slot(arc.To, partner);
                ref long extension = ref extensions[arc.ToOffsets + partner];
                long cost = network.Cost(arc, value, partner);
                if (cost >= threshold)
                {
                    // Both values of a pair may draw on its cost.
                    long wantedByPartner = killers[slot] == (killer ^ 1) ? requests[slot] : 0;
                    quantum = Math.Min(quantum, cost / (wanted + wantedByPartner));
                }
                else if (wanted > extension)
                {
                    requests[slot] += wanted - extension;
                    extension = wanted;
                }
            }
        }
        return quantum;
    }

    private void Move(long quantum)
    {
        foreach (var (x, value) in deletions.Span)
        {
            int slot = network.Slot(x, value);
            if (requests[slot] == 0) continue;
            if (killers[slot] != OwnCost) network.Shift(network.ArcAt(killers[slot]), value, quantum * requests[slot]);
            foreach (long number in network.ArcsOf(x))
            {
                ref readonly var arc = ref network.ArcAt(number);
                long extension = extensions[arc.Offsets + value];
                if (extension > 0) network.Shift(arc, value, -quantum * extension);
            }
        }
    }
}
