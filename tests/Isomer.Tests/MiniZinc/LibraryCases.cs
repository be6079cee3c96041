using static Isomer.Tests.MiniZinc.Meanings;

namespace Isomer.Tests.MiniZinc;

/// <summary>So many variables with one range.</summary>
internal readonly record struct Variables(int Count, int Min, int Max)
{
    public IEnumerable<int[]> Assignments()
    {
        if (Count == 0) return [[]];
        var values = Enumerable.Range(Min, Max - Min + 1);
        var shorter = this with { Count = Count - 1 };
        return shorter.Assignments().SelectMany(_ => values, (rest, last) => (int[])[.. rest, last]);
    }
}

/// <summary>A MiniZinc constraint on the arrays x and y, whose indices start at 2, and when it holds.</summary>
internal sealed record LibraryCase(string Text, Variables X, Variables Y, Func<int[], int[], bool> Holds)
{
    public LibraryCase(string text, Variables x, Func<int[], bool> holds)
        : this(text, x, default, (values, _) => holds(values))
    {
    }

    /// <summary>MiniZinc 2.6.4 lacks the form, or refuses it before it reaches a solver's library.</summary>
    public bool NeedsCurrent { get; init; }
}

/// <summary>What Isomer's library defines or overrides, and the standard globals that use it.</summary>
internal static class LibraryCases
{
    private static readonly Variables None = new(0, 0, 0);
    private static readonly Variables One = new(1, 0, 2);
    private static readonly Variables Two = new(2, 0, 3);
    private static readonly Variables Three = new(3, 0, 3);
    private static readonly Variables Bits = new(3, 0, 1);
    private static readonly Variables Optional = new(3, Absent, 2);

    public static IEnumerable<LibraryCase> All =>
    [
        .. Circuits, .. Automata, .. Tables, .. Scheduling, .. Packing, .. Permutations, .. Counting, .. Orders,
        .. Builtins, .. SoftConstraints,
    ];

    private static LibraryCase[] Circuits =>
    [
        new("circuit(x)", new(3, 1, 5), x => Circuit(x, 2)),
        new("circuit(array1d(-1..2, x))", new(4, -1, 2), x => Circuit(x, -1)),
        new("circuit(x)", new(1, 1, 3), _ => false),
        new("circuit(x)", None, One, (_, _) => true),
        new("circuit([unbounded(x[2]), x[3]])", Two, x => Circuit(x, 1)),
        new("circuit(optional(array1d(0..2, x)))", Optional, x => x.Index().All(arc => arc.Item != arc.Index)
            && Subcircuit([.. x.Select((next, node) => next == Absent ? node : next)], 0)),
        new("subcircuit(x)", new(3, 1, 5), x => Subcircuit(x, 2)),
        new("subcircuit(array1d(-1..2, x))", new(4, -1, 2), x => Subcircuit(x, -1)),
        new("subcircuit(x)", new(1, 1, 3), x => x[0] == 2),
        new("subcircuit(x)", None, One, (_, _) => true),
    ];

    private static LibraryCase[] Automata =>
    [
        new("regular(x, 3, 2, [| 2, 1 | 0, 3 | 3, 1 |], 1, {1, 3})", Three,
            x => Accepts(x, 1, [[2, 1], [0, 3], [3, 1]], 1, 3)),
        new("regular(x, 2, 2, [| 1, 2 | 0, 2 |], 1, {2})", new(3, 1, 2), x => Accepts(x, 1, [[1, 2], [0, 2]], 2)),
        new("regular(x, 2, -1..0, array2d(1..2, -1..0, [2, 1, 0, 1]), 1, {1})", new(2, -2, 3),
            x => Accepts(x, -1, [[2, 1], [0, 1]], 1)),
        new("regular([unbounded(x[2]), x[2], x[3]], 2, 1..2, [| 2, 1 | 1, 0 |], 1, {1})", Two,
            x => Accepts([x[0], x[0], x[1]], 1, [[2, 1], [1, 0]], 1)),
        new("regular(x, 1, 1, [| 1 |], 1, {1})", None, One, (_, _) => true),
        new("regular(x, 2, 1, [| 2 | 2 |], 1, {2})", None, One, (_, _) => false),
        new("regular(x, array2d(5..6, 0..1, [6, 5, <>, 5]), 5, {5})", Three, x => Accepts(x, 0, [[2, 1], [0, 1]], 1))
            { NeedsCurrent = true },
        new("mdd(x, 3, [1, 2, 2], 4, [1, 1, 2, 3], [{0, 1}, {3}, {2}, {0, 3}], [2, 3, 0, 0])", new(2, -1, 4),
            x => Among(x, [0, 2], [1, 2], [3, 0], [3, 3])),
        new("mdd(array1d(x), 4, [1, 2, 2, 2], 4, [1, 1, 2, 4], [{0}, {1}, {2}, {3}], [2, 3, 0, 0])", Two,
            x => Among(x, [0, 2])),
    ];

    private static LibraryCase[] Tables =>
    [
        new("table(x, array2d(0..2, 2..3, [0, 1, 3, 3, 7, 0]))", Two, x => Among(x, [0, 1], [3, 3])),
        new("table([x[2]], [| 1 | 2 | 1 |])", One, x => x[0] > 0),
        new("table(array1d(x), [| 0, 1, 0, 1, 0, 1 | 1, 1, 1, 0, 0, 0 |])", new(6, 0, 1),
            x => Among(x, [0, 1, 0, 1, 0, 1], [1, 1, 1, 0, 0, 0])),
        new("table([unbounded(x[2]), x[3], x[3]], [| 0, 1, 2 | 2, 1, 1 | 3, 0, 0 |])", Two,
            x => Among(x, [2, 1], [3, 0])),
        new("table(array1d(x), array2d(1..0, 1..2, []))", Two, _ => false) { NeedsCurrent = true },
        new("table(array1d(x), array2d(1..1, 1..0, []))", None, One, (_, _) => true),
        new("table(bools(x), array2d(1..2, 2..4, [true, false, true, false, false, true]))", Bits,
            x => Among(x, [1, 0, 1], [0, 0, 1])),
    ];

    private static LibraryCase[] Scheduling =>
    [
        new("cumulative(x, y, arrayXd(x, [1, 2, 2]), 3)", new(3, 0, 1), new(3, 0, 2),
            (x, y) => Cumulative(x, y, [1, 2, 2], 3)),
        new("cumulative(x, arrayXd(x, [2, 1]), arrayXd(x, [y[2], 1]), y[3] - 1)", new(2, 0, 2), Two,
            (x, y) => Cumulative(x, [2, 1], [y[0], 1], y[1] - 1)),
        new("cumulative([6000 * v | v in x], array1d(y), [1, 1, 3], 2)", Bits, Bits,
            (x, y) => Cumulative([.. x.Select(start => 6000 * start)], y, [1, 1, 3], 2)),
        new("cumulative([unbounded(v) | v in x], [2, 2, 2], [1, 1, 1], 2)", Three,
            x => Cumulative(x, [2, 2, 2], [1, 1, 1], 2)),
        new("cumulative(x, y, arrayXd(x, [2, 2]), 3)", new(2, 0, 2), new(2, 0, 2),
            (x, y) => Cumulative(x, y, [2, 2], 3)),
        new("cumulative(x, x, x, y[2])", None, One, (_, _) => true),
        new("cumulative(optional(x), arrayXd(x, [y[2], 2, 1]), arrayXd(x, [1, 2, 2]), 3)", Optional, One,
            (x, y) => Cumulative(x, [y[0], 2, 1], [1, 2, 2], 3)),
        new("cumulative(optional(x), arrayXd(x, [1, 2]), arrayXd(x, [1, 2]), y[2])", new(2, Absent, 1), new(1, -1, 3),
            (x, y) => Cumulative(x, [1, 2], [1, 2], y[0])),
        new("disjunctive(x, y)", new(2, 0, 2), new(2, -1, 2), (x, y) => Disjunctive(x, y, isStrict: false)),
        new("disjunctive(x, arrayXd(x, [1, 2, 1]))", Three, x => Disjunctive(x, [1, 2, 1], isStrict: false)),
        new("disjunctive(x, y)", One, new(1, -1, 1), (x, y) => Disjunctive(x, y, isStrict: false)),
        new("disjunctive_strict(x, y)", new(2, 0, 2), new(2, -1, 2), (x, y) => Disjunctive(x, y, isStrict: true)),
        new("disjunctive_strict(x, x)", None, One, (_, _) => true),
        new("disjunctive(optional(x), y)", new(2, Absent, 1), new(2, -1, 2),
            (x, y) => Disjunctive(x, y, isStrict: false)),
        new("disjunctive_strict(optional(x), y)", new(2, Absent, 1), new(2, -1, 2),
            (x, y) => Disjunctive(x, y, isStrict: true)),
    ];

    private static LibraryCase[] Packing =>
    [
        new("diffn(x, arrayXd(x, [0, y[2], 1]), arrayXd(x, [y[3], 2, 1]), arrayXd(x, [1, y[3], 2]))",
            new(3, 0, 2), new(2, 0, 2), (x, y) => Diffn(x, [0, y[0], 1], [y[1], 2, 1], [1, y[1], 2], isStrict: true)),
        new("diffn(x, arrayXd(x, [0, 0, 1]), arrayXd(x, [y[2], 2, 1]), arrayXd(x, [1, 2, y[3]]))",
            new(3, 0, 2), new(2, -1, 1), (x, y) => Diffn(x, [0, 0, 1], [y[0], 2, 1], [1, 2, y[1]], isStrict: true)),
        new("diffn_nonstrict(x, arrayXd(x, [0, y[2], 1]), arrayXd(x, [y[3], 2, 1]), arrayXd(x, [1, y[3], 2]))",
            new(3, 0, 2), new(2, 0, 2), (x, y) => Diffn(x, [0, y[0], 1], [y[1], 2, 1], [1, y[1], 2], isStrict: false)),
        new(@"diffn(x, x, x, x) /\ diffn_nonstrict(x, x, x, x)", None, One, (_, _) => true),
        new("bin_packing(4, x, arrayXd(x, [3, 1, 2]))", new(3, -1, 1), x => x.All(bin => Load(x, [3, 1, 2], bin) <= 4)),
        new("bin_packing(4, [50 * v | v in x], [3, 1, 2])", new(3, -1, 1),
            x => x.All(bin => Load(x, [3, 1, 2], bin) <= 4)),
        new("bin_packing_capa([3, 5], x, arrayXd(x, [3, 1, 2]))", Three,
            x => x.All(bin => bin is 1 or 2) && Load(x, [3, 1, 2], 1) <= 3 && Load(x, [3, 1, 2], 2) <= 5),
        new("bin_packing_load(y, x, arrayXd(x, [2, 0]))", new(2, 1, 4), new(2, -1, 2),
            (x, y) => x.All(bin => bin is 2 or 3) && y[0] == Load(x, [2, 0], 2) && y[1] == Load(x, [2, 0], 3)),
        new("bin_packing_load(x, arrayXd(x, [1, 2]))[1] = y[2]", new(2, 1, 2), new(1, 0, 3),
            (x, y) => y[0] == Load(x, [1, 2], 1)),
        new(@"bin_packing(1, array1d(x), []) /\ bin_packing_capa([1], array1d(x), [])", None, One, (_, _) => true)
            { NeedsCurrent = true },
        new("bin_packing_load(y, array1d(x), [])", None, Two, (_, y) => y.Sum() == 0) { NeedsCurrent = true },
        new("bin_packing(3, optional(x), arrayXd(x, [3, 1, 2]))", Optional,
            x => x.All(bin => bin == Absent || Load(x, [3, 1, 2], bin) <= 3)) { NeedsCurrent = true },
        new("bin_packing_capa([2], optional(x), arrayXd(x, [2, 1]))", new(2, Absent, 2),
            x => x.All(bin => bin is Absent or 1) && Load(x, [2, 1], 1) <= 2) { NeedsCurrent = true },
        new("bin_packing_load(y, optional(x), arrayXd(x, [2, 1]))", new(2, Absent, 3), One,
            (x, y) => x.All(bin => bin is Absent or 2) && y[0] == Load(x, [2, 1], 2)) { NeedsCurrent = true },
    ];

    private static LibraryCase[] Permutations =>
    [
        new("all_different(x)", Three, Distinct),
        new("all_different(x)", None, One, (_, _) => true),
        new("all_different(optional(x))", Optional, x => Distinct(x.Where(value => value != Absent))),
        new("alldifferent_except_0(x)", Three, x => Distinct(x.Where(value => value != 0))),
        new("alldifferent_except(x, {1, 3, 9})", Three, x => Distinct(x.Where(value => value % 2 == 0))),
        new("alldifferent_except([unbounded(v) | v in x], {1})", Three, x => Distinct(x.Where(value => value != 1))),
        new("alldifferent_except(x, {1})", None, One, (_, _) => true),
        new("inverse(x, array1d(0..1, y))", new(2, 0, 2), new(2, 1, 4), (x, y) => Inverse(x, 2, y, 0)),
        new("inverse(x, x)", new(3, 1, 4), x => Inverse(x, 2, x, 2)),
        new("inverse(x, y)", new(2, 1, 3), new(1, 1, 3), (_, _) => false),
        new("inverse(x, x)", None, One, (_, _) => true),
        new("inverse(optional(array1d(x)), optional(array1d(y)))", new(2, Absent, 2), new(2, Absent, 2),
            (x, y) => Inverse(x, 1, y, 1)),
        new("symmetric_all_different(x)", new(3, 1, 4), x => Inverse(x, 2, x, 2)),
        new("inverse_in_range(array1d(x), array1d(y))", new(2, 1, 3), new(2, 1, 3), (x, y) =>
            Inverse([.. x.Select(v => v > 2 ? Absent : v)], 1, [.. y.Select(v => v > 2 ? Absent : v)], 1)),
        new("sort(x, y)", new(2, 0, 2), new(2, 0, 3), (x, y) => x.Order().SequenceEqual(y)),
        new("arg_sort(array1d(x), array1d(y))", new(2, 0, 2), Two, (x, y) => Among(y, x[0] <= x[1] ? [1, 2] : [2, 1])),
    ];

    private static LibraryCase[] Counting =>
    [
        new("global_cardinality(x, arrayXd(y, [2, 0]), y)", new(2, 0, 2), new(2, -1, 2),
            (x, y) => y[0] == Count(x, 2) && y[1] == Count(x, 0)),
        new("global_cardinality(x, arrayXd(y, [1, 1]), y)", new(2, 0, 1), new(2, 0, 2),
            (x, y) => y.All(count => count == Count(x, 1))),
        new("global_cardinality(x, [], array1d(y))", Two, None, (_, _) => true),
        new("global_cardinality(x, [1, 2])[2] = y[2]", Two, One, (x, y) => y[0] == Count(x, 2)),
        new("global_cardinality(optional(x), [0, 2], array1d(y))", new(2, Absent, 2), new(2, 0, 2),
            (x, y) => y[0] == Count(x, 0) && y[1] == Count(x, 2)),
        new("global_cardinality_closed(x, [2, 0, 7], [y[2], y[3], 0])", new(2, 0, 2), new(2, 0, 2),
            (x, y) => !x.Contains(1) && y[0] == Count(x, 2) && y[1] == Count(x, 0)),
        new("global_cardinality_closed(x, [1, 1], array1d(y))", new(2, 0, 1), new(2, 0, 2),
            (x, y) => Count(x, 1) == 2 && Count(y, 2) == 2),
        new("global_cardinality(x, [1, 3, 7], [1, -1, 0], [2, 1, 5])", Three,
            x => Count(x, 1) is 1 or 2 && Count(x, 3) <= 1),
        new("global_cardinality(x, [1, 1], [2, 2], [3, 2])", Three, x => Count(x, 1) == 2),
        new("global_cardinality(optional(x), [0, 2], [1, 0], [2, 1])", Optional,
            x => Count(x, 0) is 1 or 2 && Count(x, 2) <= 1),
        new("global_cardinality_closed(x, [1, 3], [1, -1], [2, 2])", Three,
            x => Count(x, 1) is 1 or 2 && Count(x, 1) + Count(x, 3) == 3),
        new("global_cardinality_closed(x, [1, 1, 0], [2, 2, 0], [3, 2, 1])", Three,
            x => Count(x, 1) == 2 && Count(x, 0) == 1),
        new("global_cardinality_closed(optional(x), [0, 2], [1, 0], [1, 1])", Optional,
            x => Count(x, 0) == 1 && Count(x, 2) <= 1 && !x.Contains(1)),
        new("nvalue(y[2], x)", new(3, -1, 1), new(1, 0, 4), (x, y) => y[0] == x.Distinct().Count()),
        new("nvalue(y[2], [50 * v - 3 | v in x])", Three, new(1, 0, 4), (x, y) => y[0] == x.Distinct().Count()),
        new("nvalue(y[2], [unbounded(v) | v in x])", Three, new(1, 0, 4), (x, y) => y[0] == x.Distinct().Count()),
        new("nvalue(y[2], x)", None, One, (_, y) => y[0] == 0),
        new("nvalue(x) = 2", Three, x => x.Distinct().Count() == 2) { NeedsCurrent = true },
    ];

    private static LibraryCase[] Orders =>
    [
        new("value_precede(3, 1, x)", Three, x => Precedes(x, 3, 1)),
        new("value_precede(7, 1, x)", Two, x => Precedes(x, 7, 1)),
        new("value_precede(1, 1, x)", Two, x => Precedes(x, 1, 1)),
        new("value_precede(1, 2, x)", None, One, (_, _) => true),
        new("value_precede(2, 0, optional(x))", Optional, x => Precedes(x, 2, 0)),
        new("value_precede(0, 1, optional([[-1, 1, 2][v + 1] | v in x]))", new(3, 0, 2), x => !x.Contains(1)),
        new("value_precede_chain(array1d(0..2, [2, 0, 3]), x)", Three, x => Precedes(x, 2, 0, 3)),
        new("value_precede_chain([1, 9, 2], x)", Three, x => Precedes(x, 1, 9, 2)),
        new(@"value_precede_chain([], x) /\ value_precede_chain([1], x)", Two, _ => true),
        new("value_precede_chain([2, 0, 1], optional(x))", Optional, x => Precedes(x, 2, 0, 1)),
        new("value_precede_chain([0, 1], optional([[-1, 1, 2][v + 1] | v in x]))", new(3, 0, 2), x => !x.Contains(1)),
        new("lex_less(x, array1d(0..1, y))", new(2, 0, 2), new(2, 0, 2), (x, y) => Lex(x, y) < 0),
        new("lex_less(x, y)", new(2, 0, 1), Bits, (x, y) => Lex(x, y) < 0),
        new("lex_less(x, y)", None, One, (_, _) => true),
        new("lex_lesseq(x, array1d(0..1, y))", Bits, new(2, 0, 2), (x, y) => Lex(x, y) <= 0),
        new("lex_greater(x, y)", Bits, new(2, 0, 1), (x, y) => Lex(x, y) > 0),
        new("lex_less(bools(x), bools(y))", Bits, Bits, (x, y) => Lex(x, y) < 0),
        new("lex_lesseq(bools(x), bools(y))", Bits, new(2, 0, 1), (x, y) => Lex(x, y) <= 0),
        new("lex_greatereq(bools(x), bools(y))", Bits, Bits, (x, y) => Lex(x, y) >= 0),
        new("lex_chain_less(array2d(1..2, 1..3, x))", new(6, 0, 1),
            x => Lex([x[0], x[3]], [x[1], x[4]]) < 0 && Lex([x[1], x[4]], [x[2], x[5]]) < 0),
        new("lex_chain_lesseq(array2d(0..1, 3..4, bools(x)))", new(4, 0, 1), x => Lex([x[0], x[2]], [x[1], x[3]]) <= 0),
        new("lex2(array2d(1..2, 1..2, x))", new(4, 0, 2),
            x => Lex(x[..2], x[2..]) <= 0 && Lex([x[0], x[2]], [x[1], x[3]]) <= 0),
    ];

    private static LibraryCase[] Builtins =>
    [
        new("max(x) = y[2]", Three, One, (x, y) => x.Max() == y[0]),
        new("min(x) < y[2]", Three, One, (x, y) => x.Min() < y[0]),
        new("pow(x[2] - 2, 3) < y[2] - 1", new(1, 0, 4), One, (x, y) => Math.Pow(x[0] - 2, 3) < y[0] - 1),
        new("pow(x[2] - 2, 4) + pow(unbounded(x[3]), 5) < 17", Two,
            x => Math.Pow(x[0] - 2, 4) + Math.Pow(x[1], 5) < 17),
        new("pow(x[2] - 1, -3) = y[2] - 1", One, One, (x, y) => x[0] != 1 && x[0] == y[0]),
        new("max([0.5 * v | v in x]) <= 1.2", Three, x => x.Max() <= 2),
        new("min([0.5 * v | v in x]) >= 0.7", Three, x => x.Min() >= 2),
        new("clause(bools(array1d(x)), bools(array1d(y)))", Bits, Bits, (x, y) => x.Contains(1) || y.Contains(0)),
        new(@"(x[2] = x[3] \/ x[2] < x[4]) /\ (x[3] != 1 \/ x[4] <= x[3])", Three,
            x => (x[0] == x[1] || x[0] < x[2]) && (x[1] != 1 || x[2] <= x[1])),
        new(@"(sum(x) = 4 \/ x[2] + 2 * x[3] <= 3) /\ x[2] + x[4] != 3", Three,
            x => (x.Sum() == 4 || x[0] + 2 * x[1] <= 3) && x[0] + x[2] != 3),
        new("x[2] = if x[3] > 1 then x[4] else 3 - x[4] endif", Three, x => x[0] == (x[1] > 1 ? x[2] : 3 - x[2])),
        new("x[2] != if x[3] > 2 then 1 elseif x[4] = 0 then 3 elseif x[3] < x[4] then 0 else 2 endif", Three,
            x => x[0] != (x[1] > 2 ? 1 : x[2] == 0 ? 3 : x[1] < x[2] ? 0 : 2)),
        new("x[2] = if x[3] = 1 then 3 div x[4] elseif x[3] = 2 then x[x[4]] else x[3] endif", Three, x => x[1] switch
        {
            1 => x[2] != 0 && x[0] == 3 / x[2],
            2 => x[2] >= 2 && x[0] == x[x[2] - 2],
            _ => x[0] == x[1],
        }),
        new("if_then_else([x[2] = 0, x[3] = 0], [x[3], 2], x[4])", Three,
            x => x[0] == 0 ? x[2] == x[1] : x[1] != 0 || x[2] == 2),
        new("if_then_else([x[2] = 0, x[3] = 0, true], [1, 2, 9], x[4])", Three,
            x => x[2] == (x[0] == 0 ? 1 : x[1] == 0 ? 2 : 9)),
    ];

    private static LibraryCase[] SoftConstraints =>
    [
        new("soft_constraint(x[2] < x[3], 2) = y[2]", Two, One, (x, y) => y[0] == (x[0] < x[1] ? 0 : 2)),
        new("soft_constraint(regular(x, 1, 2, [| 1, 1 |], 1, {1}), 2) = 0", Two,
            x => x.All(letter => letter is 1 or 2)),
        new("cost_table(x, [| 0, 1 | 3, 3 | 9, 0 |], [2, 0, 2], 1) = y[2]", Two, One,
            (x, y) => y[0] == (Among(x, [0, 1]) ? 2 : Among(x, [3, 3]) ? 0 : 1)),
        new("cost_table([unbounded(x[2]), x[3]], [| 0, 1 |], [2], 1) = 2", Two, x => Among(x, [0, 1])),
        new("cost_table(x, [| 0, 1 | 3, 3 | 2, 0 |], [2, 0, 1]) < 2", Two, x => Among(x, [3, 3], [2, 0])),
        new("cost_table(x, array2d(1..0, 1..2, []), [], 1) = y[2]", Two, One, (_, y) => y[0] == 1),
        new("soft_all_different(x, 2) <= 2", Three, x => x.Distinct().Count() > 1),
        new("soft_all_different(x, 2) = y[2]", None, One, (_, y) => y[0] == 0),
        new("soft_global_cardinality(x, [1, 7], [2, 1], [2, 1], 1) = y[2]", Three, One,
            (x, y) => y[0] == Math.Abs(Count(x, 1) - 2) + 1),
        new("soft_all_different(x ++ [1, unbounded(x[2])], -1) = -y[2] - 1", Two, One,
            (x, y) => Count(x, 1) + (x[0] == 1 ? 1 : 0) + (x[0] == x[1] ? 2 : 0) == y[0]),
        new("soft_global_cardinality(x, [1, 1, 2], [2, -1, 3], [0, 9, 3], 2) < 9", Three,
            x => Math.Max(2, Count(x, 1)) + 3 - Count(x, 2) < 5),
        new("soft_all_different([x[2], 2 div x[3]], 1) = 0", Two, x => x[1] != 0 && x[0] != 2 / x[1]),
        new("(x[2] + 2 * x[3] = 4) :: isomer_asymmetric", Two, x => x[0] + 2 * x[1] == 4),
    ];
}
