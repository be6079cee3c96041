using System.Diagnostics;
using Isomer.Search;

namespace Isomer.Structures.Colouring;

/// <summary>
/// What the colouring workers share, on any threads: how many of the first colours are known to be needed, and how many
/// would be worth finding. A refutation bounds any model that contains the network; a colouring counts if it extends to
/// a solution.
/// </summary>
internal sealed class ColouringGap(SearchContext context, IColouringNetwork network, ColourCount? objective)
{
    private readonly Lock gate = new();
    private readonly Lazy<Completion> completion =
        new(() => new Completion(context.Model with { Constraints = network.Others }));
    private readonly DistinctSolutions solutions = new(context, network.Variables);
    private readonly Dictionary<int, Lazy<Reduction>> reductions = [];
    private int target = network.Problem.ColourCount;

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
            long? cost = context.Incumbent.Cost;
            lock (gate)
            {
                while (objective is not null && target > 0 && CostOf(target) >= cost) target--;
                return target;
            }
        }
    }

    /// <summary>The number of colours whose refutation would be the next news.</summary>
    public int NextToRefute => IsMinimising ? Needed : Problem.ColourCount;

    /// <summary>Whether the number of colours is minimised, as opposed to given.</summary>
    public bool IsMinimising => objective is not null;

    /// <summary>Whether the latest colouring was a solution, and cost no more than its colours do.</summary>
    public bool StandsForModel { get; private set; }

    /// <summary>
    /// How a worker ends its turn: once the gap is closed, either all is proved or the network has no more to say.
    /// </summary>
    public SearchOutcome Outcome
    {
        get
        {
            int needed = Needed;
            if (needed > Problem.ColourCount) return SearchOutcome.Exhausted;
            var model = context.Model;
            if (IsMinimising && CostOf(needed) > model.Max(model.Objective!.Cost)) return SearchOutcome.Exhausted;
            return needed > Target ? SearchOutcome.Retired : SearchOutcome.Unfinished;
        }
    }

    /// <summary>
    /// Whether only refutations are wanted, because the first solution has to come from the annotated search.
    /// </summary>
    public bool WithholdsColourings { get; set; }

    public Reduction ReductionFor(int colours)
    {
        Lazy<Reduction>? reduction;
        lock (gate)
        {
            foreach (int stale in reductions.Keys.Where(count => count > target || count < Needed).ToList())
                reductions.Remove(stale);
            if (!reductions.TryGetValue(colours, out reduction))
            {
                reduction = new(() => new Reduction(Problem, colours));
                reductions[colours] = reduction;
            }
        }
        return reduction.Value;
    }

    public void ReportClique(int[] clique)
    {
        Debug.Assert(clique.All(u => clique.All(v => u == v || Problem.Graph.AreAdjacent(u, v))));
        lock (gate)
        {
            if (clique.Length > Clique.Length) Clique = clique;
        }
        ReportTooFew(clique.Length - 1);
    }

    public void ReportTooFew(int colours)
    {
        lock (gate)
        {
            if (colours < Needed) return;
            Needed = colours + 1;
        }
        if (IsMinimising && colours < Problem.ColourCount) context.Incumbent.RaiseBound(CostOf(colours + 1));
    }

    public void ReportColouring(int[] colouring)
    {
        int used = colouring.Max() + 1;
        lock (gate)
        {
            if (Best is null || used <= Best.Max() + 1) Best = colouring;
            if (!context.IsEnumerating) target = IsMinimising ? Math.Min(target, used - 1) : 0;
            if (WithholdsColourings) return;
            long[]? solution = Extend(colouring);
            // Modellers often break the symmetry of the colours themselves, and mostly in this way.
            if (solution is null && !context.IsEnumerating) solution = Extend(Problem.InOrderOfOccurrence(colouring));
            StandsForModel = solution is not null
                && (!IsMinimising || context.Model.Objective!.Cost.ValueIn(solution) <= CostOf(used));
            if (solution is not null) solutions.Offer(solution);
        }
    }

    private long[]? Extend(int[] colouring) => completion.Value.Extend(network.Variables, network.ValuesOf(colouring));

    private long CostOf(int colours) => objective!.CostOf(colours, network.Palette, context.Model.Objective!);
}
