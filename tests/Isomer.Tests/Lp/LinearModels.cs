using Isomer.Lp;
using Isomer.Lp.Simplex;
using Isomer.Modeling;
using Isomer.Tests.Support;

namespace Isomer.Tests.Lp;

/// <summary>Small random models whose relaxations have fractional optima.</summary>
internal static class LinearModels
{
    /// <summary>Knapsacks, covers, exclusions, fixed charges and equations, with coefficients up to a limit.</summary>
    public static Model Integer(Random random, long largest = 30)
    {
        var builder = new ModelBuilder();
        var flags = Seeds.Many(random.Between(4, 7), () => builder.NewVariable(IntSet.Boolean));
        var amounts = Seeds.Many(
            random.Next(4), () => builder.NewVariable(IntSet.Range(random.Pick(0, 0, -2), random.Between(2, 5))));
        Affine[] all = [.. flags, .. amounts];
        long[] planted = [0, .. all.Select(_ => (long)random.Next(2))];
        for (int count = random.Between(2, 5); count > 0; count--)
        {
            var operands = Array.FindAll(all, _ => random.Chance(0.6));
            long[] weights = Array.ConvertAll(operands, _ => Weight());
            long reached = operands.Zip(weights, (x, weight) => weight * x.ValueIn(planted)).Sum();
            var sum = random.Chance(0.15)
                ? Linear.Of(weights, operands, Relation.Equal, reached)
                : Linear.Of(weights, operands, Relation.AtMost, reached + random.NextInt64(largest));
            builder.Add(random.Chance(0.2)
                ? sum with { Guard = random.Pick(flags).IsTrue, IsEquivalence = random.Chance(0.5) }
                : sum);
        }
        foreach (var amount in amounts.Where(_ => random.Chance(0.5)))
            builder.Add(Linear.Of([1, -5], [amount, random.Pick(flags)], Relation.AtMost, 0));
        var exclusive = flags[..random.Pick(0, 3, 4)];
        foreach (var (i, flag) in exclusive.Index())
            foreach (var other in exclusive[..i]) builder.Add(new Clause(!flag.IsTrue, !other.IsTrue));

        foreach (var x in all) builder.Show(x);
        long[] costs = Array.ConvertAll(all, _ => (long)random.Between(-20, 6));
        var cost = builder.NewVariable(IntSet.Range(-500, 200));
        builder.Add(Linear.Of([.. costs, -1], [.. all, cost], Relation.Equal, 0));
        builder.Objectives.Add(new Objective(cost));
        return builder.Build();

        long Weight() => random.Pick(1, 1, 1, -1) * (1 + random.NextInt64(random.Pick(largest, Math.Min(largest, 30))));
    }

    /// <summary>All solutions of a model whose last variable is a sum of the others, or of any small model.</summary>
    public static List<long[]> Solutions(Model model)
    {
        var definition = model.Objective is { } objective
            ? new ModelIndex(model).Definitions.DefinitionOf(objective.Cost.Variable)
            : null;
        if (definition is null) return Oracle.For(model).Solutions;
        long[][] domains =
            [.. model.Domains.Select((domain, x) => x == definition.Variable ? [0] : domain.Values.ToArray())];
        return
        [
            .. BruteForce.Assignments(domains)
                .Select(values => values.ToArray())
                .Where(values => definition.TryApply(values) && SolutionChecker.FindViolation(model, values) is null),
        ];
    }

    /// <summary>
    /// Whether some values of the auxiliary columns extend a solution to a point that satisfies the rows.
    /// </summary>
    public static bool Admits(Column[] columns, IEnumerable<Row> rows, long[] solution)
    {
        double[] point = Array.ConvertAll(columns, column => column.ValueIn(solution));
        var open = new LinearProgram();
        foreach (var (column, value) in columns.Zip(point))
        {
            bool isAuxiliary = column.Kind == ColumnKind.Auxiliary;
            open.AddColumn(isAuxiliary ? 0 : value, isAuxiliary ? 1 : value, 0);
        }
        foreach (var row in rows.Where(row => row.Guard is not { } guard || point[guard.Column] == guard.Value))
        {
            if (row.Columns.Any(column => columns[column].Kind == ColumnKind.Auxiliary))
            {
                open.AddRow(row.Columns, row.Coefficients, row.Lower, row.Upper);
                continue;
            }
            var activity = row.Columns.Zip(row.Coefficients)
                .Aggregate(Int128.Zero, (sum, term) => sum + Math.BigMul((long)point[term.First], (long)term.Second));
            if (double.IsFinite(row.Lower) && activity < (Int128)row.Lower) return false;
            if (double.IsFinite(row.Upper) && activity > (Int128)row.Upper) return false;
        }
        return open.RowCount == 0 || open.Solve() == LpStatus.Optimal;
    }

    public static Entry[] AnyMultipliers(Random random, RelaxedProgram program) =>
    [
        .. Enumerable.Range(0, program.Rows.Count)
            .Where(_ => random.Chance(0.5))
            .Select(
            row => new Entry(row, random.Pick(1.0, -1, 0.5, -1 / 3.0, 4 * (random.NextDouble() - 0.5), -1e-9, 1e9))),
    ];
}
