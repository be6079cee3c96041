using System.Globalization;
using System.Text;
using Isomer.Tests.Support;
using static Isomer.Tests.Structures.Symmetry.RandomGroups;

namespace Isomer.Tests.Structures.Symmetry;

/// <summary>
/// A random FlatZinc model that states each constraint for a whole orbit of variables, so that it has symmetry, and
/// then perhaps spoils that: by one odd constraint, an objective, or an ordering such as a modeller would add.
/// </summary>
internal sealed partial class SymmetricModel
{
    private readonly Random random;
    private readonly long[] domain;
    private readonly int[][] generators;
    private readonly StringBuilder declarations = new(), constraints = new();
    private readonly List<Func<long[], bool>> tests = [];
    private readonly string goal = "satisfy", annotation = "", mark = "";
    private int auxiliaries;

    public SymmetricModel(Random random, bool optimises)
    {
        this.random = random;
        domain = random.Pick<long[]>([0, 1], [1, 2, 3], [1, 2, 3], [-1, 0, 1], [0, 1, 2, 3], [1, 2, 4], [2, 5]);
        Count = random.Between(3, domain.Length == 2 ? 8 : domain.Length == 3 ? 6 : 5);
        var family = random.Pick(Family.Any, Family.Any, Family.Any, Family.Permutation, Family.Permutation,
            Family.Bins, Family.Colouring);
        if (family == Family.Permutation)
        {
            Count = random.Between(4, 5);
            domain = [.. Enumerable.Range(1, Count).Select(value => (long)value)];
        }
        generators = Generators(random, Count);
        Shown = [.. Enumerable.Range(0, Count).Where(i => i == 0 || optimises || random.Chance(0.93))];
        for (int i = 0; i < Count; i++)
            Write(declarations, $"var {{{Name(domain)}}}: x{i}{(Shown.Contains(i) ? " :: output_var" : "")};");
        StateSymmetricPart(family);
        if (random.Chance(0.4))
        {
            mark = random.Chance(0.5) ? " :: isomer_asymmetric" : "";
            State(random.Chance(0.5)
                ? DrawConstraint()
                : (2, x => Constrain(Order(Variable(x[0]), Variable(x[1]), "le"))),
                symmetrically: false);
            mark = "";
        }
        if (optimises)
        {
            var objective = (family, random.Chance(0.6)) switch
            {
                (Family.Permutation, true) => DrawArcLengths(),
                (Family.Colouring, true) => Highest(),
                _ => DrawObjective(),
            };
            (goal, Cost) = random.Chance(0.5)
                ? ($"minimize {objective.Text}", objective.Value)
                : ($"maximize {objective.Text}", x => -objective.Value(x));
        }
        if (!random.Chance(0.4)) return;
        var (order, sign) = (random.Shuffled(Count)[random.Next(2)..], random.Pick(1, -1));
        string selection = random.Pick("input_order", "input_order", "first_fail", "dom_w_deg");
        annotation = $":: int_search({List(order.Select(Variable))},{selection},indomain_{(sign > 0 ? "min" : "max")},complete) ";
        if (selection == "input_order")
            SearchRank = values => order.Aggregate(0L, (rank, i) => (20 * rank) + (sign * values[i]));
    }

    private enum Family
    {
        Any,
        Permutation,
        Bins,
        Colouring,
    }

    public int Count { get; }

    public int[] Shown { get; }

    /// <summary>What is minimised, if anything.</summary>
    public Func<long[], long>? Cost { get; }

    /// <summary>Under a static search annotation, a number that is least for the solution that it leads to.</summary>
    public Func<long[], long>? SearchRank { get; }

    public string FlatZinc => $"{declarations}{constraints}solve {annotation}{goal};\n";

    public List<long[]> Solutions() =>
        [.. BruteForce.Assignments(Seeds.Many(Count, () => domain))
            .Where(values => tests.TrueForAll(test => test(values)))
            .Select(values => values.ToArray())];

    private static void Write(StringBuilder text, FormattableString line) =>
        text.AppendLine(line.ToString(CultureInfo.InvariantCulture));

    private static Argument Variable(int index) => new($"x{index}", values => values[index]);

    private static Argument Constant(long value) => new($"{value}", _ => value);

    private static string List(IEnumerable<Argument> items) => RandomFlatZinc.List(items);

    private static (string, Func<long[], bool>) Order(Argument x, Argument y, string relation) =>
        ($"int_{relation}({x.Text},{y.Text})", values =>
        (x.Value(values) - y.Value(values), relation) is (0, "eq" or "le") or ( < 0, "ne" or "le") or ( > 0, "ne"));

    private void Constrain((string Call, Func<long[], bool> Holds) constraint)
    {
        Write(constraints, $"constraint {constraint.Call}{mark};");
        tests.Add(constraint.Holds);
    }

    private Argument Define(string type, Func<string, string> call, Func<long[], long> value)
    {
        string name = $"t{auxiliaries++}";
        Write(declarations, $"var {type}: {name};");
        Write(constraints, $"constraint {call(name)};");
        return new Argument(name, value);
    }

    private Argument Define(string function, Argument x, Argument y, Func<long, long, long> value) =>
        Define("int", name => $"int_{function}({x.Text},{y.Text},{name})",
            values => value(x.Value(values), y.Value(values)));

    private Argument Sum(Argument[] terms, int[] weights) => Define(
        "int", name => $"int_lin_eq([{Name(weights)},-1],{List([.. terms, new(name, _ => 0)])},0)",
        values => terms.Zip(weights).Sum(term => term.First.Value(values) * term.Second));

    private Argument Truth(Argument x, Argument y, string relation)
    {
        var holds = Order(x, y, relation).Item2;
        var boolean =
            Define("bool", name => $"int_{relation}_reif({x.Text},{y.Text},{name})", values => holds(values) ? 1 : 0);
        return Define("0..1", name => $"bool2int({boolean.Text},{name})", boolean.Value);
    }

    private void State((int Arity, Action<int[]> Post) constraint, bool symmetrically)
    {
        int[] tuple = random.Shuffled(Count)[..Math.Min(Count, constraint.Arity)];
        var orbit =
            Orbit(
                tuple, symmetrically ? generators : [], (from, generator) => Array.ConvertAll(from, i => generator[i]));
        foreach (int[] image in orbit.Take(40)) constraint.Post(image);
    }

    private void StateSymmetricPart(Family family)
    {
        switch (family)
        {
            case Family.Permutation: StatePermutation(); break;
            case Family.Bins: StateBins(); break;
            default:
                for (int count = random.Between(1, 2); count > 0; count--)
                    State(family == Family.Colouring ? (2, Differ) : DrawConstraint(), symmetrically: true);
                break;
        }
    }

    private void Differ(int[] x) => Constrain(Order(Variable(x[0]), Variable(x[1]), "ne"));

    private Argument Highest() =>
        Enumerable.Range(0, Count).Select(Variable).Aggregate((x, y) => Define("max", x, y, Math.Max));

    /// <summary>Each value is a bin, and its load lies near the mean.</summary>
    private void StateBins()
    {
        int[] sizes = Seeds.Many(Count, () => random.Between(1, 4));
        int mean = sizes.Sum() / domain.Length;
        var (least, most) = (Constant(mean - random.Next(3)), Constant(mean + random.Next(3)));
        foreach (long bin in domain)
        {
            var load = Sum([.. sizes.Select((_, item) => Truth(Variable(item), Constant(bin), "eq"))], sizes);
            Constrain(Order(least, load, "le"));
            Constrain(Order(load, most, "le"));
        }
    }

    /// <summary>An expression in three variables.</summary>
    private Func<Argument[], Argument> DrawExpression()
    {
        int[] weights = Seeds.Many(3, () => random.Pick(1, 1, 1, -1, 2));
        var (relation, value) = (random.Pick("eq", "eq", "ne", "le"), Constant(random.Pick(domain)));
        return random.Pick<Func<Argument[], Argument>>(
            x => Sum(x, weights),
            x => Define("max", Define("max", x[0], x[1], Math.Max), x[2], Math.Max),
            x => Define("min", Define("max", x[0], x[1], Math.Max), x[2], Math.Min),
            x => Define("times", Define("times", x[0], x[1], (a, b) => a * b), x[2], (a, b) => a * b),
            x => Magnitude(Sum(x[..2], [1, -1])),
            x => Sum([Truth(x[0], x[1], relation), Truth(x[1], x[2], relation)], [1, 1]),
            x => Sum([.. x.Select(operand => Truth(operand, value, relation))], weights),
            x => Entry(x[1..], Define("plus", Truth(x[0], value, relation), Constant(1), (a, b) => a + b)));
    }

    private Argument Magnitude(Argument x) =>
        Define("int", name => $"int_abs({x.Text},{name})", values => Math.Abs(x.Value(values)));

    private Argument Entry(Argument[] entries, Argument index) => Define(
        "int", name =>
            $"array_var_int_element({index.Text},{List(entries)},{name})",
            values => entries[index.Value(values) - 1].Value(values));

    private (int Arity, Action<int[]> Post) DrawConstraint()
    {
        var (expression, relation, size) =
            (DrawExpression(), random.Pick("le", "ne", "ne", "eq"), random.Between(3, Count));
        long[] witness = Seeds.Many(Count, () => random.Pick(domain));
        int[] most = Seeds.Many(domain.Length, () => random.Pick(1, 2, 2, 3));
        long[][] rows =
            [.. BruteForce.Assignments([domain, domain]).Where(_ => random.Chance(0.75)).Select(row => row.ToArray())];
        Argument? limit = null;
        return random.Pick<(int, Action<int[]>)>(
            (3, Compare), (3, Compare), (3, Compare), (3, Compare),
            (2, Differ),
            (Math.Min(size, domain.Length),
                x => Constrain(
                    ($"fzn_all_different_int({Of(x)})", values => x.DistinctBy(i => values[i]).Count() == x.Length))),
            (random.Pick(size, Count), x => Constrain((
                $"fzn_global_cardinality_low_up({Of(x)},[{Name(domain)}],[{Name(new int[most.Length])}],[{Name(most)}])",
                values => domain.Zip(most).All(value => x.Count(i => values[i] == value.First) <= value.Second)))),
            (2, x => Constrain((
                $"isomer_table_int({Of(x)},[{Name(rows.SelectMany(row => row))}])",
                values => rows.Any(row => row[0] == values[x[0]] && row[1] == values[x[1]])))),
            (3, x => Constrain((
                $"fzn_cumulative({Of(x)},[2,2,2],[1,1,1],2)",
                values => x.Max(i => values[i]) - x.Min(i => values[i]) >= 2))),
            (3, x => Constrain((
                $"fzn_lex_lesseq_int({Of(x[..2])},{Of(x[1..])})", values =>
                    (values[x[0]], values[x[1]]).CompareTo((values[x[1]], values[x[2]])) <= 0))));

        static string Of(int[] x) => List(x.Select(Variable));

        void Compare(int[] x)
        {
            var value = expression(Array.ConvertAll(x, Variable));
            Constrain(Order(value, limit ??= Constant(value.Value(witness)), relation));
        }
    }

    private Argument DrawObjective()
    {
        Argument[] all = [.. Enumerable.Range(0, Count).Select(Variable)];
        return random.Pick<Func<Argument>>(
            () => Sum(all, Seeds.Many(Count, () => random.Between(-3, 9))),
            () => Sum(all, Seeds.Many(Count, () => random.Pick(1, 1, 1, 2))),
            () => Sum([DrawExpression()(all[..3]), DrawExpression()(all[^3..])], [1, 2]),
            Highest,
            () => random.Pick(all))();
    }
}
