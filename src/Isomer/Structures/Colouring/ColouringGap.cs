using System.Diagnostics;
using Isomer.Search;

namespace Isomer.Structures.Colouring;

/// <summary>
/// What the colouring workers share: how many of the first colours are known to be needed, and how many would be worth
/// finding. A refutation bounds any model that contains the network; a colouring counts if it extends to a solution.
/// </summary>
internal sealed class ColouringGap(SearchContext context, NotEqualNetwork network, ColourCount? objective)
{
    private readonly Lazy<Completion> completion =
        new(() => new Completion(context.Model with { Constraints = network.Others }));
    private readonly DistinctSolutions solutions = new(context, network.Variables);
    private readonly Dictionary<int, Reduction> reductions = [];
    private int target = network.Palette.Length;

    public ListColouring Problem => network.Problem;

    /// <summary>The largest clique known.</summary>
    public int[] Clique { get; private set; } = [];

    /// <summary>The colouring with the fewest colours so far.</summary>
    public int[]? Best { get; private set; }

    /// <summary>Fewer colours do not suffice.</summary>
    public int Needed { get; private set; } = 1;

    /// <summary>The most colours with which a colouring would be news.</summary>
    public int Target
    {
        get
        {
            while (objective is not null && target > 0 && CostOf(target) >= context.Incumbent.Cost) target--;
            return target;
        }
    }

    /// <summary>Whether the number of colours is minimised, as opposed to given.</summary>
    public bool IsMinimising => objective is not null;

    /// <summary>
    /// How a worker ends its turn: once the gap is closed, either all is proved or the network has no more to say.
    /// </summary>
    public SearchOutcome Outcome
    {
        get
        {
            if (Needed > network.Palette.Length) return SearchOutcome.Exhausted;
            var model = context.Model;
            if (IsMinimising && CostOf(Needed) > model.Max(model.Objective!.Cost)) return SearchOutcome.Exhausted;
            return Needed > Target ? SearchOutcome.Retired : SearchOutcome.Unfinished;
        }
    }

    /// <summary>
    /// Whether only refutations are wanted, because the first solution has to come from the annotated search.
    /// </summary>
    public bool WithholdsColourings { get; set; }

    public Reduction ReductionFor(int colours)
    {
        foreach (int stale in reductions.Keys.Where(count => count > Target || count < Needed).ToList())
            reductions.Remove(stale);
        if (!reductions.ContainsKey(colours)) reductions[colours] = new Reduction(Problem, colours);
        return reductions[colours];
    }

    public void ReportClique(int[] clique)
    {
        if (clique.Length <= Clique.Length) return;
        Debug.Assert(clique.All(u => clique.All(v => u == v || Problem.Graph.AreAdjacent(u, v))));
        Clique = clique;
        ReportTooFew(clique.Length - 1);
    }

    public void ReportTooFew(int colours)
    {
        if (colours < Needed) return;
        Needed = colours + 1;
        if (objective is not null && Needed <= network.Palette.Length) context.Incumbent.RaiseBound(CostOf(Needed));
    }

    public void ReportColouring(int[] colouring)
    {
        int used = colouring.Max() + 1;
        Best = colouring;
        if (!context.IsEnumerating) target = IsMinimising ? Math.Min(target, used - 1) : 0;
        if (WithholdsColourings) return;
        if (completion.Value.Extend(network.Variables, network.ValuesOf(colouring)) is { } solution)
            solutions.Offer(solution);
    }

    private long CostOf(int colours) => objective!.CostOf(colours, network.Palette, context.Model.Objective!);
}
