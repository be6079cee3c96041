using System.Numerics;
using Call = (string Arguments, System.Func<long[], bool> Holds);

namespace Isomer.Tests.Support;

/// <summary>Random calls of each FlatZinc constraint, with its meaning as the specification gives it.</summary>
internal static class Definitions
{
    private static readonly Dictionary<string, Func<RandomFlatZinc, Call>> Calls = [];

    static Definitions()
    {
        AddIntegerConstraints();
        AddBooleanConstraints();
        AddSetConstraints();
        AddGlobalConstraints();
        GraphDefinitions.AddTo(Calls);
    }

    public static IReadOnlyList<string> Names => [.. Calls.Keys];

    public static (string Call, Func<long[], bool> Holds) Draw(string name, RandomFlatZinc model)
    {
        var (arguments, holds) = Calls[name](model);
        return ($"{name}({arguments})", holds);
    }

    public static int EqualPairs(long[] values) =>
        values.Select((value, i) => values[..i].Count(earlier => earlier == value)).Sum();

    public static long Deviation(long[] values, long covered, long low, long high)
    {
        int count = values.Count(value => value == covered);
        return (count < low ? low - count : 0) + (count > high ? count - high : 0);
    }

    private static void AddIntegerConstraints()
    {
        (string Name, Func<long, long, bool> Holds)[] comparisons =
            [("eq", (x, y) => x == y), ("ne", (x, y) => x != y), ("le", (x, y) => x <= y), ("lt", (x, y) => x < y),
                ("ge", (x, y) => x >= y), ("gt", (x, y) => x > y)];
        foreach (var (name, holds) in comparisons) AddRelation($"int_{name}", m => Of(m.Int(), m.Int(), holds));
        foreach (var (name, holds) in comparisons[..3])
        {
            AddRelation($"int_lin_{name}", m => Sum(m, m.Int, m.ConstantInt(), holds));
            AddRelation($"bool_lin_{name}", m => Sum(m, m.Bool, name == "eq" ? m.Int() : m.ConstantInt(-2, 2), holds));
        }
        (string Name, Func<long, long, BigInteger?> Result)[] functions =
        [
            ("plus", (x, y) => x + y), ("times", (x, y) => x * y), ("div", (x, y) => y == 0 ? null : x / y),
            ("mod", (x, y) => y == 0 ? null : x % y),
            ("pow", Power), ("pow_fixed", Power), ("min", (x, y) => Math.Min(x, y)), ("max", (x, y) => Math.Max(x, y)),
        ];
        foreach (var (name, result) in functions)
            Calls[$"int_{name}"] = m => Of(m.Int(), m.Int(), m.Int(), (x, y, z) => result(x, y) == z);
        Calls["int_abs"] = m => Of(m.Int(), m.Int(), (x, y) => Math.Abs(x) == y);
        Calls["array_int_maximum"] = m => Of(m.Int(), Some(m, m.Int, 1), (result, xs) => xs.Max() == result);
        Calls["array_int_minimum"] = m => Of(m.Int(), Some(m, m.Int, 1), (result, xs) => xs.Min() == result);
        Calls["array_int_element"] = m => Element(m, () => m.ConstantInt(), m.Int());
        Calls["array_var_int_element"] = m => Element(m, m.Int, m.Int());
    }

    private static void AddBooleanConstraints()
    {
        (string Name, Func<long, long, bool> Holds)[] connectives =
        [
            ("eq", (a, b) => a == b), ("ne", (a, b) => a != b), ("not", (a, b) => a != b), ("le", (a, b) => a <= b),
            ("lt", (a, b) => a < b),
            ("and", (a, b) => a + b == 2), ("or", (a, b) => a + b > 0), ("xor", (a, b) => a + b == 1),
        ];
        foreach (var (name, holds) in connectives)
            AddRelation($"bool_{name}", m => Of(m.Bool(), m.Bool(), holds), isFunction: name is "and" or "or" or "xor");
        AddRelation("array_bool_and", m => Of(Some(m, m.Bool), bs => !bs.Contains(0)), isFunction: true);
        AddRelation("array_bool_or", m => Of(Some(m, m.Bool), bs => bs.Contains(1)), isFunction: true);
        AddRelation("array_bool_xor", m => Of(Some(m, m.Bool, 0, 7), bs => bs.Sum() % 2 == 1), isFunction: true);
        AddRelation("bool_clause",
            m => Of(
                [Some(m, m.Bool, 0, 2), Some(m, m.Bool, 0, 2)], lists => lists[0].Contains(1) || lists[1].Contains(0)));
        Calls["bool2int"] = m => Of(m.Bool(), m.Int(), (b, x) => b == x);
        Calls["array_bool_element"] = m => Element(m, m.ConstantBool, m.Bool());
        Calls["array_var_bool_element"] = m => Element(m, m.Bool, m.Bool());
    }

    private static void AddSetConstraints()
    {
        static int Order(long a, long b) =>
            RandomFlatZinc.Elements(a).AsSpan().SequenceCompareTo(RandomFlatZinc.Elements(b));
        (string Name, Func<long, long, bool> Holds)[] relations =
        [
            ("eq", (a, b) => a == b), ("ne", (a, b) => a != b), ("le", (a, b) => Order(a, b) <= 0),
            ("lt", (a, b) => Order(a, b) < 0),
            ("subset", (a, b) => (a & ~b) == 0), ("superset", (a, b) => (b & ~a) == 0),
        ];
        foreach (var (name, holds) in relations) AddRelation($"set_{name}", m => Of(m.Set(), m.Set(), holds));
        AddRelation("set_in", m => Of(m.Int(), m.Set(), (x, set) => RandomFlatZinc.Elements(set).Contains(x)));
        (string Name, Func<long, long, long> Result)[] operations =
            [("union", (a, b) => a | b), ("intersect", (a, b) => a & b), ("diff", (a, b) => a & ~b),
                ("symdiff", (a, b) => a ^ b)];
        foreach (var (name, result) in operations)
            Calls[$"set_{name}"] = m => Of(m.Set(), m.Set(), m.Set(), (a, b, c) => result(a, b) == c);
        Calls["set_card"] = m => Of(m.Set(), m.Int(), (set, size) => RandomFlatZinc.Elements(set).Length == size);
        Calls["array_set_element"] = m => Element(m, m.ConstantSet, m.Set());
        Calls["array_var_set_element"] = m => Element(m, m.Set, m.Set());
    }

    private static void AddGlobalConstraints()
    {
        Calls["fzn_all_different_int"] = m => Of(Some(m, m.Int), xs => xs.Distinct().Count() == xs.Length);
        Calls["isomer_table_int"] = m => Table(m, m.Int, () => m.ConstantInt(-1, 2));
        Calls["isomer_table_bool"] = m => Table(m, m.Bool, m.ConstantBool);
        Calls["fzn_cumulative"] = Cumulative;
        Calls["isomer_automaton"] = Automaton;
        Calls["isomer_circuit"] = m => Circuit(m, mayLeaveOut: false);
        Calls["isomer_subcircuit"] = m => Circuit(m, mayLeaveOut: true);
        foreach (var (name, limit) in new[] { ("less", 0), ("lesseq", 1) })
        {
            Call Lex(RandomFlatZinc m, Func<Argument> draw) =>
                Of([Some(m, draw), Some(m, draw)], lists => lists[0].AsSpan().SequenceCompareTo(lists[1]) < limit);
            Calls[$"fzn_lex_{name}_int"] = m => Lex(m, m.Int);
            Calls[$"fzn_lex_{name}_bool"] = m => Lex(m, m.Bool);
        }
        foreach (string suffix in new[] { "", "_closed" })
        {
            Calls[$"fzn_global_cardinality{suffix}"] = m => Cardinality(m, suffix != "", m.Int);
            Calls[$"fzn_global_cardinality_low_up{suffix}"] = m =>
                Cardinality(m, suffix != "", () => m.ConstantInt(0, 1), () => m.ConstantInt(0, 3));
        }
        Calls["isomer_soft_all_different"] = m =>
            Of([Some(m, m.Int)], m.Int(), (lists, cost) => EqualPairs(lists[0]) == cost);
        Calls["isomer_soft_global_cardinality"] = SoftCardinality;
    }

    private static void AddRelation(string name, Func<RandomFlatZinc, Call> plain, bool isFunction = false)
    {
        Calls[name] = m => isFunction && m.Random.Chance(0.7) ? Guarded(m, (guard, body) => guard == body) : plain(m);
        Calls[name + "_reif"] = m => Guarded(m, (guard, body) => guard == body);
        Calls[name + "_imp"] = m => Guarded(m, (guard, body) => !guard || body);

        Call Guarded(RandomFlatZinc model, Func<bool, bool, bool> link)
        {
            var (body, guard) = (plain(model), model.Bool());
            return ($"{body.Arguments},{guard.Text}", values => link(guard.Value(values) == 1, body.Holds(values)));
        }
    }

    private static BigInteger? Power(long x, long y) =>
        y >= 0 ? BigInteger.Pow(x, (int)y) : x == 0 ? null : 1 / BigInteger.Pow(x, (int)-y);

    private static Argument[] Some(RandomFlatZinc model, Func<Argument> draw, int least = 0, int most = 4) =>
        Seeds.Many(model.Random.Between(least, most), draw);

    private static Call Of(Argument a, Argument b, Func<long, long, bool> holds) =>
        ($"{a.Text},{b.Text}", v => holds(a.Value(v), b.Value(v)));

    private static Call Of(Argument a, Argument b, Argument c, Func<long, long, long, bool> holds) =>
        ($"{a.Text},{b.Text},{c.Text}", v => holds(a.Value(v), b.Value(v), c.Value(v)));

    private static Call Of(Argument[] list, Func<long[], bool> holds) => Of([list], lists => holds(lists[0]));

    private static Call Of(Argument[][] lists, Func<long[][], bool> holds) =>
        (string.Join(',', lists.Select(RandomFlatZinc.List)),
            v => holds(Array.ConvertAll(lists, list => ValuesOf(list, v))));

    private static Call Of(Argument first, Argument[] list, Func<long, long[], bool> holds) =>
        ($"{first.Text},{RandomFlatZinc.List(list)}", v => holds(first.Value(v), ValuesOf(list, v)));

    private static Call Of(Argument[][] lists, Argument last, Func<long[][], long, bool> holds) =>
        ($"{string.Join(',', lists.Select(RandomFlatZinc.List))},{last.Text}",
            v => holds(Array.ConvertAll(lists, list => ValuesOf(list, v)), last.Value(v)));

    private static long[] ValuesOf(Argument[] list, long[] assignment) =>
        Array.ConvertAll(list, item => item.Value(assignment));

    private static Call Sum(RandomFlatZinc model, Func<Argument> draw, Argument total, Func<long, long, bool> holds)
    {
        var terms = Some(model, draw);
        int largest = model.Random.Pick(1, 3);
        var coefficients = Seeds.Many(terms.Length, () => model.ConstantInt(-largest, largest));
        return Of([coefficients, terms], total,
            (lists, right) => holds(lists[0].Zip(lists[1], (a, x) => a * x).Sum(), right));
    }

    private static Call Element(RandomFlatZinc model, Func<Argument> draw, Argument result)
    {
        var (index, entries) = (model.Int(), Some(model, draw));
        return ($"{index.Text},{RandomFlatZinc.List(entries)},{result.Text}",
            v => index.Value(v) is var i && i >= 1 && i <= entries.Length
                && entries[i - 1].Value(v) == result.Value(v));
    }

    private static Call Table(RandomFlatZinc model, Func<Argument> drawOperand, Func<Argument> drawCell)
    {
        var operands = Some(model, drawOperand, 1, 3);
        var cells =
            Seeds.Many(operands.Length * model.Random.Between(0, 4 * operands.Length * operands.Length), drawCell);
        long[][] rows = [.. ValuesOf(cells, []).Chunk(operands.Length)];
        return (Of([operands, cells], _ => true).Arguments, v => rows.Any(ValuesOf(operands, v).SequenceEqual));
    }

    private static Call Cumulative(RandomFlatZinc model)
    {
        var starts = Some(model, model.Int, 1);
        Argument[] Sizes() =>
            Seeds.Many(starts.Length, () => model.Random.Chance(0.7) ? model.ConstantInt(0, 3) : model.Int());
        return Of([starts, Sizes(), Sizes()], model.Random.Chance(0.5) ? model.ConstantInt(1, 4) : model.Int(),
            (lists, capacity) =>
        {
            var (start, duration, usage) = (lists[0], lists[1], lists[2]);
            return duration.Min() >= 0 && usage.Min() >= 0
                && start.All(time => usage.Where((_, job) => start[job] <= time && time < start[job] + duration[job])
                .Sum() <= capacity);
        });
    }

    private static Call Circuit(RandomFlatZinc model, bool mayLeaveOut) =>
        Of([Some(model, model.Int)], model.ConstantInt(-1, 1), (lists, first) =>
    {
        long[] next = [.. lists[0].Select(value => value - first)];
        if (!next.Order().SequenceEqual(next.Select((_, node) => (long)node))) return false;
        long[] visited = [.. next.Where((successor, node) => successor != node)];
        HashSet<long> cycle = [];
        for (long node = visited.FirstOrDefault(); visited.Length > 0 && cycle.Add(node);) node = next[node];
        return cycle.Count == visited.Length && (mayLeaveOut || visited.Length == next.Length);
    });

    private static Call Automaton(RandomFlatZinc model)
    {
        var (word, accepting) = (Some(model, model.Int), model.ConstantSet());
        var cells = Seeds.Many<Argument[]>(model.Random.Next(16),
            () => [model.ConstantInt(0, 2), model.ConstantInt(-2, 2), model.ConstantInt(0, 2)]);
        long[][] moves = [.. cells.Select(row => ValuesOf(row, []))];
        bool Accepts(long state, long[] rest) => rest.Length == 0
            ? RandomFlatZinc.Elements(accepting.Value([])).Contains(state)
            : moves.Any(move => move[0] == state && move[1] == rest[0] && Accepts(move[2], rest[1..]));
        return ($"{RandomFlatZinc.List(word)},{RandomFlatZinc.List(cells.SelectMany(row => row))},1,{accepting.Text}",
            v => Accepts(1, ValuesOf(word, v)));
    }

    private static Call SoftCardinality(RandomFlatZinc model)
    {
        var cover = Some(model, () => model.ConstantInt(-1, 2));
        var limits = Seeds.Many(2, () => Seeds.Many(cover.Length, () => model.ConstantInt(-1, 2)));
        return Of([Some(model, model.Int), cover, .. limits], model.Int(), (lists, cost) =>
            lists[1].Select((value, i) => Deviation(lists[0], value, lists[2][i], lists[3][i])).Sum() == cost);
    }

    /// <summary>With one kind of limit it is the exact count, and with two the least and the most.</summary>
    private static Call Cardinality(RandomFlatZinc model, bool closed, params Func<Argument>[] limits)
    {
        var cover = Some(model, () => model.ConstantInt(-1, 2));
        return Of([Some(model, model.Int), cover, .. limits.Select(draw => Seeds.Many(cover.Length, draw))], lists =>
            (!closed || lists[0].All(lists[1].Contains))
            && lists[1].Select(
            (value, i) => lists[0].Count(x => x == value) is var count && count >= lists[2][i] && count <= lists[^1][i])
                .All(ok => ok));
    }
}
