using Isomer.Engine;
using Isomer.Evaluation;
using Isomer.Lp;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Global cardinality: a sum for each value, their total, and <see cref="CardinalityStages"/>.</summary>
internal sealed class CardinalityFamily : Family<Cardinality>
{
    protected override Constraint? Simplify(Cardinality cardinality, Workspace workspace)
    {
        var variables = workspace.Variables;
        var operands = variables.Resolve(cardinality.Operands);
        var cover = new ValueIndex(cardinality.Values);
        Dictionary<long, int> certain = [];
        Dictionary<long, int> possible = [];
        foreach (var operand in operands)
        {
            foreach (long value in cover.Between(variables.Min(operand), variables.Max(operand)))
            {
                if (operand.IsConstant) certain[value] = certain.GetValueOrDefault(value) + 1;
                if (variables.Contains(operand, value)) possible[value] = possible.GetValueOrDefault(value) + 1;
            }
        }
        foreach (var (value, count) in cardinality.Values.Zip(cardinality.Counts))
            variables.Restrict(count, certain.GetValueOrDefault(value), possible.GetValueOrDefault(value));
        return cardinality with { Operands = operands, Counts = variables.Resolve(cardinality.Counts) };
    }

    protected override void Evaluate(Cardinality cardinality, EvaluatorBuilder gates) =>
        CardinalityGates.Add(cardinality, gates);

    protected override void Relax(Cardinality cardinality, RelaxationBuilder lp)
    {
        foreach (var (value, count) in cardinality.Values.Zip(cardinality.Counts).TakeWhile(_ => !lp.IsFull))
        {
            var balance = lp.Sum().Plus(count, -1);
            foreach (var operand in cardinality.Operands) balance.Plus(operand.EqualTo(value));
            lp.Equal(balance, 0);
        }
    }

    protected override void Post(Cardinality cardinality, Poster poster)
    {
        var store = poster.Store;
        var operands = poster.Encoding.Views(cardinality.Operands);
        var counts = poster.Encoding.Views(cardinality.Counts);
        var cover = new ValueIndex(cardinality.Values);
        var candidatesFor = cover.Values.ToDictionary(value => value, _ => new List<View>());
        foreach (var (operand, view) in cardinality.Operands.Zip(operands))
        {
            foreach (long value in cover.Between(poster.Model.Min(operand), poster.Model.Max(operand)))
                candidatesFor[value].Add(view);
        }
        foreach (var (value, count) in cardinality.Values.Zip(counts))
        {
            var takers = candidatesFor[value].Select(view => (Encoding.AsInteger(store.Equality(view, value)), 1L));
            poster.Linears.PostZero([(count, -1), .. takers]);
        }

        // Each operand counts at most once in all, and exactly once if it has no value outside the cover.
        var countOf = cardinality.Values.Zip(counts).DistinctBy(pair => pair.First);
        View[] distinctCounts = [.. countOf.Select(pair => pair.Second)];
        int covered = operands.Count(x => cover.Covers(store, x));
        poster.Linears.PostAtMost(Array.ConvertAll(distinctCounts, count => (count, 1L)), operands.Length);
        poster.Linears.PostAtMost(Array.ConvertAll(distinctCounts, count => (count, -1L)), -covered);
        poster.Cardinalities.Add(cardinality);
    }
}
