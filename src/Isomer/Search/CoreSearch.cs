using Isomer.Engine;
using Isomer.Modeling;
using Isomer.Propagators;
using Isomer.Propagators.Posting;

namespace Isomer.Search;

/// <summary>
/// Core-guided search (Gange, Berg, Demirović and Stuckey 2020), in a kernel of its own. It assumes each term of the cost at its
/// least. Terms that cannot all be so are replaced by their sum, whose least is higher, and so the bound rises.
/// </summary>
/// <remarks>
/// At all times the cost is <c>constant</c> plus the weighted terms. The constant comes from a solution, so it needs one.
/// </remarks>
internal sealed class CoreSearch : IWorker
{
    private const int FewestTerms = 8, ConflictsPerRun = 200;
    private const double FirstShare = 0.25, LeastShare = 0.03, MostShare = 2, Patience = 1e7;

    private readonly SearchSetup setup;
    private readonly Kernel kernel;
    private readonly Store store;
    private readonly Encoding encoding;
    private readonly Guide guide;
    private readonly Assumptions assumptions;
    private readonly IBrancher[] branchers;
    private readonly View cost;
    private readonly List<WeightedVar> terms;
    private readonly List<Atom> core = [];

    // Sums join the assumptions only when the others are satisfiable, which finds disjoint cores first.
    private readonly HashSet<IntVar> waiting = [];
    private readonly long constant, firstBound;
    private long lightestAssumed, runEnd, workAtLastGain;
    private long[]? followed;
    private bool needsAssumptions = true;

    public CoreSearch(SearchSetup setup)
    {
        var (model, objective, solution) = (setup.KernelModel, setup.Model.Objective!, setup.Incumbent.Solution!);
        (this.setup, kernel) = (setup, new Kernel(setup.Cancellation));
        (store, encoding) = (kernel.Store, ModelPosting.Post(kernel, model, setup.Cancellation));
        (guide, assumptions, cost) = (new Guide(store), new Assumptions(store), encoding.View(objective.Cost));
        branchers = [assumptions, .. new Branchers(kernel, model, encoding, guide, new SplitMix(setup.Seed))
            .ByActivity(isShuffled: false).BySolution];
        long rest = objective.Cost.ValueIn(solution);
        terms = [.. objective.Terms.Select(term =>
        {
            var x = encoding.View(Affine.Of(term.Variable) with { Scale = Math.Sign(term.Coefficient) });
            long weight = Math.Abs(term.Coefficient * objective.Cost.Scale);
            rest -= weight * ((Math.Sign(term.Coefficient) * solution[term.Variable]) - x.Offset);
            return new WeightedVar(x.Var, weight * x.Scale);
        }).GroupBy(term => term.Var, (x, same) => new WeightedVar(x, same.Sum(term => term.Weight)))];
        constant = rest;
        (lightestAssumed, firstBound) = (terms.Max(term => term.Weight), Bound);
    }

    /// <summary>It earns work by the share of the first gap that it has closed, for as long as its bound keeps rising.</summary>
    public double Share
    {
        get
        {
            double closed =
                Math.Clamp((double)(setup.Incumbent.Bound - firstBound) / Math.Max(1, setup.Incumbent.Cost!.Value - firstBound), 0, 1);
            double waited = (Work - workAtLastGain) / (Patience + (workAtLastGain / 2.0));
            return Math.Max(LeastShare, (FirstShare + (MostShare * Math.Pow(closed, 3))) / (1 + (waited * waited)));
        }
    }

    public long Work => store.Work;

    private long Bound => constant + terms.Sum(term => term.Weight * store.RootMin(term.Var));

    /// <summary>Whether the cost has many terms, all small enough for their sums to fit.</summary>
    public static bool Suits(Model model) =>
        model.Objective is { Terms.Length: >= FewestTerms } objective && model.Domains.All(domain => domain.IsBounded)
        && objective.Terms.Sum(term => Math.Abs((double)term.Coefficient * objective.Cost.Scale) * (
            1.0 + Math.Max(-model.Domains[term.Variable].Min, model.Domains[term.Variable].Max))) < 1e15;

    public SearchOutcome Run(long budget)
    {
        for (long end = Work + budget; !kernel.IsRefuted && !setup.Incumbent.IsOptimal;)
        {
            if (!kernel.Propagate())
            {
                kernel.Learn();
                if (kernel.Statistics.Conflicts >= runEnd) Restart();
            }
            else if (kernel.IsCancelled || Work >= end) return SearchOutcome.Unfinished;
            else if (needsAssumptions) Assume();
            else Step();
        }
        return SearchOutcome.Exhausted;
    }

    private void Restart()
    {
        kernel.Backtrack(0);
        (needsAssumptions, runEnd) = (true, kernel.Statistics.Conflicts + ConflictsPerRun);
    }

    private void Assume()
    {
        var (solution, ceiling) = setup.Incumbent.Best;
        if (solution != followed) guide.Follow((followed = solution!).Select((value, variable) => (encoding.View(variable), value)));
        long bound = Bound;
        if (bound > setup.Incumbent.Bound) workAtLastGain = Work;
        setup.Incumbent.RaiseBound(bound);
        if (bound > ceiling) return;

        // No term can rise by more than the gap allows.
        foreach (var cap in terms.ConvertAll(term => ((View)term.Var)
            .AtMost(store.RootMin(term.Var) + ((ceiling - bound) / term.Weight))))
            kernel.AddFact(cap);
        kernel.AddFact(cost.AtMost(ceiling));
        store.Work += 4 * terms.Count;
        if (store.Events.Count > 0) return;

        assumptions.Clear();
        foreach (var (x, weight) in terms)
            if (weight >= lightestAssumed && !waiting.Contains(x)) assumptions.Add(((View)x).AtMost(store.Min(x)));
        needsAssumptions = false;
    }

    private void Step()
    {
        kernel.ReduceClauses();
        foreach (var brancher in branchers)
        {
            if (!brancher.TryChoose(out var decision)) continue;
            if (assumptions.Refuted is { } refuted) Relax(refuted);
            else kernel.Decide(decision);
            return;
        }
        setup.Incumbent.Offer(encoding.ReadValues(setup.Model.Domains.Length));
        if (waiting.Count == 0)
            lightestAssumed = terms.Where(term => term.Weight < lightestAssumed).Select(term => term.Weight).DefaultIfEmpty(1).Max() / 2;
        waiting.Clear();
        Restart();
    }

    /// <summary>Moves the least weight among a core's terms from them to their sum.</summary>
    private void Relax(Atom refuted)
    {
        kernel.FindDecisionsBehind(!refuted, core);
        core.Add(refuted);
        Restart();
        // An assumption that is refuted at the root has already raised its term.
        if (core.Exists(atom => store.Holds(!atom))) return;
        HashSet<IntVar> members = [.. core.Select(atom => -atom.Var)];
        long weight = terms.Where(term => members.Contains(term.Var)).Min(term => term.Weight);
        var sum = store.NewInteger(IntSet.Range(members.Sum(store.Min) + 1, members.Sum(store.Max)));
        kernel.AddClause([.. core.Select(atom => store.Literal(!atom))]);
        kernel.Add(new SumAtMost(store, Lit.True, [.. members.Select(x => new WeightedVar(x, 1)), new(-sum, 1)], 0));
        kernel.Add(new SumAtMost(store, Lit.True, [.. members.Select(x => new WeightedVar(-x, 1)), new(sum, 1)], 0));
        for (int i = 0; i < terms.Count; i++)
            if (members.Contains(terms[i].Var)) terms[i] = terms[i] with { Weight = terms[i].Weight - weight };
        terms.RemoveAll(term => term.Weight == 0);
        terms.Add(new WeightedVar(sum, weight));
        waiting.Add(sum);
    }
}
