using Isomer.Collections;

namespace Isomer.Structures.CostNetworks;

/// <summary>Minimises a network: it eliminates what is cheap to, and gives the components of the rest turns.</summary>
internal sealed class NetworkSolver
{
    private readonly NetworkEditor editor;
    private readonly (int[] Variables, ComponentSolver Solver)[] components;
    private readonly Queue<ComponentSolver> unfinished;

    /// <summary>Takes over an editor, whose network it reduces further.</summary>
    public NetworkSolver(
        NetworkEditor editor, SoftOptions options, Tuning tuning, ulong seed, CancellationToken cancellation = default)
    {
        this.editor = editor;
        Reductions.EliminateLowDegrees(editor, tuning, cancellation);
        var random = new SplitMix(seed);
        components = [.. Reductions.Components(editor).Select(part => (part, SolverOf(part)))];
        unfinished = new(components.Select(component => component.Solver));
        Bound = editor.Constant;

        ComponentSolver SolverOf(int[] part) => new(editor.Extract(part), options, tuning, random, cancellation);
    }

    /// <summary>No assignment that is below the top of the last run costs less.</summary>
    public long Bound { get; private set; }

    /// <summary>The bound before any branching, once each component has one.</summary>
    public long? RootBound =>
        components.Aggregate((long?)editor.Constant, (sum, component) => sum + component.Solver.RootBound);

    public long Nodes { get; private set; }

    public long Work { get; private set; }

    public bool IsFinished => unfinished.Count == 0;

    /// <summary>The cost of the best assignment so far, or the forbidden cost.</summary>
    public long BestCost =>
        components.Aggregate(editor.Constant, (sum, part) => CostNetwork.Add(sum, part.Solver.BestAssignment.Cost));

    /// <summary>Searches on for assignments that cost less than a top, which must never rise.</summary>
    public void Run(long budget, long top)
    {
        for (long end = Work + budget; Work < end && unfinished.TryDequeue(out var solver);)
        {
            long bound = solver.Bound;
            long nodes = solver.Nodes;
            long work = solver.Work;
            if (Bound < top)
            {
                // The other components cost at least their bounds.
                solver.BestAssignment.Limit(top - (Bound - bound));
                solver.Run(end - Work);
            }
            Bound += solver.Bound - bound;
            Nodes += solver.Nodes - nodes;
            Work += solver.Work - work + 1;
            if (solver.IsFinished && solver.BestAssignment.Cost > solver.Bound) Bound = Math.Max(Bound, top);
            if (Bound >= top) unfinished.Clear();
            else if (!solver.IsFinished) unfinished.Enqueue(solver);
        }
    }

    /// <summary>The assignment of all the editor's variables that costs <see cref="BestCost"/>.</summary>
    public int[] BestValues()
    {
        int[] values = new int[editor.Sizes.Length];
        foreach (var (variables, solver) in components)
            for (int i = 0; i < variables.Length; i++) values[variables[i]] = solver.BestAssignment.Values![i];
        editor.Complete(values);
        return values;
    }
}
