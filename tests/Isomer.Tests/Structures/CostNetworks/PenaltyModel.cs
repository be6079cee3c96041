using System.Text;
using Isomer.Tests.Support;

namespace Isomer.Tests.Structures.CostNetworks;

/// <summary>
/// A random FlatZinc model whose objective is a sum of penalties, each defined through a chain of constraints.
/// </summary>
internal sealed class PenaltyModel
{
    private readonly Random random;
    private readonly StringBuilder declarations = new(), items = new();
    private readonly List<long[]> domains = [];
    private readonly List<Expression> decisions = [];
    private readonly List<Func<long[], bool>> tests = [];
    private readonly Expression objective;
    private readonly bool maximises;
    private int count;

    public PenaltyModel(Random random, bool withSideConstraints)
    {
        this.random = random;
        foreach (int i in Enumerable.Range(0, random.Between(3, 6)))
        {
            domains.Add([.. Enumerable.Range(random.Between(-2, 1), random.Between(2, 4))
                .Where((_, place) => place < 2 || random.Chance(0.8))]);
            decisions.Add(Declare($"{{{string.Join(',', domains[i])}}}", values => values[i]));
        }
        for (int left = random.Next(3); left > 0; left--) AddHardConstraint();
        var parts = Seeds.Many(random.Between(1, 3),
            () => Sum(Seeds.Many(random.Between(2, 5), Penalty), withSideConstraints && random.Chance(0.2)));
        if (withSideConstraints) AddSideConstraint();
        if (withSideConstraints && random.Chance(0.4)) parts = [.. parts, Largest([.. decisions])];
        objective = Sum(parts, withSideConstraints && random.Chance(0.2));
        maximises = random.Chance(0.4);
    }

    public string FlatZinc(bool annotated) => $"{declarations}{items}solve "
        + (annotated ? $":: int_search({List(decisions)}, input_order, indomain_min, complete) " : "")
        + $"{(maximises ? "maximize" : "minimize")} {objective.Name};";

    public long? Optimum() =>
        maximises ? Solutions().Max(values => (long?)objective.At(values))
            : Solutions().Min(values => (long?)objective.At(values));

    /// <summary>The solution that the annotation leads to, as it is printed.</summary>
    public string? FirstSolution() => Solutions().Select(values => values.ToArray())
        .Order(Comparer<long[]>.Create((a, b) => a.AsSpan().SequenceCompareTo(b)))
        .Select(values => string.Concat(decisions.Select(x => $"{x.Name}={x.At(values)};"))).FirstOrDefault();

    private static string List(IEnumerable<Expression> operands) =>
        $"[{string.Join(',', operands.Select(x => x.Name))}]";

    private IEnumerable<long[]> Solutions() =>
        BruteForce.Assignments(domains).Where(values => tests.TrueForAll(holds => holds(values)));

    private Expression Declare(string type, Func<long[], long> value)
    {
        declarations.Append("var ").Append(type).Append(": v").Append(count)
            .Append(count < domains.Count ? " :: output_var;\n" : ";\n");
        return new Expression($"v{count++}", value);
    }

    private Expression Define(string type, Func<long[], long> value, Func<string, string> call)
    {
        var result = Declare(type, value);
        Require(call(result.Name), _ => true);
        return result;
    }

    private void Require(string call, Func<long[], bool> holds)
    {
        items.Append("constraint ").Append(call).Append(";\n");
        tests.Add(holds);
    }

    private Expression[] Some(int size) => [.. decisions.OrderBy(_ => random.Next()).Take(size)];

    private Expression Linear(long[] weights, Expression[] operands, long constant, string type = "int") => Define(type,
        values => constant + weights.Zip(operands, (weight, x) => weight * x.At(values)).Sum(),
        result =>
            $"int_lin_eq([{string.Join(',', weights)},-1],{List([.. operands, new(result, _ => 0)])},{-constant})");

    private Expression Sum(Expression[] operands, bool isRestricted)
    {
        long[] weights = Seeds.Many(operands.Length, () => random.Pick(1L, 1, 1, 2, 5, -1, -3));
        var min = random.Between(-30, 0);
        var max = random.Between(0, 30);
        var sum = Linear(weights, operands, random.Between(-3, 3), isRestricted ? $"{min}..{max}" : "int");
        if (isRestricted) tests.Add(values => sum.At(values) >= min && sum.At(values) <= max);
        return sum;
    }

    private Expression Largest(Expression[] operands) =>
        Define("int", values => operands.Max(x => x.At(values)),
            result => $"array_int_maximum({result},{List(operands)})");

    private Expression Distance(Expression x, Expression y)
    {
        var difference = Linear([1, -1], [x, y], 0);
        return Define("int", values => Math.Abs(difference.At(values)),
            result => $"int_abs({difference.Name},{result})");
    }

    private Expression Indicator(Func<long[], bool> holds, Func<string, string> call)
    {
        var flag = Define("bool", values => holds(values) ? 1 : 0, call);
        return Define("0..1", flag.At, result => $"bool2int({flag.Name},{result})");
    }

    private Expression Penalty()
    {
        var some = Some(3);
        var x = some[0];
        var y = some[1];
        var z = some[2];
        var k = random.Next(3);
        switch (random.Next(9))
        {
            case 0: return x;
            case 1: return Indicator(values => x.At(values) == k, flag => $"int_eq_reif({x.Name},{k},{flag})");
            case 2:
                var distance = Distance(x, y);
                return Indicator(values => distance.At(values) <= k,
                    flag => $"int_le_reif({distance.Name},{k},{flag})");
            case 3:
                return Define("int", values => x.At(values) * y.At(values),
                result => $"int_times({x.Name},{y.Name},{result})");
            case 4: return Largest(some);
            case 5:
                return Indicator(values => x.At(values) + y.At(values) != z.At(values),
                    flag => $"int_lin_ne_reif([1,1,-1],{List(some)},0,{flag})");
            case 6:
                var position = Linear([1],
                    [Indicator(values => x.At(values) < k, flag => $"int_lt_reif({x.Name},{k},{flag})")], 1);
                return Define("int", values => some[position.At(values)].At(values),
                    result => $"array_var_int_element({position.Name},{List([y, z])},{result})");
            default:
                long[] table = Seeds.Many(49, () => (long)random.Between(-1, 6));
                var index = Linear([7, 1], [x, y], 17);
                return Define("int", values => table[index.At(values) - 1],
                    result => $"array_int_element({index.Name},[{string.Join(',', table)}],{result})");
        }
    }

    private void AddHardConstraint()
    {
        var scope = Some(random.Between(2, 3));
        if (random.Chance(0.3))
        {
            var distance = Distance(scope[0], scope[1]);
            Require($"int_eq({distance.Name},2)", values => distance.At(values) == 2);
            return;
        }
        long[][] rows = [.. BruteForce.Assignments([.. scope.Select(x => domains[decisions.IndexOf(x)])])
            .Where(_ => random.Chance(0.7)).Select(row => row.ToArray())];
        Require($"isomer_table_int({List(scope)},[{string.Join(',', rows.SelectMany(row => row))}])",
            values => rows.Any(row => row.SequenceEqual(scope.Select(x => x.At(values)))));
    }

    private void AddSideConstraint()
    {
        var scope = Some(random.Between(3, 5));
        var budget = random.Between(0, 6);
        if (random.Chance(0.4))
            Require($"fzn_all_different_int({List(scope)})",
                values => scope.DistinctBy(x => x.At(values)).Count() == scope.Length);
        else Require($"int_lin_le([{string.Join(',', scope.Select(_ => 1))}],{List(scope)},{budget})",
            values => scope.Sum(x => x.At(values)) <= budget);
    }

    private sealed record Expression(string Name, Func<long[], long> At);
}
