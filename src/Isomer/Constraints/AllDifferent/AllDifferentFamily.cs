using Isomer.Engine;
using Isomer.Evaluation;
using Isomer.Lp;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Distinct values: an at-most-one for each value, Hall intervals, and on request a matching.</summary>
internal sealed class AllDifferentFamily : Family<AllDifferent>
{
    protected override void Prepare(AllDifferent distinct, Variables variables)
    {
        foreach (var operand in distinct.Operands) variables.KeepValues(operand.Variable);
    }

    protected override Constraint? Simplify(AllDifferent distinct, Workspace workspace)
    {
        var variables = workspace.Variables;
        var operands = variables.Resolve(distinct.Operands);
        if (operands.Distinct().Count() < operands.Length) return new Clause();
        var taken = IntSet.Of(operands.Where(operand => operand.IsConstant).Select(operand => operand.Offset));
        if (!taken.IsEmpty)
        {
            var free = taken.Complement();
            operands = Array.FindAll(operands, operand => !operand.IsConstant);
            foreach (var operand in operands) variables.Restrict(operand, free);
        }
        if (HasTooFewValues(workspace, operands)) return new Clause();
        return operands.Length switch
        {
            < 2 => null,
            2 => Linear.Difference(operands[0], operands[1], Relation.NotEqual),
            _ => distinct with { Operands = operands },
        };
    }

    protected override void Evaluate(AllDifferent distinct, EvaluatorBuilder gates) =>
        gates.Penalise(new RepeatedValues(gates.Read(distinct.Operands), gates));

    protected override void Relax(AllDifferent distinct, RelaxationBuilder lp) => AllDifferentRows.Add(distinct, lp);

    protected override void Post(AllDifferent distinct, Poster poster)
    {
        var kernel = poster.Kernel;
        var store = poster.Store;
        var operands = poster.Encoding.Views(distinct.Operands);
        var tuning = poster.Tuning;
        long affordable = Encoding.MostLiteralsPerConstraint / operands.Length;
        long largest = Math.Min(Math.Max(tuning.LargestEncodedDistinctDomain, 2L * operands.Length), affordable);
        long largestEager = Math.Max(tuning.LargestEagerDomain, (long)tuning.EagerValuesPerOperand * operands.Length);
        var small = Array.FindAll(operands, operand => store.Size(operand.Var) <= Math.Min(largest, largestEager));
        var byValue = small.SelectMany(store.Encode).GroupBy(entry => entry.Value, entry => entry.Literal);
        Lit[][] takers = [.. byValue.Select(group => group.ToArray())];
        kernel.Add(new AtMostOne(Array.FindAll(takers, group => group.Length > 1)));

        bool isEncoded = small.Length == operands.Length;
        bool isPermutation = isEncoded && takers.Length == operands.Length;
        if (isPermutation)
            foreach (var group in takers) kernel.AddClause(group);
        bool wantsMatching = ValueFlow.IsRequested(distinct, store, operands);
        var byValues = Array.FindAll(operands, operand => wantsMatching || store.Size(operand.Var) <= largest);
        if (byValues.Length > small.Length) kernel.Add(new ValueElimination(byValues));
        bool isKeptApart = byValues.Length == operands.Length;
        if (isKeptApart && distinct.PrefersValuePropagation) return;
        bool isLong = operands.Length >= tuning.LongAllDifferent;
        if (isLong && !isKeptApart)
        {
            kernel.Add(new DistinctValues(operands));
            SuggestMatching(poster, operands);
        }
        kernel.Add(new HallIntervals(store, operands, NewThrottle()));
        kernel.Add(new HallIntervals(store, Array.ConvertAll(operands, operand => -operand), NewThrottle()));
        if (wantsMatching && !isEncoded) kernel.Add(new HallSets(operands));
        else if (wantsMatching) kernel.Add(Matching(store, operands));

        Throttle? NewThrottle()
        {
            double reward = tuning.HallIntervalReward;
            // A share of the runs would still cost each decision time in proportion to the operands.
            var byWork = new ThrottlePolicy(reward, 4 * reward) { WorkShare = tuning.HallIntervalWorkShare };
            if (isLong) return new Throttle(store, tuning, byWork);
            // Unless single values are removed, the intervals alone keep the operands apart.
            return isKeptApart ? Throttle.ForConstraint(kernel, reward) : null;
        }
    }

    protected override int? HashBody(AllDifferent distinct) => Sequences.Hash(distinct.Operands);

    protected override bool HaveSameBody(AllDifferent first, AllDifferent second) =>
        Sequences.AreEqual(first.Operands, second.Operands);

    private static CardinalityStages Matching(Store store, View[] operands)
    {
        long[] values = new ValueIndex(operands.SelectMany(store.Values)).Values;
        var graph = new ValueGraph(store, values, Array.ConvertAll(operands, store.Encode));
        var matching = new CardinalityStages(operands, counts: []);
        matching.Add(new ValueFlow(store, graph, values.Select(_ => LoadLimits.UpTo(1))).FilterOperands);
        return matching;
    }

    /// <summary>
    /// Suggests distinct values just inside the bounds, if a greedy matching finds some. Each least value that search
    /// took instead would push the bounds of all the other operands.
    /// </summary>
    private static void SuggestMatching(Poster poster, View[] operands)
    {
        var store = poster.Store;
        List<(View Operand, long Value)> matching = [];
        long value = long.MinValue;
        foreach (var x in operands.OrderBy(store.Min))
        {
            if (store.RootMin(x.Var) == Store.NoRootMin) return;
            value = Math.Max(value, store.Min(x)) + 1;
            if (value >= store.Max(x) || !store.Contains(x, value)) return;
            matching.Add((x, value));
        }
        foreach (var (x, first) in matching) poster.Encoding.Suggest(x, first);
    }

    /// <summary>Whether the operands with the smallest domains outnumber their values.</summary>
    private static bool HasTooFewValues(Workspace workspace, Affine[] operands)
    {
        var variables = workspace.Variables;
        int largest = Math.Min(operands.Length, workspace.Tuning.LargestPigeonholeDomain);
        HashSet<long> values = [];
        int count = 0;
        foreach (var operand in operands.Where(x => variables.Size(x) < largest).OrderBy(variables.Size))
        {
            values.UnionWith(variables.Values(operand));
            count++;
            if (count > values.Count) return true;
        }
        return false;
    }
}
