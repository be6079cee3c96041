using Isomer.Search;

namespace Isomer.Structures.CostNetworks;

/// <summary>Passes solutions between the incumbent and one worker on the core of a model's network.</summary>
internal sealed class SolutionExchange(SearchContext context, RecoveredNetwork recovered, ReducedNetwork reduced)
{
    private readonly Incumbent incumbent = context.Incumbent;
    private long[]? lastSeen;

    public long Work { get; private set; }

    /// <summary>The network's cost in the best assignment that the worker has offered.</summary>
    public long LastOffered { get; private set; } = CostNetwork.Forbidden;

    /// <summary>Whether the domain of a sum in the objective, unknown to the network, has ruled that out.</summary>
    public bool IsOverruled { get; private set; }

    /// <summary>The network's cost from which an assignment is no better solution.</summary>
    public long Top
    {
        get
        {
            var total = recovered.Total;
            long toBeat = context.Model.Max(total).Value + 1;
            if (incumbent.Cost is { } cost)
            {
                // The cost is the total times a positive factor, and an offset.
                var goal = context.Model.Objective!.Cost;
                var (whole, rest) = Int128.DivRem((Int128)cost - goal.Offset, Math.Abs(goal.Scale));
                toBeat = (long)Int128.Clamp(whole + (rest > 0 ? 1 : 0), context.Model.Min(total).Value, toBeat);
            }
            return Math.Min(CostNetwork.Forbidden, toBeat - recovered.Offset);
        }
    }

    /// <summary>The core's values in the best solution, if that is new and someone else's.</summary>
    public int[]? Receive()
    {
        if (incumbent.Solution is not { } solution || solution == lastSeen) return null;
        lastSeen = solution;
        Work += recovered.Network.Functions.Length;
        return reduced.Restrict(recovered.AssignmentIn(solution));
    }

    /// <summary>Whether an assignment of this cost, with the constant, is worth offering.</summary>
    public bool Wants(long cost) => cost < Math.Min(Top, LastOffered);

    public void Offer(int[] core, long cost)
    {
        LastOffered = cost;
        Work += context.Model.Domains.Length;
        long[]? solution = recovered.Expand(reduced.Extend(core), context.Model);
        IsOverruled = solution is null;
        if (solution is not null && incumbent.Offer(solution)) lastSeen = solution;
    }
}
