using System.Numerics;
using Isomer.Modeling;
using Isomer.Search;

namespace Isomer.Structures.Symmetry;

/// <summary>
/// Looks for a part of the model with more symmetry than the whole, and sets up the searches in its orbits.
/// </summary>
internal sealed class PartialSymmetry(AnalysisContext context)
{
    private readonly SearchContext run = context.Run;
    private readonly Tuning tuning = context.Run.Tuning;
    private readonly SymmetryMode mode = context.Options.Mode;
    private (SymmetricPart Part, SymmetryGroup Group)? best;
    private BigInteger largestOrder;
    private OrbitLocalSearch? descent;
    private CanonicalSearch? tree;

    public bool HasTreeSearch => tree is not null;

    public bool HasDescent => descent is not null;

    public WorkerOffer[] Offers() =>
    [
        new("orbit descent", () => descent!) { Start = Start.AtOnce, IsReady = () => descent is not null },
        new("orbit search", () => tree!) { IsReady = () => tree is not null },
    ];

    /// <summary>Without an objective there is no descent, and a guided search leaves no room for the tree.</summary>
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
            yield return context.Flat(context.Price / 4, () => guesses = [.. Spoilers.Guess(model, tuning)]);
            foreach (int[] spoilers in guesses)
                yield return context.Metered(context.Price, effort => TryWithout(spoilers, isGuess: true, effort));
        }
        if (best is { } found)
            yield return context.Metered(context.Price / 2, effort => SearchOrbits(found.Part, found.Group, effort));
    }

    private void TryWithout(int[] spoilers, bool isGuess, Effort effort)
    {
        var part = new SymmetricPart(run.Index, spoilers);
        var rules = new DetectionRules { Exposed = part.Exposed };
        var group = SymmetryGroup.Detect(new ModelIndex(part.SymmetricModel), rules, effort, tuning);
        var order = group.Automorphisms.Order;
        bool isBetter = isGuess
            ? order >= tuning.GrowthWithoutSpoilers * largestOrder
            : !context.IsAuto || order > largestOrder;
        if (!isBetter) return;
        best = (part, group);
        largestOrder = order;
    }

    private void SearchOrbits(SymmetricPart part, SymmetryGroup group, Effort effort)
    {
        if (mode != SymmetryMode.Tree && run.Model.Objective is not null) StartDescent(part, group);
        var chained = mode == SymmetryMode.Greedy || (context.IsAuto && !SuitsTree(part, group))
            ? null
            : Chain(part, group, effort);
        context.Report.Found(chained?.Group ?? group, part);
        if (chained is null) return;

        var search = new CanonicalSearch(chained, run, context.IsAuto ? PayoffOf(chained.Chain.Order) : null);
        context.Report.Posted(search.Plan);
        context.Report.Add("orbitsSearched", () => search.OrbitCount);
        tree = search;
        effort.Spent += search.Plan.Work + (context.Price / 2);
    }

    private void StartDescent(SymmetricPart part, SymmetryGroup group)
    {
        var moves = SymmetryMove.ListFor(part, group, tuning);
        var search = new OrbitLocalSearch(part, group, moves, context);
        context.Report.Add("orbitDescentStarts", () => search.Starts);
        context.Report.Add("orbitDescents", () => search.Improvements);
        descent = search;
        if (tuning.MovesLocallyInOrbits) run.Moves.Send([.. moves]);
    }

    /// <summary>
    /// Any subgroup will do for the tree search. Renaming values can make nearly any leader cheap, so if the cost of an
    /// orbit has a tight bound only without that, the values are left to the kernel that lists.
    /// </summary>
    private ChainedPart? Chain(SymmetricPart part, SymmetryGroup group, Effort effort)
    {
        if (!IsFinite(part))
            throw new ModelException("--symmetry tree lists solutions, and so needs bounds on the variables");
        var chained = ChainedPart.Of(part, group, effort, tuning);
        if (chained?.Bound is not { IsTight: false }) return chained;

        var rules = new DetectionRules { Exposed = part.Exposed, Numbers = part.Exposed };
        var subgroup = SymmetryGroup.Detect(group.Index, rules, effort, tuning);
        if (subgroup.IsTrivial || !subgroup.Automorphisms.IsComplete) return chained;
        return ChainedPart.Of(part, subgroup, effort, tuning) is { Bound.IsTight: true } tighter ? tighter : chained;
    }

    private static bool IsFinite(SymmetricPart part) =>
        Array.TrueForAll(part.SymmetricModel.Domains, domain => domain.IsBounded);

    /// <summary>The chain must be cheap. An objective has each orbit searched in full, so the group is small.</summary>
    private bool SuitsTree(SymmetricPart part, SymmetryGroup group) =>
        IsFinite(part)
        && group.Automorphisms.IsComplete
        && (part.Whole.Objective is null || group.Automorphisms.Order <= tuning.SmallGroupOrder)
        && group.Space.Points.Length <= tuning.MostOrbitTreePoints
        && group.Generators.Length <= tuning.MostOrbitTreeGenerators;

    private Payoff PayoffOf(BigInteger order)
    {
        if (order > tuning.SmallGroupOrder)
            return new(tuning.LargeGroupShare, new FadingShare(tuning.LeastOrbitShare, tuning.OrbitPatience));
        double full = Math.Min(1, tuning.OrbitSharePerElement * (int)order);
        return new(full, new FadingShare(tuning.LeastOrbitShare, tuning.SmallGroupPatience));
    }
}
