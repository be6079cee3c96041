using Isomer.Collections;

namespace Isomer.Structures.CostNetworks;

/// <summary>
/// Variable neighbourhood search guided by a tree decomposition (Fontaine, Loudni and Boizumault 2011; Ouali et al.
/// 2017). A descent frees ever more variables and searches them by branch and bound, until that runs out of its budget
/// too often. Most descents start from the best assignment with one region shaken. What they reach is crossed with the
/// best, and so are the proposals of message passing.
/// </summary>
internal sealed class VariableNeighbourhoodSearch : IHeuristic
{
    private const int SweepsOfProposal = 5, SlidesAfterShaking = 3, SeedsCompared = 3;

    // What a gain leaves of the size of the neighbourhoods, and what a search in vain adds to it.
    private const double Shrinkage = 0.7, Growth = 0.1;

    private readonly CostNetwork network;
    private readonly BestAssignment best;
    private readonly Tuning tuning;
    private readonly SplitMix random;
    private readonly Incidence incidence;
    private readonly ClusterNeighbourhoods neighbourhoods;
    private readonly NeighbourhoodMoves moves;
    private readonly MessagePassing? messages;
    private readonly int[] all;
    private Descent? descent;
    private long crossoverWork, descents;

    public VariableNeighbourhoodSearch(CostNetwork network, BestAssignment best, Tuning tuning, SplitMix random)
    {
        this.network = network;
        this.best = best;
        this.tuning = tuning;
        this.random = random;
        incidence = new Incidence(network);
        neighbourhoods = new ClusterNeighbourhoods(network, tuning, random);
        moves = new NeighbourhoodMoves(incidence, tuning, random);
        all = [.. Enumerable.Range(0, network.Sizes.Length)];
        if (tuning.MessagePassingShare > 0 && network.IsBinary() && network.CellsWithSharedCosts() > 0)
            messages = new MessagePassing(network, tuning, random);
    }

    public long Moves { get; private set; }

    public long Work => crossoverWork + neighbourhoods.Work + moves.Work + (messages?.Work ?? 0);

    public void Run(long budget)
    {
        for (long end = Work + budget; Work < end;)
        {
            if (messages is not null && IsDue(messages)) Propose(messages);
            else if (descent is null) descent = StartDescent();
            else if (!Continue(descent)) descent = null;
        }
    }

    private void Offer(int[] values) => crossoverWork += PartitionCrossover.Improve(network, best, values);

    private bool IsDue(MessagePassing passing) =>
        passing.Sweeps < tuning.FirstMessageSweeps || passing.Work < tuning.MessagePassingShare * Work;

    private void Propose(MessagePassing passing)
    {
        for (int i = 0; i < SweepsOfProposal; i++) passing.Sweep();
        int[] proposal = [.. passing.Values];
        if (network.CostOf(proposal) >= CostNetwork.Forbidden) return;
        foreach (int x in all) moves.Slide(x, proposal);
        Offer(proposal);
    }

    private Descent StartDescent()
    {
        int[] values = [.. best.Values!];
        var (rounds, place) = Math.DivRem(descents, tuning.VnsDescentsPerRound);
        descents++;
        int[] region = place == 0 ? all : Shake(values);
        // The descents from the best assignment itself get ever larger budgets, and so reach larger neighbourhoods.
        long budget = tuning.VnsSearchWork * (place == 0 ? 1 + rounds : 1);
        return new Descent(values, region, budget)
        {
            Cost = network.CostOf(values),
            Size = tuning.SmallestVnsNeighbourhood,
        };
    }

    /// <summary>Gives a region random values, and returns it.</summary>
    private int[] Shake(int[] values)
    {
        int size = 1 + (tuning.VnsRegion / 2) + random.Below(tuning.VnsRegion);
        int[] region = neighbourhoods.Draw(DrawSeed(all, values), size);
        foreach (int x in region) moves.Shake(x, values);
        for (int i = 0; i < SlidesAfterShaking; i++)
            foreach (int x in region) moves.Slide(x, values);
        return region;
    }

    /// <summary>The dearest of a few variables. In a shaken region, their excess over the best counts.</summary>
    private int DrawSeed(int[] region, int[] values)
    {
        return Enumerable.Range(0, SeedsCompared).Select(_ => region[random.Below(region.Length)]).MaxBy(Excess);

        long Excess(int x) => incidence.CostAt(x, values) - (region == all ? 0 : incidence.CostAt(x, best.Values!));
    }

    /// <summary>Searches one neighbourhood; false if that ends the descent.</summary>
    private bool Continue(Descent at)
    {
        Moves++;
        int[] freed = neighbourhoods.Draw(DrawSeed(at.Region, at.Values), at.Size);
        bool isComplete = moves.Reoptimise(freed, at.Values, at.Budget, out long gain);
        foreach (int x in freed) gain += moves.Slide(x, at.Values);
        at.Cost -= gain;
        if (gain > 0)
        {
            at.Size = Math.Max(tuning.SmallestVnsNeighbourhood, (int)(at.Size * Shrinkage));
            at.Overruns = 0;
        }
        else if (isComplete) at.Size += 1 + (int)(at.Size * Growth);
        else at.Overruns++;
        int mostOverruns = tuning.VnsOverruns * (at.Region == all ? 3 : 1);
        bool goesOn = at.Overruns < mostOverruns && at.Size <= at.Region.Length;
        if (!goesOn || at.Cost < best.Cost) Offer(at.Values);
        return goesOn;
    }

    /// <summary>An assignment that is being improved.</summary>
    /// <param name="Values">Its values.</param>
    /// <param name="Region">The variables from which neighbourhoods grow.</param>
    /// <param name="Budget">The work for the search of each.</param>
    private sealed record Descent(int[] Values, int[] Region, long Budget)
    {
        public long Cost { get; set; }

        /// <summary>The variables of the next neighbourhood.</summary>
        public int Size { get; set; }

        /// <summary>The searches since the last gain that have run out of their budget.</summary>
        public int Overruns { get; set; }
    }
}
