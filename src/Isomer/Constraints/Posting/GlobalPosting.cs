using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Posts the constraints that have propagators of their own, with the clauses and sums that go with them.</summary>
internal sealed class GlobalPosting(Kernel kernel, Encoding encoding, LinearPosting linears)
{
    // A variable under all_different gets literals if it has at most this many values, or twice as many as there are variables.
    private const int LargestEncodedDomain = 1000, MostLiteralsPerConstraint = 4_000_000;
    private const int MostCarriedValues = 2500;

    private readonly Store store = kernel.Store;
    private readonly List<(Candidate[] Candidates, View Result)> elements = [];

    public void Post(Arithmetic arithmetic)
    {
        var (x, y, z) = (encoding.View(arithmetic.Left), encoding.View(arithmetic.Right), encoding.View(arithmetic.Result));
        kernel.Add(arithmetic.Operation == Operation.Times ? new Product(x, y, z) : new Power(x, y, z));
    }

    public void Post(Maximum maximum)
    {
        var (operands, result) = (encoding.Views(maximum.Operands), encoding.View(maximum.Result));
        foreach (var operand in operands) linears.PostAtMost([(operand, 1), (result, -1)], 0);
        kernel.Add(new MaximumSupport(operands, result));
    }

    public void Post(Element element)
    {
        var (index, result) = (encoding.View(element.Index), encoding.View(element.Result));
        var candidates = Array.ConvertAll(store.Encode(index),
            choice => new Candidate(choice.Literal, encoding.View(element.Entries[choice.Value - 1])));
        kernel.Add(new ElementBounds(index, candidates, result));
        elements.Add((candidates, result));
    }

    /// <summary>Has small elements carry single values too, if other constraints tell those of their entries apart.</summary>
    public void Finish()
    {
        foreach (var (candidates, result) in elements.FindAll(element => CarriesValues(element.Candidates, element.Result)))
            foreach (var (isChosen, entry) in candidates) linears.PostSameValue(isChosen, entry, result);
    }

    public void Post(AllDifferent distinct)
    {
        var operands = encoding.Views(distinct.Operands);
        long largest = Math.Min(Math.Max(LargestEncodedDomain, 2L * operands.Length), MostLiteralsPerConstraint / operands.Length);
        var small = Array.FindAll(operands, operand => store.Size(operand.Var) <= largest);
        Lit[][] takers =
            [.. small.SelectMany(store.Encode).GroupBy(entry => entry.Value, entry => entry.Literal).Select(group => group.ToArray())];
        kernel.Add(new AtMostOne(Array.FindAll(takers, group => group.Length > 1)));
        bool isPermutation = small.Length == operands.Length && takers.Length == operands.Length;
        if (isPermutation) foreach (var group in takers) kernel.AddClause(group);
        bool isEncoded = small.Length == operands.Length;
        if (isEncoded && distinct.PrefersValuePropagation) return;
        kernel.Add(new HallIntervals(store, operands, NewThrottle()));
        kernel.Add(new HallIntervals(store, Array.ConvertAll(operands, operand => -operand), NewThrottle()));
        PostFlow(distinct, operands, _ => (View.Constant(0), View.Constant(1)));

        // Without literals for all values, the intervals alone keep the operands apart.
        Throttle? NewThrottle() => isEncoded ? Throttle.ForConstraint(kernel, kernel.Tuning.HallIntervalReward) : null;
    }

    public void Post(Cardinality cardinality)
    {
        var (operands, counts) = (encoding.Views(cardinality.Operands), encoding.Views(cardinality.Counts));
        foreach (var (value, count) in cardinality.Values.Zip(counts))
        {
            (View, long)[] balance = [(count, -1), .. operands.Select(operand => (Encoding.AsInteger(store.Equality(operand, value)), 1L))];
            linears.PostAtMost(balance, 0);
            linears.PostAtMost(Array.ConvertAll(balance, term => (term.Item1, -term.Item2)), 0);
        }

        // Each operand counts at most once in all, and exactly once if it has no value outside the cover.
        var countOf = cardinality.Values.Zip(counts).DistinctBy(pair => pair.First).ToDictionary();
        View[] distinctCounts = [.. countOf.Values];
        var cover = IntSet.Of(cardinality.Values);
        int covered = operands.Count(operand => store.Size(operand.Var) <= distinctCounts.Length
            && store.Values(operand).All(cover.Contains));
        linears.PostAtMost(Array.ConvertAll(distinctCounts, count => (count, 1L)), operands.Length);
        linears.PostAtMost(Array.ConvertAll(distinctCounts, count => (count, -1L)), -covered);
        PostFlow(cardinality, operands, value => countOf.TryGetValue(value, out var count)
            ? (count, count)
            : (View.Constant(0), View.Constant(operands.Length)));
    }

    public void Post(Circuit circuit)
    {
        var graph = new ArcGraph(store, encoding.Views(circuit.Successors));
        kernel.Add(new NoSubtour(graph));
        kernel.Add(new Reachability(graph, Throttle.ForConstraint(kernel, kernel.Tuning.ReachabilityReward)));
    }

    private bool CarriesValues(Candidate[] candidates, View result) =>
        !store.IsBoolean(result.Var) && store.Size(result.Var) <= MostCarriedValues / Math.Max(1, candidates.Length)
        && Array.TrueForAll(candidates, candidate => store.IsEncoded(candidate.Entry.Var))
        && candidates.Sum(candidate => store.Size(candidate.Entry.Var)) <= MostCarriedValues;

    /// <summary>A flow is posted only on request: beside clause learning it seldom earns its cost.</summary>
    private void PostFlow(Constraint constraint, View[] operands, Func<long, (View, View)> limitsOf)
    {
        if (constraint.PrefersDomainPropagation && operands.Sum(operand => (double)store.Size(operand.Var)) <= MostLiteralsPerConstraint)
            kernel.Add(new ValueFlow(store, operands, limitsOf));
    }
}
