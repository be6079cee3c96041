using Isomer.Modeling;

namespace Isomer;

// This part adds global constraints. Indices, nodes and bins count from 0.
public sealed partial class Problem
{
    /// <summary>Requires that no two are equal.</summary>
    public void AllDifferent(params IEnumerable<IntExpr> operands) => Post(new AllDifferent(Operands(operands)));

    /// <summary>Requires that the operands, of which there is at least one, equal one of the rows.</summary>
    public void Table(IReadOnlyList<IntExpr> operands, IEnumerable<IReadOnlyList<long>> rows)
    {
        ArgumentOutOfRangeException.ThrowIfZero(operands.Count, nameof(operands));
        long[] cells = [.. rows.SelectMany(row => SameLength(operands, row).Select(Limits.Require))];
        Post(new Table(Operands(operands), cells));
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
        IEnumerable<IntExpr> operands, IReadOnlyList<long> values, IReadOnlyList<IntExpr> counts)
    {
        long[] cover = [.. values.Select(Limits.Require)];
        Post(new Cardinality(Operands(operands), cover, Operands(SameLength(values, counts))));
    }

    /// <summary>
    /// Requires that the first list is lexicographically before the second or, unless strict, equal to it.
    /// </summary>
    public void Lex(IEnumerable<IntExpr> first, IEnumerable<IntExpr> second, bool strict = false) =>
        Post(new Lex(Operands(first), Operands(second), strict));

    /// <summary>
    /// Requires that the successors of nodes 0, 1, … form one cycle; a node that may be left out is then its own.
    /// </summary>
    public void Circuit(IEnumerable<IntExpr> successors, bool mayLeaveOut = false)
    {
        var constraints = Modeling.Circuit.Whole(Operands(successors), first: 0, mayLeaveOut);
        foreach (var constraint in constraints) Post(constraint);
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
        {
            for (int j = 0; j < backward.Count; j++)
                Post(new Parity(forward[i].Operand.EqualTo(j), !backward[j].Operand.EqualTo(i)));
        }
    }

    /// <summary>Requires that some path of transitions from the start to an accepting state spells the word.</summary>
    public void Regular(
        IEnumerable<IntExpr> word,
        IEnumerable<(long From, long Letter, long To)> transitions,
        long start,
        IEnumerable<long> accepting)
    {
        var moves = transitions.Select(move => new Transition(move.From, Limits.Require(move.Letter), move.To));
        Post(new Automaton(Operands(word), [.. moves], start, IntSet.Of(accepting.Select(Limits.Require))));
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

    private static IReadOnlyList<TSecond> SameLength<TFirst, TSecond>(
        IReadOnlyList<TFirst> first, IReadOnlyList<TSecond> second) =>
        first.Count == second.Count
            ? second
            : throw new ArgumentException($"a list has {second.Count} items where {first.Count} are needed");
}
