using Isomer.Engine;
using Isomer.Evaluation;
using Isomer.Lp;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Global cardinality: a sum of literals for each value, a sum of the counts, and on request a flow.</summary>
internal sealed class CardinalityFamily : Family<Cardinality>
{
    private const long OutsideTheCover = long.MinValue;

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
        var candidatesFor = cardinality.Values.Distinct().ToDictionary(value => value, _ => new List<View>());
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
        var countOf = cardinality.Values.Zip(counts).DistinctBy(pair => pair.First).ToDictionary();
        View[] distinctCounts = [.. countOf.Values];
        int covered = operands.Count(IsCovered);
        poster.Linears.PostAtMost(Array.ConvertAll(distinctCounts, count => (count, 1L)), operands.Length);
        poster.Linears.PostAtMost(Array.ConvertAll(distinctCounts, count => (count, -1L)), -covered);
        if (!ValueFlow.IsWanted(cardinality, store, operands)) return;
        var choices = Array.ConvertAll(operands, x => ChoicesOf(poster.Kernel, x, cover));
        poster.Kernel.Add(new ValueFlow(choices, LimitsOf));

        bool IsCovered(View operand) =>
            store.Size(operand.Var) <= countOf.Count && store.Values(operand).All(countOf.ContainsKey);

        (View, View) LimitsOf(long value) => countOf.TryGetValue(value, out var count)
            ? (count, count)
            : (View.Constant(0), View.Constant(operands.Length));
    }

    /// <summary>The values of an operand in the flow. For a wide one, all outside the cover count as one.</summary>
    private static (long Value, Lit Literal)[] ChoicesOf(Kernel kernel, View x, ValueIndex cover)
    {
        var store = kernel.Store;
        long[] covered = [.. cover.Between(store.Min(x), store.Max(x))];
        if (store.Size(x.Var) <= covered.Length + kernel.Tuning.LargestEagerDomain) return store.Encode(x);
        Lit[] literals = Array.ConvertAll(covered, value => store.Equality(x, value));
        var isOutside = store.NewLiteral();
        kernel.AddClause([isOutside, .. literals]);
        foreach (var literal in literals) kernel.AddClause(!isOutside, !literal);
        if (covered.Length > 0)
        {
            kernel.AddClause(isOutside, store.Literal(x.AtLeast(covered[0])));
            kernel.AddClause(isOutside, store.Literal(x.AtMost(covered[^1])));
        }
        return [(OutsideTheCover, isOutside), .. covered.Zip(literals)];
    }
}
