using Isomer.Modeling;

namespace Isomer;

// This part adds global constraints. Indices, nodes and bins count from 0.
public sealed partial class Problem
{
    /// <summary>Requires that no two are equal.</summary>
    public void AllDifferent(params IEnumerable<IntExpr> operands) => Builder.Add(new AllDifferent(Operands(operands)));

    /// <summary>Requires that the operands, of which there is at least one, equal one of the rows.</summary>
    public void Table(IReadOnlyList<IntExpr> operands, IEnumerable<IReadOnlyList<long>> rows)
    {
        ArgumentOutOfRangeException.ThrowIfZero(operands.Count, nameof(operands));
        Builder.Add(new Table(
            Operands(operands), [.. rows.SelectMany(row => SameLength(operands, row).Select(Limits.Require))]));
    }

    /// <summary>
    /// Adds the penalty of the row that the operands equal. They must equal one, and no two rows may be the same.
    /// </summary>
    public void CostTable(IReadOnlyList<IntExpr> operands, IEnumerable<(IReadOnlyList<long> Row, long Cost)> rows)
    {
        var penalty = new IntExpr(this, Builder.NewVariable(IntSet.All));
        Table([.. operands, penalty], rows.Select(entry => (long[])[.. entry.Row, entry.Cost]));
        Penalise(penalty);
    }

    /// <summary>Requires that each value occurs among the operands as often as its count says.</summary>
    public void GlobalCardinality(
        IEnumerable<IntExpr> operands, IReadOnlyList<long> values, IReadOnlyList<IntExpr> counts) =>
        Builder.Add(new Cardinality(
            Operands(operands), [.. values.Select(Limits.Require)], Operands(SameLength(values, counts))));

    /// <summary>
    /// Requires that the first list is lexicographically before the second or, unless strict, equal to it.
    /// </summary>
    public void Lex(IEnumerable<IntExpr> first, IEnumerable<IntExpr> second, bool strict = false) =>
        Builder.Add(new Lex(Operands(first), Operands(second), strict));

    /// <summary>
    /// Requires that the successors of nodes 0, 1, … form one cycle; a node that may be left out is then its own.
    /// </summary>
    public void Circuit(IEnumerable<IntExpr> successors, bool mayLeaveOut = false)
    {
        foreach (var constraint in Modeling.Circuit.Whole(Operands(successors), first: 0, mayLeaveOut))
            Builder.Add(constraint);
    }

    /// <summary>Requires that forward[i] is j exactly if backward[j] is i, for all i and j from 0 on.</summary>
    public void Inverse(IReadOnlyList<IntExpr> forward, IReadOnlyList<IntExpr> backward)
    {
        foreach (var side in new[] { forward, SameLength(forward, backward) })
        {
            AllDifferent(side);
            foreach (var x in side) Require(x >= 0 & x < side.Count);
        }
        for (int i = 0; i < forward.Count; i++)
            for (int j = 0; j < backward.Count; j++)
                Builder.Add(new Parity(forward[i].Operand.EqualTo(j), !backward[j].Operand.EqualTo(i)));
    }

    /// <summary>Requires that some path of transitions from the start to an accepting state spells the word.</summary>
    public void Regular(
        IEnumerable<IntExpr> word, IEnumerable<(long From, long Letter,
            long To)> transitions, long start, IEnumerable<long> accepting) =>
        Builder.Add(new Automaton(
            Operands(word),
            [.. transitions.Select(move => new Transition(move.From, Limits.Require(move.Letter), move.To))],
            start,
            IntSet.Of(accepting.Select(Limits.Require))));

    /// <summary>
    /// Requires that the running tasks never use more than the capacity. A task that is left out can use 0.
    /// </summary>
    public void Cumulative(IEnumerable<(IntExpr Start, IntExpr Duration, IntExpr Usage)> tasks, IntExpr capacity) =>
        Builder.Add(new Cumulative(
            [.. tasks.Select(task => Operands([task.Start, task.Duration, task.Usage]))
                .Select(parts => new Job(parts[0], parts[1], parts[2]))],
            Operands([capacity])[0]));

    /// <summary>Requires that no two tasks run at once. A task of duration 0 may lie anywhere.</summary>
    public void Disjunctive(IEnumerable<(IntExpr Start, IntExpr Duration)> tasks) =>
        Cumulative(tasks.Select(task => (task.Start, task.Duration, (IntExpr)1)), 1);

    /// <summary>Requires that no two rectangles overlap.</summary>
    public void NoOverlap(IReadOnlyList<(IntExpr X, IntExpr Y, IntExpr Width, IntExpr Height)> rectangles)
    {
        foreach (var (index, a) in rectangles.Index())
        {
            foreach (var b in rectangles.Take(index))
                Require(
                    Expr.Any(a.X + a.Width <= b.X, b.X + b.Width <= a.X, a.Y + a.Height <= b.Y, b.Y + b.Height <= a.Y));
        }
    }

    /// <summary>
    /// Requires that each item is in one of the bins 0, 1, … and that each bin's load is the weight of its items.
    /// </summary>
    public void BinPacking(IReadOnlyList<IntExpr> loads, IReadOnlyList<IntExpr> bins, IReadOnlyList<long> weights)
    {
        foreach (var bin in SameLength(weights, bins)) Require(bin >= 0 & bin < loads.Count);
        foreach (var (index, load) in loads.Index())
            Require(load == bins.Zip(weights, (bin, weight) => (IntExpr)(bin == index) * weight).Sum());
        Require(loads.Sum() == weights.Select(weight => (IntExpr)weight).Sum());
    }

    private static IReadOnlyList<TSecond> SameLength<TFirst, TSecond>(IReadOnlyList<TFirst> first,
        IReadOnlyList<TSecond> second) =>
        first.Count == second.Count
            ? second
            : throw new ArgumentException($"a list has {second.Count} items where {first.Count} are needed");
}
