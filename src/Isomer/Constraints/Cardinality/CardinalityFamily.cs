using Isomer.Collections;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Global cardinality: a sum of literals for each value, a sum of the counts, and on request a flow.</summary>
internal sealed class CardinalityFamily : Family<Cardinality>
{
    protected override Constraint? Simplify(Cardinality cardinality, Workspace workspace)
    {
        var variables = workspace.Variables;
        var operands = variables.Resolve(cardinality.Operands);
        foreach (var (value, count) in cardinality.Values.Zip(cardinality.Counts))
        {
            int certain = operands.Count(operand => operand == Affine.Constant(value));
            int possible = operands.Count(operand => variables.Contains(operand, value));
            variables.Restrict(count, certain, possible);
        }
        return cardinality with { Operands = operands, Counts = variables.Resolve(cardinality.Counts) };
    }

    protected override void Post(Cardinality cardinality, Poster poster)
    {
        var store = poster.Store;
        var operands = poster.Encoding.Views(cardinality.Operands);
        var counts = poster.Encoding.Views(cardinality.Counts);
        foreach (var (value, count) in cardinality.Values.Zip(counts))
        {
            var takers = operands.Select(operand => (Encoding.AsInteger(store.Equality(operand, value)), 1L));
            poster.Linears.PostZero([(count, -1), .. takers]);
        }

        // Each operand counts at most once in all, and exactly once if it has no value outside the cover.
        var countOf = cardinality.Values.Zip(counts).DistinctBy(pair => pair.First).ToDictionary();
        View[] distinctCounts = [.. countOf.Values];
        int covered = operands.Count(IsCovered);
        poster.Linears.PostAtMost(Array.ConvertAll(distinctCounts, count => (count, 1L)), operands.Length);
        poster.Linears.PostAtMost(Array.ConvertAll(distinctCounts, count => (count, -1L)), -covered);
        if (ValueFlow.IsWanted(cardinality, store, operands))
            poster.Kernel.Add(new ValueFlow(store, operands, LimitsOf));

        bool IsCovered(View operand) =>
            store.Size(operand.Var) <= countOf.Count && store.Values(operand).All(countOf.ContainsKey);

        (View, View) LimitsOf(long value) => countOf.TryGetValue(value, out var count)
            ? (count, count)
            : (View.Constant(0), View.Constant(operands.Length));
    }
}
