using Isomer.Search;
using Isomer.Structures.CostNetworks;

namespace Isomer.Cluster;

/// <summary>Ranks the variables of a presolved model by how much a decision on each is likely to settle.</summary>
internal static class SplitVariables
{
    private const int MostKept = 300;

    /// <summary>
    /// If the model is a cost network, its variables by the mean costs of their functions, and by what the best known
    /// solution pays in those. Halving them keeps each cube a network, and the kernel's conflicts would say little
    /// about them. Otherwise null.
    /// </summary>
    public static (int Variable, double Weight)[]? ByCosts(SearchContext context, Lookahead lookahead)
    {
        if (context.Model is not { Objective.Terms.Length: > 1, HasFloats: false }) return null;
        var tuning = context.Tuning;
        var recovered =
            Recovery.Run(context.Index, tuning, effort => effort < tuning.SplitLookaheadWork, context.Cancellation);
        if (recovered is not { IsWholeModel: true }) return null;
        var (network, kept, _) = MergedNetwork.Of(new NetworkEditor(recovered.Network));
        if (network.CellsWithSharedCosts() == 0) return null;

        double[] weights = SumsOver(network, MeanCost);
        if (recovered.WarmStartOf(context.Model) is { } best)
        {
            // Elsewhere a bound needs no search, until a cube takes away the values that cost nothing.
            int[] values = Array.ConvertAll(kept, x => best[x]);
            double[] paid = SumsOver(network, f => Math.Min(f.At(values, network.Sizes), f.LargestFiniteCost()));
            double usual = 1 + paid.Average();
            for (int i = 0; i < kept.Length; i++) weights[i] *= 1 + (paid[i] / usual);
        }
        var ranked = Heaviest(kept.Select((x, i) => (recovered.Variables[x], 1 + weights[i])), lookahead);
        return ranked.Length > 0 ? ranked : null;
    }

    /// <summary>The admitted variables by the conflicts of a short search, and by their constraints.</summary>
    public static (int Variable, double Weight)[] ByConflicts(
        SearchContext context, Lookahead lookahead, Func<int, bool> admits)
    {
        var (model, index) = (context.Model, context.Index);
        var all = Enumerable.Range(1, model.Domains.Length - 1).Except([model.Objective?.Cost.Variable ?? 0]);
        int[] variables = [.. all.Where(x => lookahead.CanSplit(x) && admits(x))];
        // A bound on one term of a sum settles less than the decisions that the terms follow from.
        if (model.Objective is { Terms.Length: > 1 } && variables.Any(x => !index.Definitions.IsDefined(x)))
            variables = Array.FindAll(variables, x => !index.Definitions.IsDefined(x));
        long[] conflicts = lookahead.CountConflicts(variables, context.Tuning.SplitProbingWork);
        return Heaviest(variables.Select((x, i) => (x, 1.0 + conflicts[i] + index.OccurrencesOf(x).Length)), lookahead);
    }

    private static double MeanCost(CostFunction function)
    {
        long dearest = function.LargestFiniteCost();
        return function.Costs.Average(cost => (double)Math.Min(cost, dearest));
    }

    /// <summary>For each variable, the sum of a measure over the functions that it shares with others.</summary>
    private static double[] SumsOver(CostNetwork network, Func<CostFunction, double> measure)
    {
        double[] sums = new double[network.Sizes.Length];
        foreach (var function in network.Functions.Where(function => function.Scope.Length > 1))
        {
            double value = measure(function);
            foreach (int x in function.Scope) sums[x] += value;
        }
        return sums;
    }

    private static (int Variable, double Weight)[] Heaviest(
        IEnumerable<(int Variable, double Weight)> entries, Lookahead lookahead)
    {
        var open = entries.Where(entry => lookahead.CanSplit(entry.Variable));
        return [.. open.OrderByDescending(entry => entry.Weight).Take(MostKept)];
    }
}
