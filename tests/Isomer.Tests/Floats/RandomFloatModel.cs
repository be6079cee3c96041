using System.Globalization;
using System.Text;
using Isomer.Tests.Support;

namespace Isomer.Tests.Floats;

/// <summary>
/// A float as it is written, and its value given the free variables. Where it is undefined, that is no number.
/// </summary>
internal sealed record Number(string Text, Func<double[], double> Value);

/// <summary>
/// A small random model in which a few free variables determine all others, so that a point can be evaluated directly.
/// Most constraints are made to hold at one planted point.
/// </summary>
internal sealed class RandomFloatModel
{
    // Differences below the first are ties, and a case with one below the second is too close to call.
    private const double Tie = 1e-13, Unclear = 1e-8;

    private static readonly (string Name, Func<double, double> Apply)[] Unary =
    [
        ("abs", Math.Abs), ("sqrt", Math.Sqrt), ("exp", Math.Exp), ("ln", Math.Log), ("log2", Math.Log2),
        ("log10", Math.Log10),
        ("sin", Math.Sin), ("cos", Math.Cos), ("tan", Math.Tan), ("asin", Math.Asin), ("acos", Math.Acos),
        ("atan", Math.Atan),
        ("sinh", Math.Sinh), ("cosh", Math.Cosh), ("tanh", Math.Tanh), ("asinh", Math.Asinh), ("acosh", Math.Acosh),
        ("atanh", Math.Atanh),
    ];

    private static readonly (string Name, Func<double, double, double> Apply)[] Binary =
    [
        ("plus", (x, y) => x + y), ("times", (x, y) => x * y), ("div", (x, y) => x / y), ("pow", Math.Pow),
        ("max", Math.Max),
        ("min", Math.Min),
    ];

    private static readonly (string Name, Func<double, bool> Holds)[] Relations =
        [("eq", excess => excess == 0), ("ne", excess => excess != 0), ("le", excess => excess <= 0),
            ("lt", excess => excess < 0)];

    private readonly Random random;
    private readonly StringBuilder declarations = new(), constraints = new();
    private readonly List<Number> floats = [], integers = [];
    private readonly List<Func<double[], bool>> conditions = [];
    private int introduced;

    public RandomFloatModel(Random random, int integerCount, int continuousCount)
    {
        this.random = random;
        Ranges =
            [.. Seeds.Many(integerCount + continuousCount, () => random.Between(-3, 1))
                .Select(min => (min, min + random.Between(1, 4)))];
        Planted = [.. Ranges.Select((range, i) => i < integerCount || random.Chance(0.2)
            ? random.Between(range.Min, range.Max)
            : Math.Round(range.Min + (random.NextDouble() * (range.Max - range.Min)), 3))];
        foreach (var (i, (min, max)) in Ranges.Index())
        {
            var free = new Number($"x{i}", point => point[i]);
            declarations.Append(
                $"var {(i < integerCount ? $"{min}..{max}" : $"{min}.0..{max}.0")}: x{i} :: output_var;\n");
            if (i < integerCount) integers.Add(free);
            floats.Add(i < integerCount ? Define(result => $"int2float(x{i}, {result})", free.Value) : free);
        }
    }

    /// <summary>The builtins that it can call; each comparison also in its reified forms.</summary>
    public static string[] Names =>
    [
        .. Unary.Select(function => "float_" + function.Name), .. Binary.Select(function => "float_" + function.Name),
        "int2float", "float_floor", "float_ceil", "float_round", "float_dom",
        "array_float_maximum", "array_float_minimum", "array_float_element", "array_var_float_element",
        .. Relations.SelectMany(relation => new[] { "float_" + relation.Name, "float_lin_" + relation.Name })
            .Append("float_in")
            .SelectMany(name => new[] { name, name + "_reif", name + "_imp" }),
    ];

    public (int Min, int Max)[] Ranges { get; }

    public double[] Planted { get; }

    /// <summary>Whether some evaluation was too close to call.</summary>
    public bool WasUnclear { get; private set; }

    public Number AnyFloat => random.Pick(floats[Math.Max(0, floats.Count - 3)..]);

    public string FlatZinc(string solve) => $"{declarations}{constraints}solve {solve};\n";

    public bool Holds(double[] point)
    {
        // Next to a pole, anything is within the tolerance, and only the first function has arguments that are right on
        // it.
        WasUnclear |= floats.Exists(x => Math.Abs(x.Value(point)) is > 1e8 and < double.PositiveInfinity)
            || floats.Skip(Ranges.Length + 1).Any(x => double.IsInfinity(x.Value(point)));
        return floats.TrueForAll(x => double.IsFinite(x.Value(point))) && conditions.TrueForAll(holds => holds(point));
    }

    public void Add(string name)
    {
        var (x, y, all) = (Operand(), Operand(), Seeds.Many(random.Between(1, 4), Operand));
        var (whole, index) = integers.Count > 0
            ? (random.Pick(integers), 1 - (int)Planted[0])
            : (new Number("1", _ => 1), 0);
        if (Array.Find(Unary, function => "float_" + function.Name == name).Apply is { } unary)
            Introduce(result => $"{name}({x.Text}, {result})", point => unary(Snap(x.Value(point))));
        else if (Array.Find(Binary, function => "float_" + function.Name == name).Apply is { } binary)
            Introduce(result => $"{name}({x.Text}, {y.Text}, {result})",
                point => binary(Snap(x.Value(point)), Snap(y.Value(point))));
        else if (name == "array_float_maximum")
            Introduce(result => $"{name}({result}, {List(all)})", at => all.Max(x => x.Value(at)));
        else if (name == "array_float_minimum")
            Introduce(result => $"{name}({result}, {List(all)})", at => all.Min(x => x.Value(at)));
        else if (name.EndsWith("element", StringComparison.Ordinal))
            AddElement(name, name.Contains("var") ? all : Seeds.Many(4, Constant), index);
        else if (name == "int2float") Introduce(result => $"int2float({whole.Text}, {result})", whole.Value);
        else if (name is "float_floor" or "float_ceil" or "float_round") AddRounding(name, x);
        else if (name == "float_lin_eq" && random.Chance(0.7)) AddSum(all);
        else AddComparison(name, x, y, all);
    }

    private static string Write(double value) => value.ToString("0.0##############E+0", CultureInfo.InvariantCulture);

    private static string List(IEnumerable<Number> items) => $"[{string.Join(", ", items.Select(item => item.Text))}]";

    private static Number Constant(double value)
    {
        double written = double.Parse(Write(value), CultureInfo.InvariantCulture);
        return new(Write(value), _ => written);
    }

    private Number Constant() => Constant(
        random.Pick(random.Between(-3, 3), random.Between(-30, 30) / 10.0, random.Between(-6, 6) / 3.0,
            Math.Sqrt(random.Next(9))));

    private Number Operand() => random.Chance(0.15) ? Constant() : random.Pick(floats);

    /// <summary>Functions have their edges and poles at whole numbers, which rounding must not miss.</summary>
    private double Snap(double value) => Math.Round(value) + Excess(value, Math.Round(value));

    private double Excess(double left, double right)
    {
        double share = Math.Abs(left - right) / (1 + Math.Abs(left) + Math.Abs(right));
        WasUnclear |= share is > Tie and < Unclear;
        return share <= Tie ? 0 : left - right;
    }

    private void Introduce(Func<string, string> call, Func<double[], double> value)
    {
        if (Math.Abs(value(Planted)) < 1e4) floats.Add(Define(call, value));
    }

    private Number Define(Func<string, string> call, Func<double[], double> value)
    {
        var result = new Number($"f{introduced++}", value);
        double planted = value(Planted), min = Math.Floor(planted) - random.Next(9),
        max = Math.Ceiling(planted) + random.Next(9);
        if (random.Chance(0.5)) (min, max) = (-1e6, 1e6);
        bool isBounded = random.Chance(0.7);
        declarations.Append($"var {(isBounded ? $"{Write(min)}..{Write(max)}" : "float")}: {result.Text};\n");
        constraints.Append($"constraint {call(result.Text)};\n");
        if (isBounded) conditions.Add(
            point => Compare(min, value(point), Relations[2].Holds, true)
                && Compare(value(point), max, Relations[2].Holds, true));
        return result;
    }

    private void AddSum(Number[] terms)
    {
        var (weights, constant) = (Seeds.Many(terms.Length, Constant), Constant());
        Introduce(result => $"float_lin_eq({List([.. weights, Constant(-1)])}, {List([.. terms, new(result, _ => 0)])}, {constant.Text})",
            point =>
                terms.Zip(weights, (x, weight) => x.Value(point) * weight.Value(point)).Sum() - constant.Value(point));
    }

    private void AddElement(string name, Number[] entries, int shift)
    {
        string index = $"i{introduced++}";
        shift += integers.Count > 0 ? random.Next(entries.Length) : 1;
        Func<double[], double> position = point => (integers.Count > 0 ? point[0] : 0) + shift;
        if (!(Math.Abs(entries[(int)position(Planted) - 1].Value(Planted)) < 1e4)) return;
        declarations.Append($"var -9..9: {index};\n");
        constraints.Append($"constraint int_plus({(integers.Count > 0 ? "x0" : "0")}, {shift}, {index});\n");
        Introduce(result => $"{name}({index}, {List(entries)}, {result})",
            point => entries.ElementAtOrDefault((int)position(point) - 1)?.Value(point) ?? double.NaN);
    }

    private void AddRounding(string name, Number x)
    {
        string whole = $"i{introduced++}";
        declarations.Append($"var int: {whole};\n");
        constraints.Append($"constraint {name}({x.Text}, {whole});\n");
        floats.Add(
            Define(result => $"int2float({whole}, {result})",
                point => (Snap(2 * x.Value(point)) / 2) is var value && name == "float_floor"
            ? Math.Floor(value)
            : name == "float_ceil" ? Math.Ceiling(value) : Math.Round(value, MidpointRounding.AwayFromZero)));
    }

    private bool Compare(double left, double right, Func<double, bool> holds, bool wanted) =>
        holds(Excess(left, right)) == wanted;

    private void AddComparison(string name, Number x, Number y, Number[] terms)
    {
        string[] parts = name.Split('_');
        var weights = Seeds.Many(terms.Length, Constant);
        if (parts[1] == "lin")
            x = new("", point => terms.Zip(weights, (term, weight) => term.Value(point) * weight.Value(point)).Sum());
        if (parts[1] == "lin" || random.Chance(0.5)) y = Constant(x.Value(Planted) + random.Pick(0, 0, 0.5, -0.25, 1));
        var (low, high) =
            (Constant(Math.Floor(x.Value(Planted)) - random.Next(2)), Constant(Math.Ceiling(x.Value(Planted)) + 0.5));
        var relation = Array.Find(Relations, relation => parts.Contains(relation.Name)).Holds;
        Func<double[], bool, bool> isAs = relation is not null ? (point, wanted) =>
            Compare(x.Value(point), y.Value(point), relation, wanted)
            : (point, wanted) => Compare(
                Math.Max(low.Value(point) - x.Value(point), x.Value(point) - high.Value(point)), 0, Relations[2].Holds,
                wanted);
        string arguments = parts[1] switch
        {
            "lin" => $"{List(weights)}, {List(terms)}, {y.Text}",
            "in" => $"{x.Text}, {low.Text}, {high.Text}",
            "dom" => $"{x.Text}, [{low.Text}, {high.Text}]",
            _ => $"{x.Text}, {y.Text}",
        };
        if (parts[^1] is not ("reif" or "imp"))
        {
            if (!isAs(Planted, true) && random.Chance(0.9)) return;
            constraints.Append($"constraint {name}({arguments});\n");
            conditions.Add(point => isAs(point, true));
            return;
        }
        // The guard is that the first free variable is as planted, or that it is not.
        string guard = $"b{introduced++}";
        bool isAsPlanted = isAs(Planted, true);
        declarations.Append($"var bool: {guard};\n");
        constraints.Append($"constraint {name}({arguments}, {guard});\n").Append(integers.Count > 0
            ? $"constraint int_{(isAsPlanted ? "eq" : "ne")}_reif(x0, {(int)Planted[0]}, {guard});\n"
            : $"constraint bool_eq({guard}, {(isAsPlanted ? "true" : "false")});\n");
        conditions.Add(point => ((integers.Count == 0 || point[0] == Planted[0]) == isAsPlanted) is var truth
            && ((!truth && parts[^1] == "imp") || isAs(point, truth)));
    }
}
