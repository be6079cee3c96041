using Isomer.Constraints;
using Isomer.Modeling;
using Isomer.Search;

namespace Isomer.Structures.CostNetworks;

/// <summary>
/// Adds a <see cref="BoundPropagator"/> to each kernel, with the variables and constraints that tie it to the model.
/// </summary>
internal sealed class KernelBounding(SearchContext context, RecoveredNetwork recovered, ModelBuilder model)
{
    /// <param name="merged">What is left of the recovered network.</param>
    /// <param name="options">The consistency and its order.</param>
    /// <param name="report">Hears of the propagator.</param>
    public KernelExtension Extend(MergedNetwork merged, SoftOptions options, SoftReport report)
    {
        var (network, kept, links) = merged;
        // A triple that is merely forbidden would take a variable for a pair and add little to the kernel's own clause.
        var functions = Array.FindAll(network.Functions, f => f.Scope.Length < 3 || f.LargestFiniteCost() > 0);
        foreach (var link in links) AddLink(link);
        List<Affine> operands = [.. kept.Select(x => Affine.Of(recovered.Variables[x]))];
        List<long[]> values = [.. kept.Select(x => recovered.Values[x])];
        var binary = PairEncoding.Of(network with { Functions = functions });
        foreach (var (first, second) in binary.Pairs)
        {
            var rows = values[first].SelectMany(_ => values[second], (a, b) => (a, b)).Index().ToArray();
            operands.Add(NewVariable(rows.Length - 1));
            values.Add([.. rows.Select(row => (long)row.Index)]);
            long[] cells = [.. rows.SelectMany(row => new[] { row.Item.a, row.Item.b, row.Index })];
            model.Add(new Table([operands[first], operands[second], operands[^1]], cells));
        }
        var cost = recovered.Rest.Length == 0 ? recovered.Total + -recovered.Offset : AddNetworkCost();
        return (kernel, encoding) =>
        {
            if (kernel.IsRefuted) return;
            var consistency = new LocalConsistency(binary.Network, options.Consistency, options.Order, kernel.Tuning);
            var views = encoding.Views([.. operands]);
            var limit = encoding.View(cost);
            // With costs on single values alone, the sum and the hard constraints find most of the same at less
            // expense.
            var throttle = BoundPropagator.NewThrottle(kernel, isRewarded: network.CellsWithSharedCosts() > 0);
            var propagator = new BoundPropagator(
                kernel.Store, consistency, views, [.. values], limit, throttle, context.Cancellation)
            {
                OnRootBound = report.SetRootBound,
            };
            report.Add(propagator);
            kernel.Add(propagator);
        };
    }

    private Affine NewVariable(long max) => model.NewVariable(IntSet.Range(0, max));

    /// <summary>
    /// Restates a link as a table, so that a value which the merged variable loses is lost to its twin too.
    /// </summary>
    private void AddLink(CostFunction link)
    {
        long[] first = recovered.Values[link.Scope[0]];
        long[] second = recovered.Values[link.Scope[1]];
        List<long> cells = [];
        for (int cell = 0; cell < link.Costs.Length; cell++)
        {
            if (link.Costs[cell] < CostNetwork.Forbidden)
                cells.AddRange(first[cell / second.Length], second[cell % second.Length]);
        }
        model.Add(new Table(Array.ConvertAll(link.Scope, x => Affine.Of(recovered.Variables[x])), [.. cells]));
    }

    /// <summary>A variable for the part of the objective that the network covers.</summary>
    private Affine AddNetworkCost()
    {
        var cost = NewVariable(CostNetwork.LargestTotal);
        var total = recovered.Total;
        List<Term> terms = [new(cost.Variable, 1), new(total.Variable, -total.Scale), .. recovered.Rest];
        LinearRules.Merge(terms);
        model.Add(new Linear([.. terms], Relation.Equal, -recovered.Offset));
        return cost;
    }
}
