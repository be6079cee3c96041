using Isomer.Modeling;

namespace Isomer.FlatZinc;

/// <summary>Reads the global constraints whose arguments take more than a line to check and arrange.</summary>
internal static class GlobalArguments
{
    public static Table Table(Arguments a, Affine[] operands, long[] cells) =>
        operands.Length > 0 && cells.Length % operands.Length == 0
            ? new Table(operands, cells)
            : throw new ModelException($"the {cells.Length} cells of {a.Name} do not make rows of {operands.Length}");

    public static Cumulative Cumulative(Arguments a)
    {
        var (starts, durations, usages) = (a.Ints(0), a.Ints(1), a.Ints(2));
        a.RequireSameLength(0, 1, 2);
        return new Cumulative([.. starts.Select((start, i) => new Job(start, durations[i], usages[i]))], a.Int(3));
    }

    public static Cardinality Cardinality(Arguments a, bool closed, Affine[] counts)
    {
        var (operands, cover) = (a.Ints(0), a.Constants(1));
        a.RequireSameLength(1, 2);
        var allowed = IntSet.Of(cover);
        if (closed) foreach (var operand in operands) a.Post(new Membership(operand, allowed));
        return new Cardinality(operands, cover, counts) { PrefersDomainPropagation = a.PrefersDomainPropagation };
    }

    public static Affine[] CountsBetween(Arguments a)
    {
        var (least, most) = (a.Constants(2), a.Constants(3));
        a.RequireSameLength(2, 3);
        // An empty range is the fault of this constraint, and must not look like that of a declared domain.
        if (least.Zip(most).Any(limits => limits.First > limits.Second)) a.Post(new Clause());
        return [.. least.Zip(most, (min, max) => a.Model.NewVariable(IntSet.Range(min, Math.Max(min, max))))];
    }

    /// <summary>The operands, the cover, the least and the most of each value, and the violation.</summary>
    public static SoftCardinality SoftCardinality(Arguments a)
    {
        var operands = a.Ints(0);
        var (cover, low, high) = (a.Constants(1), a.Constants(2), a.Constants(3));
        a.RequireSameLength(1, 2, 3);
        Quota[] quotas = [.. cover.Select((value, i) => new Quota(value, low[i], high[i]))];
        Int128 worst = 0;
        foreach (var quota in quotas)
            worst += (Int128)Math.Max(0, quota.Low) + Math.Max(0, operands.Length - quota.High);
        if (!Limits.Fits(worst))
            throw new ModelException($"the violation of {a.Name} is too large: it must stay within {Limits.Value}");
        return new SoftCardinality(operands, quotas, a.Int(4));
    }

    /// <summary>The successors, and the number of the first node.</summary>
    public static Constraint Circuit(Arguments a, bool mayLeaveOut) =>
        a.PostAllButLast(Modeling.Circuit.Whole(a.Ints(0), Limits.Require(a.Constant(1)), mayLeaveOut));

    /// <summary>
    /// The word, the transitions as triples of state, letter and state, the first state and the accepting ones.
    /// </summary>
    public static Automaton Automaton(Arguments a)
    {
        long[] cells = a.Constants(1);
        if (cells.Length % 3 != 0)
            throw new ModelException($"the {cells.Length} cells of {a.Name} do not make rows of 3");
        if (!a.Set(3).IsConstant) throw a[3].Mismatch($"argument 4 of {a.Name}", "a constant set");
        return new Automaton(a.Ints(0), [.. cells.Chunk(3).Select(row => new Transition(row[0], row[1], row[2]))],
            a.Constant(2), a.Set(3).Universe);
    }
}
