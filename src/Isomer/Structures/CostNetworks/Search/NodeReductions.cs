using System.Diagnostics;

namespace Isomer.Structures.CostNetworks;

/// <summary>
/// Simplifies a search node in ways that keep a best assignment but not all: it eliminates variables with at most two
/// neighbours (Larrosa 2000) and dominated values (dead-end elimination; de Givry, Prestwich and O'Sullivan 2013).
/// </summary>
/// <param name="consistency">That of the network.</param>
/// <param name="subproblems">The variables that these depend on are left alone.</param>
internal sealed class NodeReductions(LocalConsistency consistency, ISubproblems? subproblems)
{
    private readonly ShiftedNetwork network = consistency.Network;

    /// <summary>Propagates and reduces; false if nothing below the top is left.</summary>
    /// <param name="thoroughly">
    /// Whether all values are tested for dominance until none goes, or each variable's dearest once.
    /// </param>
    public bool Apply(bool thoroughly)
    {
        if (!consistency.Propagate() || !EliminateVariables()) return false;
        while (RemoveDeadEnds(thoroughly))
        {
            if (!consistency.Propagate() || !EliminateVariables()) return false;
            if (!thoroughly) break;
        }
        return true;
    }

    /// <summary>Reads off the best assignment, once no variable is free.</summary>
    public void Complete(int[] values)
    {
        Debug.Assert(network.Free.IsEmpty);
        foreach (int x in network.Retired)
        {
            long least = long.MaxValue;
            foreach (int value in network.Values(x))
            {
                long cost = network.Unary(x, value);
                foreach (long number in network.Size(x) > 1 ? network.ArcsOf(x) : [])
                {
                    ref readonly var arc = ref network.ArcAt(number);
                    cost += network.Cost(arc, value, values[arc.To]);
                }
                if (cost < least)
                {
                    least = cost;
                    values[x] = value;
                }
            }
        }
    }

    private bool IsShared(int x) => subproblems?.DependOn(x) == true;

    private bool EliminateVariables()
    {
        for (bool again = true; again;)
        {
            again = false;
            network.Steps += network.Free.Length;
            for (int i = network.Free.Length - 1; i >= 0; i = Math.Min(i, network.Free.Length) - 1)
            {
                int x = network.Free[i];
                if (IsShared(x)) continue;
                switch (network.ArcsOf(x))
                {
                    case []:
                        network.Retire(x);
                        continue;
                    case [var only]:
                        if (!EliminateLeaf(x, network.ArcAt(only ^ 1))) return false;
                        break;
                    case [var first, var second] when IsSmall(x, network.ArcAt(first).To, network.ArcAt(second).To):
                        if (!EliminateLink(x, network.ArcAt(first ^ 1), network.ArcAt(second ^ 1))) return false;
                        break;
                    default: continue;
                }
                if (!consistency.Propagate()) return false;
                again = true;
            }
        }
        return true;
    }

    private bool IsSmall(int x, int y, int z)
    {
        long steps = (long)network.Size(x) * network.Size(y) * network.Size(z);
        long cells = (long)network.Width(y) * network.Width(z);
        return steps <= consistency.Tuning.NodeEliminationSteps && cells <= consistency.Tuning.NodeEliminationCells;
    }

    private bool EliminateLeaf(int x, Arc toLeaf)
    {
        network.Retire(x);
        foreach (int value in network.Values(toLeaf.From))
        {
            long least = network.Cheapest(toLeaf, value, full: true, out _);
            network.Charge(toLeaf.From, value, Math.Min(least, consistency.Top));
        }
        return consistency.Reconsider(toLeaf.From);
    }

    /// <summary>
    /// Joins the two neighbours of a variable by a new function, which takes in the one that they had.
    /// </summary>
    private bool EliminateLink(int x, Arc fromY, Arc fromZ)
    {
        int y = fromY.From;
        int z = fromZ.From;
        int direct = -1;
        foreach (int arc in network.ArcsOf(y))
            if (network.ArcAt(arc).To == z) direct = arc;
        network.Retire(x);
        if (direct >= 0) network.Disconnect(direct);
        int joined = network.Connect(y, z);
        network.Steps += (network.Size(x) + 2) * network.Size(y) * network.Size(z);
        foreach (int b in network.Values(y))
        {
            foreach (int c in network.Values(z))
            {
                long least = long.MaxValue;
                foreach (int a in network.Values(x))
                {
                    long cost = network.Unary(x, a) + network.Cost(fromY, b, a) + network.Cost(fromZ, c, a);
                    least = Math.Min(least, cost);
                }
                if (direct >= 0) least += network.Cost(network.ArcAt(direct), b, c);
                network.SetEntry(joined, b, c, least < consistency.Top ? least : CostNetwork.Forbidden);
            }
        }
        return consistency.Reconsider(y) && consistency.Reconsider(z);
    }

    private bool RemoveDeadEnds(bool thoroughly)
    {
        bool removed = false;
        foreach (int x in network.Free)
        {
            if (IsShared(x)) continue;
            int best = consistency.Preferred(x);
            int dearest = best;
            var values = network.Values(x);
            network.Steps += values.Length;
            for (int i = values.Length - 1; i >= 0; i--)
            {
                int value = values[i];
                if (thoroughly) removed |= RemoveIfDominated(x, value, best);
                else if (dearest == best || network.Unary(x, value) > network.Unary(x, dearest)) dearest = value;
            }
            removed |= RemoveIfDominated(x, dearest, best);
        }
        return removed;
    }

    /// <summary>
    /// Removes a value if one of zero unary cost is at least as good beside any values of the neighbours.
    /// </summary>
    private bool RemoveIfDominated(int x, int value, int substitute)
    {
        if (value == substitute) return false;
        Debug.Assert(network.Unary(x, substitute) == 0);
        long lead = network.Unary(x, value);
        long room = consistency.Top - network.Bound - lead;
        foreach (long number in network.ArcsOf(x))
        {
            ref readonly var arc = ref network.ArcAt(number);
            long loss = 0;
            network.Steps += 2 * network.Size(arc.To);
            foreach (int partner in network.Values(arc.To))
            {
                long own = network.Cost(arc, value, partner);
                if (own + network.Unary(arc.To, partner) < room)
                    loss = Math.Max(loss, network.Cost(arc, substitute, partner) - own);
            }
            lead -= loss;
            if (lead < 0) return false;
        }
        return consistency.Exclude(x, value);
    }
}
