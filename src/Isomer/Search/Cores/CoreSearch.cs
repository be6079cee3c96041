using System.Diagnostics;
using Isomer.Collections;
using Isomer.Constraints;
using Isomer.Engine;

namespace Isomer.Search;

/// <summary>
/// Core-guided search by OLL (Gange, Berg, Demirović and Stuckey 2020), in a kernel of its own. It assumes each term of
/// the cost at its lower bound. The terms of a core are replaced by their sum, whose lower bound is higher.
/// </summary>
/// <remarks>It uses stratification, weight-aware core extraction, core exhaustion and hardening.</remarks>
internal sealed class CoreSearch : IWorker
{
    private const double LargestCost = 1e15;

    private readonly SearchContext context;
    private readonly Tuning tuning;
    private readonly Kernel kernel;
    private readonly Store store;
    private readonly Encoding encoding;
    private readonly SolutionPhase solutionPhase;
    private readonly CoreFinder finder;
    private readonly LateConstraints? late;
    private readonly Func<bool>? receiveLate;
    private readonly ReformulatedCost cost;

    // Weight-aware core extraction: sums are assumed once the others are satisfiable, so disjoint cores come first.
    private readonly HashSet<IntVar> waiting = [];
    private readonly FadingShare share;
    private readonly long firstBound;
    private long ownBound;

    // Stratification: lighter terms are not assumed yet.
    private long lightestAssumed;
    private long workAtLastCore;
    private long gapAtLastGain = long.MaxValue;
    private long[]? followed;
    private bool hasMergedAtMostOnes;

    public CoreSearch(SearchContext context, LateConstraints? late = null)
    {
        Debug.Assert(context.Incumbent.Solution is not null);
        var model = context.Model;
        this.context = context;
        tuning = context.Tuning;
        kernel = new Kernel(tuning, context.Cancellation);
        store = kernel.Store;
        encoding = ModelPosting.Post(kernel, model, context.Cancellation);
        this.late = late;
        receiveLate = late?.ReceiverFor(kernel, encoding);
        share = new FadingShare(tuning.LeastCoreShare, tuning.CorePatience, growth: 0.5);
        solutionPhase = new SolutionPhase(store);
        var branchers = new Branchers(kernel, model, encoding, solutionPhase, new SplitMix(context.Seed));
        finder = new CoreFinder(kernel, branchers.ByActivity(isShuffled: false).BySolution, OfferSolution);
        cost = new ReformulatedCost(kernel, encoding, model.Objective!, context.Incumbent.Solution);
        lightestAssumed = cost.Weights.Values.Max();
        firstBound = ownBound = cost.Bound;
    }

    /// <summary>It earns work by the part of the first gap that it has closed, while the gap keeps shrinking.</summary>
    public double Share
    {
        get
        {
            double gained = (double)ownBound - firstBound;
            double firstGap = Math.Max(1, context.Incumbent.Cost!.Value - firstBound);
            double closed = Math.Clamp(gained / firstGap, 0, 1);
            return share.At(Work, full: 1 + (tuning.CoreReward * Math.Pow(closed, 3)));
        }
    }

    public long Work => store.Work;

    public KernelStatistics Statistics => kernel.Statistics;

    /// <summary>Whether the cost has many terms, all small enough for their sums to fit.</summary>
    public static bool Suits(SearchContext context)
    {
        var model = context.Model;
        if (model.Objective is not { } objective) return false;
        if (objective.Terms.Length < context.Tuning.FewestCoreTerms) return false;
        double largest = 0;
        foreach (var (variable, coefficient) in objective.Terms)
        {
            double weight = Math.Abs((double)coefficient * objective.Cost.Scale);
            largest += weight * (1.0 + model.Domains[variable].Magnitude.AsFloat);
        }
        return largest < LargestCost;
    }

    public SearchOutcome Run(long budget)
    {
        long end = Work + budget;
        while (CatchUp())
        {
            if (kernel.UsedNarrowing) break;
            if (kernel.IsCancelled || Work >= end) return SearchOutcome.Unfinished;
            if (hasMergedAtMostOnes) Step();
            else MergeAtMostOnes();
        }
        return kernel.UsedNarrowing ? SearchOutcome.Retired : SearchOutcome.Exhausted;
    }

    private void OfferSolution() => context.Incumbent.Offer(encoding.ReadValues(context.Model.Domains.Length));

    /// <summary>Shares the bound and takes over the best solution; false if no better one is left.</summary>
    /// <remarks>The cost itself gets no ceiling, which would make each trial as hard as finding a solution.</remarks>
    private bool CatchUp()
    {
        var (solution, ceiling) = context.Incumbent.Best;
        if (!kernel.IsRefuted && receiveLate?.Invoke() == true) followed = null;
        if (solution != followed)
        {
            followed = solution;
            long[] leader = late?.LeaderOf(solution!) ?? solution!;
            solutionPhase.Follow(leader.Select((value, variable) => (encoding.View(variable), value)));
        }
        if (!finder.Settle() || kernel.UsedNarrowing) return !kernel.IsRefuted;
        long bound = cost.Bound;
        long gap = ceiling - bound;
        if (gap < gapAtLastGain - (gapAtLastGain / 5))
        {
            gapAtLastGain = gap;
            share.RecordGain(Work);
        }
        ownBound = bound;
        context.Incumbent.RaiseBound(bound);
        if (bound > ceiling) return false;
        cost.Harden(ceiling);
        finder.Settle();
        return !kernel.IsRefuted && !context.Incumbent.IsOptimal;
    }

    private Atom AtItsLeast(IntVar x) => ((View)x).AtMost(store.RootMin(x));

    private long WeightOf(Atom assumption) => cost.Weights.GetValueOrDefault(-assumption.Var);

    private void Step()
    {
        var assumed = cost.Weights.Where(term => term.Value >= lightestAssumed && !waiting.Contains(term.Key));
        var result = finder.Try(assumed.Select(term => AtItsLeast(term.Key)), tuning.ConflictsPerCoreTrial);
        if (result == Trial.Refuted)
        {
            Relax(finder.Core);
            workAtLastCore = Work;
            return;
        }
        // An undecided trial moves on too: more assumptions make a core easier to find.
        if (waiting.Count == 0)
        {
            long nextWeight = cost.Weights.Values.Where(weight => weight < lightestAssumed).DefaultIfEmpty(1).Max();
            lightestAssumed = nextWeight / 2;
        }
        waiting.Clear();
    }

    private void Relax(Atom[] core)
    {
        kernel.Statistics.Cores++;
        long budget = (tuning.CoreRefiningPerFinding * (Work - workAtLastCore)) + tuning.WorkOnAnyCore;
        core = finder.Minimise([.. core.OrderByDescending(WeightOf)], budget);
        if (!finder.Settle()) return;
        // An assumption that is refuted at the root has already raised its term.
        int refuted = Array.FindIndex(core, atom => store.Holds(!atom));
        if (refuted >= 0)
        {
            Exhaust(-core[refuted].Var, budget);
            return;
        }
        if (Merge(core, rise: 1) is not { } sum) return;
        kernel.AddClause([.. core.Select(atom => store.Literal(!atom))]);
        Exhaust(sum, budget);
    }

    /// <summary>Merges the terms of assumptions that have to be exceeded by so much in all.</summary>
    private IntVar? Merge(Atom[] assumptions, long rise)
    {
        long floor = rise - assumptions.Sum(atom => atom.Bound);
        var sum = cost.Merge(Array.ConvertAll(assumptions, atom => -atom.Var), floor);
        if (sum is { } x) waiting.Add(x);
        return sum;
    }

    /// <summary>Core exhaustion: raises a term by doubling steps while that is easy. A core would add one.</summary>
    private void Exhaust(IntVar x, long budget)
    {
        long step = 0;
        long end = Work + budget;
        while (Work < end && finder.Settle() && !store.IsFixed(x))
        {
            var cap = ((View)x).AtMost(store.Min(x) + Math.Min(step, (store.Max(x) - store.Min(x)) / 2));
            if (finder.Try([cap], tuning.ConflictsPerCoreExhaustion) == Trial.Refuted) step = (2 * step) + 1;
            else if (step == 0) return;
            else step /= 4;
        }
    }

    /// <summary>
    /// Intrinsic at-most-one detection: merges cliques of terms of which at most one can be at its lower bound. Cores
    /// would find them pair by pair.
    /// </summary>
    private void MergeAtMostOnes()
    {
        hasMergedAtMostOnes = true;
        var open = cost.Weights.Keys.Where(x => !store.IsFixed(x));
        Atom[] atoms = [.. open.Select(AtItsLeast).OrderByDescending(WeightOf)];
        var conflicts = ConflictGraph(atoms);
        if (!finder.Settle()) return;
        foreach (int first in Enumerable.Range(0, atoms.Length).OrderBy(Rank).ToArray())
        {
            while (IsOpen(first) && !kernel.IsRefuted)
            {
                var candidates = conflicts[first].Where(IsOpen).OrderBy(Rank);
                var clique = Cliques.Grow([first], candidates, (a, b) => conflicts[a].Contains(b));
                store.Work += 4 * conflicts[first].Count;
                if (clique.Count < 2) break;
                Merge([.. clique.Select(i => atoms[i])], rise: clique.Count - 1);
            }
        }

        bool IsOpen(int i) => WeightOf(atoms[i]) > 0 && !store.Holds(!atoms[i]);

        (long, int) Rank(int i) => (-WeightOf(atoms[i]), conflicts[i].Count);
    }

    private HashSet<int>[] ConflictGraph(Atom[] atoms)
    {
        var conflicts = Array.ConvertAll(atoms, _ => new HashSet<int>());
        long end = Work + tuning.WorkOnAtMostOnes;
        for (int i = 0; i < atoms.Length && Work < end; i++)
        {
            foreach (int other in finder.ConflictsOf(atoms[i], atoms))
            {
                conflicts[i].Add(other);
                conflicts[other].Add(i);
            }
        }
        return conflicts;
    }
}
