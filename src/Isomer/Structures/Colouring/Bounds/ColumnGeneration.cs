using Isomer.Collections;

namespace Isomer.Structures.Colouring;

/// <summary>
/// Approaches the fractional chromatic number by column generation (Mehrotra and Trick 1996): the weights are adjusted
/// to the stable sets so far, and a tabu search adds sets that are heavy under them. When it finds none heavier, the
/// relaxation is made sharper. All this only proposes weights; a bound needs the exact search for the heaviest set.
/// </summary>
internal sealed class ColumnGeneration
{
    private const double FirstSharpness = 30, SharpnessGrowth = 1.2;

    private readonly Graph graph;
    private readonly Tuning tuning;
    private readonly StableSets pool;
    private readonly FractionalCover relaxation;
    private readonly StableSetTabu pricing;
    private readonly int[] vertices;
    private Vec<WeighedSet> columns = new();
    private long[] weights;
    private double sharpness = FirstSharpness;
    private StableSetSearch? check;
    private long ownWork;

    /// <param name="graph">It has a vertex at least.</param>
    /// <param name="tuning">The tuning.</param>
    /// <param name="random">The source of the heuristic's choices.</param>
    public ColumnGeneration(Graph graph, Tuning tuning, SplitMix random)
    {
        this.graph = graph;
        this.tuning = tuning;
        pool = new StableSets(graph.Order);
        relaxation = new FractionalCover(pool, tuning);
        pricing = new StableSetTabu(graph, random);
        vertices = [.. Enumerable.Range(0, graph.Order)];
        weights = Array.ConvertAll(vertices, _ => 1L);
        Best = new Weighting(weights, graph.Order, Heaviest: 1);
        long largest = Price(least: 0);
        weights = Array.ConvertAll(vertices, _ => Weighting.Unit / largest);
        Best = relaxation.Weigh(columns.Span, weights);
    }

    /// <summary>The best weights so far. Until they are checked, a heavier set than they know of may exist.</summary>
    public Weighting Best { get; private set; }

    public bool IsChecked { get; private set; }

    public bool HasConverged { get; private set; }

    /// <summary>Whether it has as many sets as it may keep.</summary>
    public bool IsFull => pool.IsFull || pool.Count > tuning.MostStableSets;

    public long Work => ownWork + relaxation.Work + pricing.Work;

    /// <summary>One round of adjusting the weights and adding sets.</summary>
    public void Improve()
    {
        var rough = relaxation.Reweigh(columns.Span, vertices, weights, sharpness);
        var known = relaxation.Reweigh(columns.Span, vertices, rough.Weights, sharpness);
        weights = known.Weights;

        // The weight that makes the relaxation take a set e times as often.
        long step = (long)(Weighting.Unit / sharpness);
        long found = Price(least: Weighting.Unit - (4 * step));
        var priced = known with { Heaviest = Math.Max(found, known.Heaviest) };
        bool isSettled = priced.Heaviest <= Weighting.Unit + step;
        HasConverged = isSettled && sharpness > tuning.SharpnessPerColour * priced.Value;
        if (isSettled && !HasConverged) sharpness *= SharpnessGrowth;
        if (priced.Value <= Best.Value) return;
        Best = priced;
        IsChecked = false;
        check = null;
    }

    /// <summary>Works on the exact search for the heaviest set under the best weights.</summary>
    public void Check(long budget)
    {
        long before = check?.Work ?? 0;
        check ??= new StableSetSearch(graph, Best.Weights, Best.Heaviest + 1);
        if (check.Next(budget) is { } set)
        {
            Add(set);
            HasConverged = false;
            sharpness = Math.Max(FirstSharpness, sharpness / SharpnessGrowth);
            check.Least = Best.Heaviest + 1;
        }
        ownWork += check.Work - before;
        IsChecked = check.IsExhausted;
    }

    /// <summary>Adds new sets of some weight, and returns that of the heaviest.</summary>
    private long Price(long least)
    {
        int steps = tuning.PricingStepsPerVertex * graph.Order;
        int first = columns.Count;
        foreach (int[] set in pricing.Search(weights, steps, least, tuning.StableSetsPerRound)) Add(set);
        long heaviest = 0;
        foreach (var column in columns.Span[first..]) heaviest = Math.Max(heaviest, column.Weight);
        return heaviest;
    }

    private void Add(int[] set)
    {
        pool.Add(set);
        columns.Add(new WeighedSet(pool.Count - 1, pool.WeightOf(pool.Count - 1, weights)));
        if (Best.Of(set) > Best.Heaviest) Best = Best with { Heaviest = Best.Of(set) };
        ownWork += 20;
    }
}
