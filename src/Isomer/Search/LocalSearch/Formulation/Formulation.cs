using Isomer.Collections;
using Isomer.Evaluation;

namespace Isomer.Search;

/// <summary>
/// A model as local search sees it: inputs, some of them in arrangements, and an evaluator for the rest.
/// </summary>
internal sealed class Formulation
{
    private readonly (int Variable, int Input)[] decisions;

    private Formulation(SearchContext context, SplitMix random, bool followsCircuits)
    {
        var plan = new DerivationPlan(context.Index);
        var finder = new ArrangementFinder(plan, random);
        var accumulations = new Accumulations(plan);
        finder.TakeCircuits();
        Arrangement[] circuits = followsCircuits ? [.. finder.Found] : [];
        foreach (var circuit in circuits) accumulations.Derive(circuit, finder.Inverses);
        new PlainDefinitions(plan, accumulations.Checks).Derive();
        finder.TakePermutations();
        if (context.Tuning.DefinesLeastValues) new LeastValues(plan, circuits).Derive();
        Evaluator = plan.Build(context.Cancellation);
        decisions = [.. plan.Gates.Decisions];
        FreeInputs = Array.ConvertAll(decisions, decision => decision.Input);
        Arrangements = [.. finder.Found];

        foreach (int input in FreeInputs) SetNear(input, 0);
        foreach (var (arrangement, ranks) in finder.Starts) arrangement.AssignAll(ranks, Evaluator);
        var terms = CostTerms.Of(Evaluator);
        foreach (var arrangement in Arrangements)
        {
            var tour = arrangement.IsCircuit
                ? TourCosts.OfSuccessors(arrangement, context.Model, terms, Evaluator.Gates)
                : TourCosts.OfPositions(arrangement, terms, Evaluator.Gates, random);
            if (tour is null) continue;
            Tours.Add(arrangement, tour);
            if (!arrangement.IsCircuit) continue;
            arrangement.AssignAll(tour.NearestNeighbourTour(), Evaluator);
            foreach (var (_, node) in accumulations.Anchors.Where(anchor => anchor.Circuit == arrangement))
                tour.IsAnchor[node] = true;
        }
    }

    public Evaluator Evaluator { get; }

    /// <summary>The inputs that are in no arrangement.</summary>
    public int[] FreeInputs { get; }

    public Arrangement[] Arrangements { get; }

    /// <summary>The arrangements that are tours, by their successors or by their order of visits.</summary>
    public Dictionary<Arrangement, TourCosts> Tours { get; } = [];

    /// <summary>
    /// A formulation with settled first values, or null if the model's numbers are too large for one.
    /// </summary>
    public static Formulation? Of(SearchContext context, SplitMix random)
    {
        try
        {
            // Values that flow round a circuit without a start never settle. They are then left to moves.
            var formulation = new Formulation(context, random, followsCircuits: true);
            if (formulation.Evaluator.Settle()) return formulation;
            formulation = new Formulation(context, random, followsCircuits: false);
            return formulation.Evaluator.Settle() ? formulation : null;
        }
        catch (OverflowException)
        {
            return null;
        }
    }

    /// <summary>Sets the inputs as in a solution, without propagating.</summary>
    public void Load(long[] solution)
    {
        foreach (var (variable, input) in decisions) SetNear(input, solution[variable]);
        foreach (var arrangement in Arrangements)
        {
            int[] ranks = Array.ConvertAll(arrangement.Operands, x => arrangement.RankOf(x.ValueIn(solution)));
            arrangement.AssignAll(ranks, Evaluator);
        }
    }

    private void SetNear(int input, long value) =>
        Evaluator.Set(input, Evaluator.Nearest(Evaluator.Gates[input].Set!, value));
}
