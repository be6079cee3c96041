using Isomer.Collections;

namespace Isomer.Structures.CostNetworks;

/// <summary>Minimises a reduced network, by giving its components turns.</summary>
internal sealed class NetworkSolver
{
    private readonly ReducedNetwork network;
    private readonly (int[] Variables, ComponentSolver Solver)[] components;
    private readonly Queue<ComponentSolver> unfinished;

    public NetworkSolver(
        ReducedNetwork network, SoftOptions options, Tuning tuning, ulong seed,
        CancellationToken cancellation = default)
    {
        this.network = network;
        var random = new SplitMix(seed);
        components = Array.ConvertAll(network.Components, part => (part.Variables, SolverOf(part.Network)));
        unfinished = new(components.Select(component => component.Solver));
        Bound = network.Constant;

        ComponentSolver SolverOf(CostNetwork part) => new(part, options, tuning, random, cancellation);
    }

    /// <summary>No assignment that is below the top of the last run costs less.</summary>
    public long Bound { get; private set; }

    /// <summary>The bound before any branching, once each component has one.</summary>
    public long? RootBound =>
        components.Aggregate((long?)network.Constant, (sum, component) => sum + component.Solver.RootBound);

    public IEnumerable<IExactSearch> Searches => components.SelectMany(component => component.Solver.Searches);

    public long Work { get; private set; }

    public bool IsFinished => unfinished.Count == 0;

    /// <summary>The cost of the best assignment so far, or the forbidden cost.</summary>
    public long BestCost =>
        components.Aggregate(network.Constant, (sum, part) => CostNetwork.Add(sum, part.Solver.BestAssignment.Cost));

    /// <summary>Searches on for assignments that cost less than a top, which must never rise.</summary>
    public void Run(long budget, long top)
    {
        for (long end = Work + budget; Work < end && unfinished.TryDequeue(out var solver);)
        {
            long bound = solver.Bound;
            long work = solver.Work;
            if (Bound < top)
            {
                // The other components cost at least their bounds.
                solver.BestAssignment.Limit(top - (Bound - bound));
                solver.Run(end - Work);
            }
            Bound += solver.Bound - bound;
            Work += solver.Work - work + 1;
            if (solver.IsFinished && solver.BestAssignment.Cost > solver.Bound) Bound = Math.Max(Bound, top);
            if (Bound >= top) unfinished.Clear();
            else if (!solver.IsFinished) unfinished.Enqueue(solver);
        }
    }

    /// <summary>Takes what is better in an assignment of the core that was found elsewhere.</summary>
    public void Offer(int[] values)
    {
        foreach (var (variables, solver) in components) solver.Offer(Array.ConvertAll(variables, x => values[x]));
    }

    /// <summary>Takes an assignment of the core that is good in most places, before the first run.</summary>
    public void Hint(int[] values)
    {
        foreach (var (variables, solver) in components) solver.Hint(Array.ConvertAll(variables, x => values[x]));
    }

    /// <summary>The assignment of the core that costs <see cref="BestCost"/>.</summary>
    public int[] BestValues()
    {
        int[] values = new int[network.Core.Sizes.Length];
        foreach (var (variables, solver) in components)
            for (int i = 0; i < variables.Length; i++) values[variables[i]] = solver.BestAssignment.Values![i];
        return values;
    }
}
