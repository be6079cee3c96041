using System.Diagnostics;
using Isomer.Collections;

namespace Isomer.Structures.CostNetworks;

/// <summary>
/// Keeps a network node consistent and at one level of soft arc consistency (Cooper and Schiex 2004, Larrosa and Schiex
/// 2003, de Givry et al. 2005). This part decides what to revise. A method that returns false has found that no
/// assignment stays below <see cref="Top"/>, and the network must then be taken back to an earlier fixpoint.
/// </summary>
internal sealed partial class LocalConsistency
{
    /// <summary>About what each function adds to the building of one, beside what its network counts.</summary>
    public const long WorkToLoadFunction = 150;

    private readonly ShiftedNetwork network;
    private readonly SoftConsistency level;
    private readonly int[][] neighbours;
    private readonly int[] order, rank, preferred;
    private readonly long ceiling;

    // By rank, the variables that are down to one value; lost a value; have fewer values of zero cost; may have no
    // fully supported value; and may have no value of zero cost at all.
    private readonly RankQueue fixedOnes, shrunk, raised, doubted, unsettled;

    public LocalConsistency(CostNetwork costs, SoftConsistency level, SoftOrder orderKind, Tuning tuning,
        ShiftedNetwork? spare = null)
    {
        Debug.Assert(level > SoftConsistency.Off);
        this.level = level;
        Tuning = tuning;
        ceiling = costs.Ceiling();
        long finestScale = level == SoftConsistency.Vac ? tuning.VacScale : 1;
        network = new ShiftedNetwork(costs, Math.Clamp(CostNetwork.LargestTotal / ceiling, 1, finestScale), spare);
        neighbours = costs.Neighbours();
        order = VariableOrders.Of(neighbours, orderKind, tuning);
        int count = order.Length;
        rank = new int[count];
        preferred = new int[count];
        for (int i = 0; i < count; i++) rank[order[i]] = i;
        fixedOnes = new RankQueue(count);
        shrunk = new RankQueue(count);
        raised = new RankQueue(count);
        doubted = new RankQueue(count);
        unsettled = new RankQueue(count);
        gains = new (int, long)[costs.Sizes.DefaultIfEmpty().Max()];
        supports.GrowTo(network.CellCount, 0);
        Limit(ceiling);
    }

    public ShiftedNetwork Network => network;

    public Tuning Tuning { get; }

    public ReadOnlySpan<int> Order => order;

    /// <summary>The scaled cost from which assignments are of no interest.</summary>
    public long Top { get; private set; }

    /// <summary>The arc that last moved cost or removed a value, and so takes the blame for a failure; or -1.</summary>
    public int LastArc { get; private set; }

    /// <summary>Hears of each value that is about to be removed for its cost.</summary>
    public Action<int, int>? OnPrune { get; set; }

    private bool IsDirectional => level != SoftConsistency.Ac;

    /// <summary>Looks only for assignments that cost less than this.</summary>
    public void Limit(long wholeCost) => Top = ThresholdOf(wholeCost);

    /// <summary>The least scaled bound that proves every assignment to cost this much, or to be forbidden.</summary>
    public long ThresholdOf(long wholeCost) => ((Math.Clamp(wholeCost, 0, ceiling) - 1) * network.Scale) + 1;

    /// <summary>
    /// A value of zero cost, if the last propagation ended here; under EDAC, one that is supported on all sides.
    /// </summary>
    public int Preferred(int x)
    {
        if (network.Unary(x, preferred[x]) != 0) preferred[x] = network.Normalise(x);
        return preferred[x];
    }

    /// <summary>Reaches the first fixpoint.</summary>
    public bool Establish(CancellationToken cancellation = default)
    {
        if (!PruneAll() || !ReviseAll(level == SoftConsistency.Fdac2)) return Fail();
        if (level != SoftConsistency.Vac) return true;
        new VirtualArcConsistency(network, Tuning).Raise(Top, cancellation);
        return (PruneAll() && ReviseAll(alongShortestPaths: false)) || Fail();
    }

    /// <summary>Removes a remaining value by someone else's choice.</summary>
    public bool Exclude(int x, int value)
    {
        Debug.Assert(network.Contains(x, value));
        LastArc = -1;
        Remove(x, value);
        return network.Size(x) > 0 || Fail();
    }

    /// <summary>Hears that someone else has raised unary costs of a variable, or given it a new function.</summary>
    public bool Reconsider(int x)
    {
        supports.GrowTo(network.CellCount, 0);
        shrunk.Add(rank[x]);
        raised.Add(rank[x]);
        return Settle(x) || Fail();
    }

    public bool Propagate()
    {
        long prunedAt = -1;

        // Hard constraints can feed the bound in steps as small as one unit, so the revisions are limited.
        for (long left = (long)Tuning.SoftRevisionsPerVariable * order.Length; ; left--)
        {
            bool consistent;
            if (unsettled.TryTake(out int next)) consistent = Settle(order[next]);
            else if (fixedOnes.TryTake(out next)) consistent = Condition(order[next]);
            else if (prunedAt != network.Bound) consistent = PruneAllAtBound();
            else if (left < 0) break;
            else if (raised.TryTake(out next)) consistent = ReviseEarlier(order[next]);
            else if (shrunk.TryTake(out next)) consistent = ReviseLater(order[next]);
            else if (doubted.TryTake(out next)) consistent = FindSupportedValue(order[next]);
            else break;
            if (!consistent) return Fail();
        }
        return true;

        bool PruneAllAtBound()
        {
            prunedAt = network.Bound;
            return PruneAll();
        }
    }

    private bool ReviseAll(bool alongShortestPaths)
    {
        foreach (int x in network.Free)
        {
            if (!Reconsider(x)) return false;
            if (network.Size(x) == 1) fixedOnes.Add(rank[x]);
        }
        return (!alongShortestPaths || ReviseShortestPaths()) && Propagate();
    }

    private bool ReviseShortestPaths()
    {
        int[] distances = VariableOrders.Distances(neighbours, order);
        foreach (int x in order.Reverse().OrderBy(x => -distances[x]))
        {
            foreach (int arc in network.ArcsOf(x))
                if (distances[network.ArcAt(arc).To] < distances[x] && !FindFullSupports(arc ^ 1)) return false;
        }
        return true;
    }

    private bool Fail()
    {
        foreach (var queue in (ReadOnlySpan<RankQueue>)[fixedOnes, shrunk, raised, doubted, unsettled]) queue.Clear();
        return false;
    }

    /// <summary>Hands the functions of a variable with one value to its neighbours as unary costs.</summary>
    private bool Condition(int x)
    {
        if (!network.IsFree(x) || network.Size(x) > 1) return true;
        foreach (int arc in network.ArcsOf(x))
            if (!FindSupports(arc ^ 1)) return false;
        network.Retire(x);
        return true;
    }

    private bool ReviseEarlier(int x)
    {
        if (!IsDirectional || !network.IsFree(x)) return true;
        bool isExistential = level >= SoftConsistency.Edac;
        if (isExistential) doubted.Add(rank[x]);
        foreach (int arc in network.ArcsOf(x))
        {
            int other = rank[network.ArcAt(arc).To];
            if (other < rank[x] && !FindFullSupports(arc ^ 1)) return false;
            if (other > rank[x] && isExistential) doubted.Add(other);
        }
        return true;
    }

    private bool ReviseLater(int x)
    {
        if (level == SoftConsistency.Dac || !network.IsFree(x)) return true;
        foreach (int arc in network.ArcsOf(x))
            if ((!IsDirectional || rank[network.ArcAt(arc).To] > rank[x]) && !FindSupports(arc ^ 1)) return false;
        return true;
    }

    /// <summary>
    /// If no value is fully supported on all sides, gathers the neighbours' costs, which then raises the bound.
    /// </summary>
    private bool FindSupportedValue(int x)
    {
        if (!network.IsFree(x) || IsSupported(x, preferred[x])) return true;
        foreach (int value in network.Values(x))
        {
            if (value == preferred[x] || !IsSupported(x, value)) continue;
            preferred[x] = value;
            return true;
        }
        foreach (int arc in network.ArcsOf(x))
            if (!FindFullSupports(arc)) return false;
        raised.Add(rank[x]);
        return true;
    }

    /// <summary>Node consistency: removes the values whose unary cost takes the bound to the top.</summary>
    private bool PruneAll()
    {
        long room = Top - network.Bound;
        if (room <= 0) return false;
        network.Steps += network.Free.Length;
        foreach (int x in network.Free)
        {
            if (network.Dearest(x) < room) continue;
            long dearest = 0;
            var values = network.Values(x);
            network.Steps += values.Length;
            for (int i = values.Length - 1; i >= 0; i--)
            {
                long cost = network.Unary(x, values[i]);
                if (cost >= room) Prune(x, values[i]);
                else dearest = Math.Max(dearest, cost);
            }
            if (network.Size(x) == 0) return false;
            network.SetDearest(x, dearest);
        }
        return true;
    }

    private bool Settle(int x)
    {
        if (network.Size(x) == 0) return false;
        Preferred(x);
        return network.Bound < Top;
    }

    private void Prune(int x, int value)
    {
        OnPrune?.Invoke(x, value);
        Remove(x, value);
    }

    private void Remove(int x, int value)
    {
        if (network.Unary(x, value) == 0)
        {
            raised.Add(rank[x]);
            unsettled.Add(rank[x]);
        }
        shrunk.Add(rank[x]);
        network.Remove(x, value);
        if (network.Size(x) == 1) fixedOnes.Add(rank[x]);
    }
}
