using Isomer.Engine;
using Isomer.Modeling;
using Isomer.Search;

namespace Isomer.Structures.Symmetry;

/// <summary>The share of a search that runs beside the kernel: how large it is at first, and how it fades.</summary>
internal sealed record Payoff(double Full, FadingShare Fading);

/// <summary>
/// TreeSearchSym (Verroust and Prcovic): a kernel of its own lists the solutions of the symmetric part that pass the
/// lex constraints and the bound on their orbit's cost, and the orbit of each is searched. Every better solution of the
/// model lies in one of those orbits, so this is complete.
/// </summary>
internal sealed class CanonicalSearch : IWorker
{
    // The kernel is paused this often, so that few solutions wait.
    private const long ListingTurn = 2000;

    private readonly Queue<long[]> waiting = [];
    private readonly SearchContext context;
    private readonly Payoff? payoff;
    private readonly TreeSearch lister;
    private readonly RestFilter filter;
    private readonly OrbitTree tree;
    private (Kernel Kernel, View Variable)? ceiling;
    private long demanded = IntMath.Saturated;
    private SearchOutcome listing = SearchOutcome.Unfinished;

    /// <summary>
    /// Without a payoff to go by, the search stands in for the kernel and has the last word.
    /// </summary>
    public CanonicalSearch(ChainedPart chained, SearchContext context, Payoff? payoff)
    {
        this.context = context;
        this.payoff = payoff;
        var (part, group, _, _) = chained;
        var bounded = new ModelBuilder(part.SymmetricModel);
        var limit = chained.Bound?.AddTo(bounded);
        var listed = bounded.Build() with { Shown = Distinguishing(part, group) };
        var own = context.For(listed, new Incumbent(null, Keep)) with
        {
            IsEnumerating = true,
            IgnoresAnnotations = true,
        };
        Plan = new LexPlan(group, context.Tuning);
        lister = new TreeSearch(own, new KernelPlan(listed, Plan.Post, (kernel, encoding) =>
        {
            if (limit is { } variable) ceiling = (kernel, encoding.View(variable));
        }));
        filter = new RestFilter(part, group.Space, context.Tuning, context.Cancellation);
        tree = new OrbitTree(chained, filter, context.Incumbent);
    }

    public LexPlan Plan { get; }

    public long OrbitCount { get; private set; }

    public double Share => payoff?.Fading.At(Work, payoff.Full) ?? 1;

    public long Work => lister.Work + tree.Work;

    public SearchOutcome Run(long budget)
    {
        int improvementsBefore = tree.Improvements;
        // A whole turn at a small share would take in advance what a short run never pays back.
        var outcome = Search(end: Work + 1 + (long)(budget * Share));
        if (tree.Improvements > improvementsBefore) payoff?.Fading.RecordGain(Work);
        if (context.Cancellation.IsCancellationRequested) return SearchOutcome.Unfinished;
        if (outcome == SearchOutcome.Exhausted && filter.IsNarrowed) outcome = SearchOutcome.ExhaustedWithinRange;
        return outcome == SearchOutcome.ExhaustedWithinRange && payoff is not null ? SearchOutcome.Retired : outcome;
    }

    /// <summary>
    /// The variables that symmetries can bring before the rest. Solutions that agree on them offer it the same.
    /// </summary>
    private static int[] Distinguishing(SymmetricPart part, SymmetryGroup group)
    {
        var points = group.Space.Points;
        var orbits = OrbitPartition.Of(points.Length, group.Generators);
        HashSet<int> exposed = [.. part.Exposed];
        var exposedPoints = Enumerable.Range(0, points.Length).Where(point => exposed.Contains(points[point].Variable));
        HashSet<int> readOrbits = [.. exposedPoints.Select(orbits.Find)];
        var readPoints = points.Where((_, point) => readOrbits.Contains(orbits.Find(point)));
        return [.. readPoints.Select(point => point.Variable).Distinct()];
    }

    private SearchOutcome Search(long end)
    {
        if (filter.IsRefuted) return SearchOutcome.Exhausted;
        while (Work < end && context.Incumbent.WantsMore && !context.Cancellation.IsCancellationRequested)
        {
            if (!tree.IsFinished) tree.Step();
            else if (waiting.TryDequeue(out long[]? solution)) tree.Start(solution);
            else if (listing == SearchOutcome.Unfinished) listing = List();
            else return listing;
        }
        return SearchOutcome.Unfinished;
    }

    private SearchOutcome List()
    {
        long wanted = context.Incumbent.Best.Ceiling;
        if (ceiling is var (kernel, variable) && !kernel.IsRefuted && wanted < demanded)
        {
            demanded = wanted;
            kernel.AddFact(variable.AtMost(wanted));
        }
        return lister.Run(ListingTurn);
    }

    private bool Keep(long[] solution)
    {
        OrbitCount++;
        waiting.Enqueue(solution[..context.Model.Domains.Length]);
        return true;
    }
}
