using System.Numerics;
using Isomer.Search;

namespace Isomer.Structures.Symmetry;

/// <summary>Looks for a part of the model with more symmetry than the whole, and sets up the searches in its orbits.</summary>
internal sealed class PartialSymmetry(AnalysisContext context)
{
    // Constraints count as spoilers if the group grows by this factor without them.
    private const int MuchLarger = 4;

    // Auto searches orbits in full only where the chain is cheap, and for long only in a small group, whose order sets the share.
    private const int MostTreePoints = 2000, MostTreeGenerators = 200, SmallGroup = 10_000;
    private const double SharePerElement = 1 / 32.0, MostShare = 1, LargeGroupShare = 0.05;

    private readonly SearchContext run = context.Run;
    private readonly SymmetryMode mode = context.Options.Mode;
    private (SymmetricPart Part, SymmetryGroup Group)? best;
    private BigInteger largestOrder;
    private OrbitLocalSearch? descent;
    private CanonicalSearch? tree;

    public bool HasTreeSearch => tree is not null;

    public WorkerOffer[] Offers() =>
    [
        new(WorkerKind.OrbitDescent, () => descent!) { IsReady = () => descent is not null },
        new(WorkerKind.OrbitSearch, () => tree!) { IsReady = () => tree is not null },
    ];

    /// <summary>Greedy search needs an objective, and without one a fixed search leaves no room for the tree search either.</summary>
    public IEnumerable<Stage> Stages(BigInteger wholeOrder)
    {
        var model = run.Model;
        if (model.Objective is null && (mode == SymmetryMode.Greedy || run.IsFirstSolutionGuided)) yield break;
        largestOrder = wholeOrder;
        int[] marked = Spoilers.Marked(model);
        if (!context.IsAuto || marked.Length > 0 || model.Objective is not null)
            yield return context.Metered(context.Price, effort => TryWithout(marked, isGuess: false, effort));
        if (marked.Length == 0 && largestOrder == wholeOrder)
        {
            int[][] guesses = [];
            yield return context.Flat(context.Price / 4, () => guesses = [.. Spoilers.Guess(model)]);
            foreach (int[] spoilers in guesses)
                yield return context.Metered(context.Price, effort => TryWithout(spoilers, isGuess: true, effort));
        }
        if (best is var (part, group)) yield return context.Metered(context.Price / 2, effort => SearchOrbits(part, group, effort));
    }

    private void TryWithout(int[] spoilers, bool isGuess, Effort effort)
    {
        var part = new SymmetricPart(run.Model, new Incidence(run.Model), spoilers);
        var group = SymmetryGroup.Detect(part.SymmetricModel, new DetectionRules { Exposed = part.Exposed }, effort);
        var order = group.Automorphisms.Order;
        if (isGuess ? order >= MuchLarger * largestOrder : !context.IsAuto || order > largestOrder)
            (best, largestOrder) = ((part, group), order);
    }

    private void SearchOrbits(SymmetricPart part, SymmetryGroup group, Effort effort)
    {
        context.Report.Found(group, part);
        if (mode != SymmetryMode.Tree && run.Model.Objective is not null)
        {
            descent = new OrbitLocalSearch(part, group, run, context.Options.Move);
            context.Report.Add("orbitDescents", () => descent.Improvements);
        }
        if (mode == SymmetryMode.Greedy || (context.IsAuto && !SuitsTree(part, group))) return;
        if (!IsFinite(part)) throw new ModelException("--symmetry tree lists solutions, and so needs bounds on the variables");

        var chain = new StabiliserChain(group.Space.Points.Length, group.Generators, effort, group.Automorphisms.Order);
        if (!chain.IsComplete) return;
        var search = new CanonicalSearch(part, group, chain, run, context.IsAuto ? PayoffOf(chain.Order) : null);
        context.Report.Posted(search.Plan);
        context.Report.Add("orbitsSearched", () => search.OrbitCount);
        tree = search;
        effort.Spent += search.Plan.Work + (context.Price / 2);
    }

    private static bool IsFinite(SymmetricPart part) => Array.TrueForAll(part.SymmetricModel.Domains, domain => domain.IsBounded);

    /// <summary>An objective makes the search visit every orbit to its end, which pays only in a small group.</summary>
    private static bool SuitsTree(SymmetricPart part, SymmetryGroup group) =>
        IsFinite(part) && group.Automorphisms.IsComplete && (part.Whole.Objective is null || group.Automorphisms.Order <= SmallGroup)
        && group.Space.Points.Length <= MostTreePoints && group.Generators.Length <= MostTreeGenerators;

    private (double Full, FadingShare Fading) PayoffOf(BigInteger order)
    {
        var tuning = run.Tuning;
        if (order > SmallGroup) return (LargeGroupShare, new(tuning.LeastOrbitShare, tuning.OrbitPatience));
        return (Math.Min(MostShare, SharePerElement * (int)order), new(tuning.LeastOrbitShare, tuning.SmallGroupPatience));
    }
}
