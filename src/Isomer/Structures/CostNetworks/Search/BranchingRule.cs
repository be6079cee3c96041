using Isomer.Collections;

namespace Isomer.Structures.CostNetworks;

/// <summary>A choice of the search: the variable's value lies from Low to High, or else outside that range.</summary>
internal readonly record struct Branch(int Variable, int Low, int High, bool IsInside = true)
{
    public static Branch operator !(Branch branch) => branch with { IsInside = !branch.IsInside };

    public bool Admits(int value) => (value >= Low && value <= High) == IsInside;
}

/// <summary>
/// Branches on the variable of the last conflict (Lecoutre et al. 2009), or else on the one with the fewest values for
/// the weight of its functions, which grows with the failures that they cause (Boussemart et al. 2004).
/// </summary>
internal sealed class BranchingRule(LocalConsistency consistency)
{
    private readonly ShiftedNetwork network = consistency.Network;
    private Vec<long> weights = new();
    private int lastConflict = -1;

    /// <summary>Hears whether a branch on a variable survived propagation.</summary>
    public void OnBranched(int variable, bool consistent)
    {
        weights.GrowTo(network.ArcCount / 2, 1);
        if (consistent) return;
        lastConflict = variable;
        int blamed = consistency.LastArc;
        if (blamed >= 0 && blamed < network.ArcCount) weights[blamed / 2]++;
    }

    /// <summary>
    /// The first branch, which holds the best supported value: that value alone, or its half of a large domain.
    /// </summary>
    public Branch Choose()
    {
        int x = lastConflict >= 0 && network.IsFree(lastConflict) ? lastConflict : MostConstrained();
        int value = consistency.Preferred(x);
        if (network.Size(x) <= consistency.Tuning.SoftValuesUnsplit) return new Branch(x, value, value);
        int low = value;
        int high = value;
        foreach (int other in network.Values(x))
        {
            low = Math.Min(low, other);
            high = Math.Max(high, other);
        }
        int middle = (low + high) / 2;
        return new Branch(x, low, middle, IsInside: value <= middle);
    }

    private int MostConstrained()
    {
        weights.GrowTo(network.ArcCount / 2, 1);
        lastConflict = -1;
        int best = 0;
        double bestScore = 0.0;
        foreach (int x in network.Free)
        {
            long weight = 1;
            var arcs = network.ArcsOf(x);
            foreach (int arc in arcs) weight += weights[arc / 2];
            network.Steps += arcs.Length + 2;
            double score = (double)weight / network.Size(x);
            bool winsTie = score == bestScore && network.Dearest(x) > network.Dearest(best);
            if (score > bestScore || winsTie)
            {
                best = x;
                bestScore = score;
            }
        }
        return best;
    }
}
