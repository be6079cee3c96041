using Isomer.Collections;
using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// Core-guided search (Gange, Berg, Demirović and Stuckey 2020), in a kernel of its own. It assumes each term of the cost at its
/// least. Terms that cannot all be so are replaced by their sum, whose least is higher, and so the bound rises.
/// </summary>
internal sealed class CoreSearch : IWorker
{
    private const int FewestTerms = 8, ConflictsPerRun = 200, ConflictsPerRaise = 30;

    // Shrinking a core, and raising its sum, may each take this much work and a multiple of what finding it took.
    private const long WorkOnAnyCore = 100_000, RefiningPerFinding = 4, MostWorkOnRivals = 3_000_000;

    private readonly SearchContext context;
    private readonly Kernel kernel;
    private readonly Store store;
    private readonly Encoding encoding;
    private readonly SolutionPhase guide;
    private readonly CoreFinder finder;
    private readonly ReformulatedCost cost;

    // Sums join the assumptions only when the others are satisfiable, which finds disjoint cores first.
    private readonly HashSet<IntVar> waiting = [];
    private readonly FadingShare share;
    private readonly long firstBound;
    private long lightestAssumed, workAtLastCore, gapAtLastGain = long.MaxValue;
    private long[]? followed;
    private bool hasMergedRivals;

    /// <summary>There must be a solution already.</summary>
    public CoreSearch(SearchContext context)
    {
        var model = context.Model;
        (this.context, kernel) = (context, new Kernel(context.Tuning, context.Cancellation));
        (store, encoding) = (kernel.Store, ModelPosting.Post(kernel, model, context.Cancellation));
        share = new FadingShare(context.Tuning.LeastCoreShare, context.Tuning.CorePatience, growth: 0.5);
        guide = new SolutionPhase(store);
        var branchers = new Branchers(kernel, model, encoding, guide, new SplitMix(context.Seed)).ByActivity(isShuffled: false).BySolution;
        finder = new CoreFinder(kernel, branchers, () => context.Incumbent.Offer(encoding.ReadValues(model.Domains.Length)));
        cost = new ReformulatedCost(kernel, encoding, model.Objective!, context.Incumbent.Solution!);
        (lightestAssumed, firstBound) = (cost.Weights.Values.Max(), cost.Bound);
    }

    /// <summary>It earns work by the share of the first gap that it has closed, while that gap keeps shrinking by a fifth.</summary>
    public double Share
    {
        get
        {
            double closed =
                Math.Clamp((double)(context.Incumbent.Bound - firstBound) / Math.Max(1, context.Incumbent.Cost!.Value - firstBound), 0, 1);
            return share.At(Work, full: 1 + (context.Tuning.CoreReward * Math.Pow(closed, 3)));
        }
    }

    public long Work => store.Work;

    /// <summary>Whether the cost has many terms, all small enough for their sums to fit.</summary>
    public static bool Suits(Model model) =>
        model.Objective is { Terms.Length: >= FewestTerms } objective && model.Domains.All(domain => domain.IsBounded)
        && objective.Terms.Sum(term => Math.Abs((double)term.Coefficient * objective.Cost.Scale) * (
            1.0 + model.Domains[term.Variable].Magnitude.AsFloat)) < 1e15;

    public SearchOutcome Run(long budget)
    {
        for (long end = Work + budget; CatchUp();)
        {
            if (kernel.IsCancelled || Work >= end) return SearchOutcome.Unfinished;
            if (hasMergedRivals) Step();
            else MergeRivals();
        }
        return SearchOutcome.Exhausted;
    }

    /// <summary>Shares the bound and takes over the best solution; false if no better one is left.</summary>
    /// <remarks>The cost itself gets no ceiling: it would make each trial as hard as finding a better solution.</remarks>
    private bool CatchUp()
    {
        var (solution, ceiling) = context.Incumbent.Best;
        if (solution != followed) guide.Follow((followed = solution!).Select((value, variable) => (encoding.View(variable), value)));
        if (!finder.Settle()) return !kernel.IsRefuted;
        long bound = cost.Bound;
        long gap = ceiling - bound;
        if (gap < gapAtLastGain - (gapAtLastGain / 5))
        {
            gapAtLastGain = gap;
            share.RecordGain(Work);
        }
        context.Incumbent.RaiseBound(bound);
        if (bound > ceiling) return false;
        cost.Harden(ceiling);
        finder.Settle();
        return !kernel.IsRefuted && !context.Incumbent.IsOptimal;
    }

    private Atom AtItsLeast(IntVar x) => ((View)x).AtMost(store.Min(x));

    private long WeightOf(Atom assumption) => cost.Weights.GetValueOrDefault(-assumption.Var);

    private void Step()
    {
        var assumed = cost.Weights.Where(term => term.Value >= lightestAssumed && !waiting.Contains(term.Key));
        var result = finder.Try(assumed.Select(term => AtItsLeast(term.Key)), ConflictsPerRun);
        if (result == Trial.Refuted)
        {
            Relax(finder.Core);
            workAtLastCore = Work;
            return;
        }
        // An undecided trial moves on too: more assumptions make a core easier to find.
        if (waiting.Count == 0) lightestAssumed = cost.Weights.Values.Where(weight => weight < lightestAssumed).DefaultIfEmpty(1).Max() / 2;
        waiting.Clear();
    }

    private void Relax(Atom[] core)
    {
        long budget = (RefiningPerFinding * (Work - workAtLastCore)) + WorkOnAnyCore;
        core = finder.Shrink([.. core.OrderByDescending(WeightOf)], budget);
        if (!finder.Settle()) return;
        // An assumption that is refuted at the root has already raised its term.
        if (core.Where(atom => store.Holds(!atom)).ToArray() is [var raised, ..]) Raise(-raised.Var, budget);
        else if (Merge(core, rise: 1) is { } sum)
        {
            kernel.AddClause([.. core.Select(atom => store.Literal(!atom))]);
            Raise(sum, budget);
        }
    }

    /// <summary>Merges the terms of assumptions that have to be exceeded by so much in all.</summary>
    private IntVar? Merge(Atom[] assumptions, long rise)
    {
        var sum = cost.Merge(Array.ConvertAll(assumptions, atom => -atom.Var), rise - assumptions.Sum(atom => atom.Bound));
        if (sum is { } x) waiting.Add(x);
        return sum;
    }

    /// <summary>Lifts one term by doubling steps for as long as that is easy, as a core would lift it by a single unit.</summary>
    private void Raise(IntVar x, long budget)
    {
        for (long step = 0, end = Work + budget; Work < end && finder.Settle() && !store.IsFixed(x);)
        {
            var cap = ((View)x).AtMost(store.Min(x) + Math.Min(step, (store.Max(x) - store.Min(x)) / 2));
            if (finder.Try([cap], ConflictsPerRaise) == Trial.Refuted) step = (2 * step) + 1;
            else if (step == 0) return;
            else step /= 4;
        }
    }

    /// <summary>Merges cliques of terms of which at most one can be at its least. Cores would find them pair by pair.</summary>
    private void MergeRivals()
    {
        hasMergedRivals = true;
        Atom[] atoms = [.. cost.Weights.Keys.Where(x => !store.IsFixed(x)).Select(AtItsLeast).OrderByDescending(WeightOf)];
        var rivals = Array.ConvertAll(atoms, _ => new HashSet<int>());
        long end = Work + MostWorkOnRivals;
        for (int i = 0; i < atoms.Length && Work < end; i++)
        {
            foreach (int rival in finder.RivalsOf(atoms[i], atoms))
                if (rivals[i].Add(rival)) rivals[rival].Add(i);
        }
        if (!finder.Settle()) return;
        bool IsOpen(int i) => WeightOf(atoms[i]) > 0 && !store.Holds(!atoms[i]);
        foreach (int first in Enumerable.Range(0, atoms.Length).OrderBy(i => (-WeightOf(atoms[i]), rivals[i].Count)).ToArray())
        {
            while (IsOpen(first) && !kernel.IsRefuted)
            {
                var candidates = rivals[first].Where(IsOpen).OrderBy(i => (-WeightOf(atoms[i]), rivals[i].Count));
                var clique = Cliques.Grow([first], candidates, (a, b) => rivals[a].Contains(b));
                store.Work += 4 * rivals[first].Count;
                if (clique.Count < 2) break;
                Merge([.. clique.Select(i => atoms[i])], rise: clique.Count - 1);
            }
        }
    }
}
