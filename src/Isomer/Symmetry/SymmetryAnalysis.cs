using System.Numerics;
using Isomer.Engine;
using Isomer.Modeling;
using Isomer.Propagators.Posting;
using Isomer.Search;
using Isomer.Symmetry.Breaking;
using Isomer.Symmetry.Detection;
using Isomer.Symmetry.Groups;
using Isomer.Symmetry.Orbits;

namespace Isomer.Symmetry;

/// <summary>Finds the symmetries of a model and of its symmetric part, and sets the methods to work that fit them.</summary>
internal sealed class SymmetryAnalysis
{
    // Under auto: the work that the process's start and the reading of the model have already paid for, and the most for one detection.
    private const long StartCredit = 30_000, CreditPerSize = 3, MostWork = 15_000_000;

    // A group is much larger from this factor on. Auto searches orbits in full only on few points, and eagerly only in small groups.
    private const int MuchLarger = 4, MostTreePoints = 2000, MostTreeGenerators = 200, SmallGroup = 10_000, LargeGroup = 1_000_000_000;
    private const double MostTreeShare = 0.5, LargeGroupShare = 0.05;

    private readonly SearchSetup setup;
    private readonly SymmetryOptions options;
    private readonly SymmetryReport report;
    private readonly long size;
    private readonly ReservedSeat lateLex = new(), ordered = new(), greedy = new(), tree = new();
    private Action<LexPlan> post;
    private BigInteger wholeOrder = 1;
    private (SymmetryGroup Group, LexPlan Plan)? broken;
    private (SymmetricPart Part, SymmetryGroup Group)? partial;

    private SymmetryAnalysis(SearchSetup setup, SymmetryOptions options)
    {
        (this.setup, this.options, report, size) = (setup, options, new SymmetryReport(setup), Incidence.SizeOf(setup.Model));
        post = plan => setup.KernelExtensions.Add(plan.Post);
    }

    private bool IsAuto => options.Mode == SymmetryMode.Auto;

    private long Price => SymmetryGroup.WorkPerSize * size;

    /// <exception cref="ModelException">The options contradict each other.</exception>
    public static void Prepare(SearchSetup setup, SymmetryOptions options)
    {
        if (options is { Mode: SymmetryMode.Off, IsCanonical: true }) throw new ModelException("--canonical cannot be used with --symmetry off");
        if (options.Mode == SymmetryMode.Off) return;
        if (!setup.IsEnumerating) new SymmetryAnalysis(setup, options).PrepareSearch();
        else if (options.IsCanonical) new SymmetryAnalysis(setup, options).PrepareCanonicalListing();
    }

    private void PrepareCanonicalListing()
    {
        report.Time(() =>
        {
            var rules = new DetectionRules { KeepsShown = true, KeepsOrder = setup.IsSearchFixed };
            var group = SymmetryGroup.Detect(setup.Model, rules, new Effort(Effort.Unlimited, setup.Cancellation));
            var plan = new LexPlan(group);
            var listing = new CanonicalListing(group, plan, setup);
            report.Found(group);
            report.Posted(plan);
            report.Add("representedSolutions", () => listing.Represented);
            Replace(listing);
            return 0;
        });
        report.Conclude();
    }

    private void PrepareSearch()
    {
        if (!IsAuto)
        {
            foreach (var stage in Stages()) stage.Run();
            setup.Workers.AddRange(new[] { lateLex, greedy }.Where(seat => seat.Worker is not null));
            if (tree.Worker is { } leader && !setup.IsSearchFixed) Replace(leader);
            else if (tree.Worker is not null) setup.Workers.Add(tree);
        }
        else if (setup.KernelShare > 0 && Price < MostWork)
        {
            setup.Workers.AddRange([lateLex, ordered, greedy, tree, new PacedWorker(Stages(), StartCredit + (CreditPerSize * size))]);
        }
        setup.KernelExtensions.Add(PostDirectlyFromNowOn);
    }

    private void PostDirectlyFromNowOn(Kernel kernel, Encoding encoding) => post = plan => plan.Post(kernel, encoding);

    private void Replace(IWorker only)
    {
        setup.Workers.Clear();
        setup.Workers.Add(only);
        setup.KernelShare = 0;
    }

    private IEnumerable<Stage> Stages()
    {
        if (options.Mode is SymmetryMode.Auto or SymmetryMode.Lex) yield return Timed(Price, BreakWholeGroup);
        if (IsAuto && wholeOrder >= LargeGroup && broken is var (whole, plan) && !setup.Model.Search.IsPrescriptive && setup.Model.Objective is null)
        {
            yield return Timed(Price / 2, () =>
            {
                ordered.Worker = OrderedSearch.Create(whole, plan, setup);
                return Price / 2;
            });
        }
        if (options.Mode != SymmetryMode.Lex && (setup.Model.Objective is not null || options.Mode == SymmetryMode.Tree || (IsAuto && !setup.IsSearchFixed)))
        {
            int[] marked = Spoilers.Marked(setup.Model);
            if (!IsAuto || marked.Length > 0 || setup.Model.Objective is not null) yield return Timed(Price, () => TryWithout(marked));
            int[][] guesses = [];
            if (marked.Length == 0 && (partial?.Group.Automorphisms.Order ?? 1) <= wholeOrder)
            {
                yield return Timed(Price / 2, () =>
                {
                    guesses = [.. Spoilers.Guess(setup.Model)];
                    return Price / 2;
                });
            }
            foreach (int[] spoilers in guesses) yield return Timed(Price, () => TryWithout(spoilers));
            if (partial is var (part, group)) yield return Timed(Price, () => SearchOrbits(part, group));
        }
        report.Conclude();
    }

    private Stage Timed(long price, Func<long> run) => new(price, () => report.Time(run));

    private Effort NewEffort() => new(IsAuto ? MostWork : Effort.Unlimited, setup.Cancellation);

    private long BreakWholeGroup()
    {
        var effort = NewEffort();
        var group = SymmetryGroup.Detect(setup.Model, new DetectionRules { KeepsOrder = setup.IsSearchFixed }, effort);
        report.Found(group);
        wholeOrder = group.Automorphisms.Order;
        if (group.IsTrivial || setup.KernelDiscardsSolutions) return effort.Spent;

        // A fixed search must reach its first solution, which is first in its orbit only on the variables that come in a static order.
        int limit = setup.IsSearchFixed ? group.Space.CountPoints(VariableOrder.StaticPrefix(setup.Model)) : int.MaxValue;
        if (setup.Model.Objective is not null && limit < group.Space.Points.Length)
        {
            lateLex.Worker = new AfterFirstSolution(new PacedWorker([Timed(0, () => Post(new LexPlan(group)))], credit: 0), setup.Incumbent);
            return effort.Spent;
        }
        broken = (group, new LexPlan(group, limit));
        return effort.Spent + Post(broken.Value.Plan);
    }

    private long Post(LexPlan plan)
    {
        post(plan);
        report.Posted(plan);
        return plan.Work;
    }

    /// <summary>Keeps the split at some constraints if its group is larger than the whole's, or much larger if they were guessed.</summary>
    private long TryWithout(int[] spoilers)
    {
        var effort = NewEffort();
        var part = new SymmetricPart(setup.Model, new Incidence(setup.Model), spoilers);
        var group = SymmetryGroup.Detect(part.Relaxation, new DetectionRules { Exposed = part.Exposed }, effort);
        var known = BigInteger.Max(wholeOrder, partial?.Group.Automorphisms.Order ?? 1);
        bool isGuess = spoilers.Length > 0 && !setup.Model.Constraints[spoilers[0]].IsMarkedAsymmetric;
        if (isGuess ? group.Automorphisms.Order >= MuchLarger * known : !IsAuto || group.Automorphisms.Order > known) partial = (part, group);
        return effort.Spent;
    }

    private long SearchOrbits(SymmetricPart part, SymmetryGroup group)
    {
        report.Found(group, part);
        if (options.Mode != SymmetryMode.Tree && setup.Model.Objective is not null)
        {
            var descent = new OrbitLocalSearch(part, group, setup.Incumbent, options.Move);
            report.Add("orbitDescents", () => descent.Payoff.Improvements);
            greedy.Worker = descent;
        }
        bool fitsTree = group.Automorphisms.IsComplete && group.Space.Points.Length <= MostTreePoints && group.Generators.Length <= MostTreeGenerators;
        if (options.Mode == SymmetryMode.Greedy || (IsAuto && !fitsTree)) return 0;

        var effort = NewEffort();
        var chain = new StabiliserChain(group.Space.Points.Length, group.Generators, effort, group.Automorphisms.Order);
        if (!chain.IsComplete) return effort.Spent;
        var search = new CanonicalSearch(part, group, chain, setup)
        {
            Leads = !IsAuto,
            Payoff = chain.Order <= SmallGroup ? new(Math.Min(MostTreeShare, (double)chain.Order / 32), 30_000_000) : new(LargeGroupShare),
        };
        report.Posted(search.Plan);
        report.Add("orbitsSearched", () => search.OrbitCount);
        tree.Worker = setup.IsSearchFixed ? new AfterFirstSolution(search, setup.Incumbent) : search;
        return effort.Spent + Price;
    }
}
