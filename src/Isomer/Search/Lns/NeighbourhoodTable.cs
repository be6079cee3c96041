using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>Lists the neighbourhoods that suit a model.</summary>
internal static class NeighbourhoodTable
{
    private const double FirstOdds = 0.15;
    private const int LargestFirstSize = 100;
    private const int MostCircuits = 2, MostLeadingArrays = 2, MostRestatingArrays = 6;

    /// <param name="context">The run.</param>
    /// <param name="times">The variables between which orders can be kept.</param>
    public static NeighbourhoodArm[] For(SearchContext context, DecisionSet times)
    {
        var model = context.Model;
        var index = context.Index;
        var walk = new ConstraintWalk(index);
        var decisions = DecisionSet.OfModeller(index);
        INeighbourhood random = new RandomNeighbourhood(), segment = new SegmentNeighbourhood();
        INeighbourhood window = new WindowNeighbourhood(), bins = new BinsNeighbourhood();
        INeighbourhood region = new RegionNeighbourhood(walk, followsTightOnly: false);
        INeighbourhood tightRegion = new RegionNeighbourhood(walk, followsTightOnly: true);
        INeighbourhood costly = new CostlyTermsNeighbourhood(index, walk, followsTightOnly: false);
        INeighbourhood critical = new CostlyTermsNeighbourhood(index, walk, followsTightOnly: true);
        INeighbourhood crossover = new CrossoverNeighbourhood(context.Incumbent.Pool, walk);

        List<NeighbourhoodArm> arms = [];
        foreach (var circuit in model.Constraints.OfType<Circuit>().Take(MostCircuits))
        {
            var successors = new DecisionSet(model, circuit.Successors.Select(successor => successor.Variable));
            var routes = new RouteNeighbourhood(circuit, ArcCosts.NearestNodes(model, circuit));
            arms.AddRange(ArmsOn(successors, routes, random));
        }
        bool hasManyValues = decisions.Variables.Any(variable => !model.Domains[variable].IsBoolean);
        INeighbourhood[] byValue = hasManyValues ? [window, bins] : [];
        INeighbourhood[] general = [critical, costly, random, segment, tightRegion, region, crossover];
        arms.AddRange(ArmsOn(decisions, [.. general, .. byValue]));
        if (2 * times.Count >= decisions.Variables.Count(variable => !model.Domains[variable].IsBoolean))
        {
            var onTimes = ArmsOn(times, window, random, segment);
            arms.AddRange(onTimes.Select(arm => arm with { KeepsOrders = true, OpensMuch = true }));
        }

        // Where arrays restate each other, keeping all of them would leave nothing free.
        var leading = decisions.Arrays.Length > 1 ? decisions.Arrays : [];
        foreach (int[] array in leading.Length <= MostRestatingArrays ? leading.Take(MostLeadingArrays) : [])
        {
            var onArray = ArmsOn(new DecisionSet(model, array), random, segment);
            arms.AddRange(onArray.Select(arm => arm with { OpensMuch = true }));
        }

        // Where the modeller's decisions leave much open, freeing all of that would be too much.
        var all = DecisionSet.OfAll(index);
        if (all.Count > 3 * decisions.Count) arms.AddRange(ArmsOn(all, tightRegion, region));
        return [.. arms];
    }

    /// <summary>The one neighbourhood that an annotation asks for.</summary>
    public static NeighbourhoodArm Prescribed(Model model, RelaxAndReconstruct annotation)
    {
        var decisions = new DecisionSet(model, annotation.Operands.Select(operand => operand.Variable));
        return new(new RandomNeighbourhood(), decisions, new AdaptiveOdds(1))
        {
            PrescribedShare = 1 - (annotation.KeptPercent / 100.0),
        };
    }

    private static NeighbourhoodArm[] ArmsOn(DecisionSet decisions, params INeighbourhood[] neighbourhoods)
    {
        if (!decisions.IsUsable) return [];
        var size = new AdaptiveOdds(Math.Min(FirstOdds, (double)LargestFirstSize / decisions.Count));
        return Array.ConvertAll(neighbourhoods, neighbourhood => new NeighbourhoodArm(neighbourhood, decisions, size));
    }
}
